/* The parts of site_verify that look at plain files, and its use by backup and restore. */
#pragma once

#include "base/audit.h"
#include "base/site.h"

bool verify_tapes(Site *site, Audit *audit, Error *error);
bool verify_outputs(Site *site, Audit *audit, Error *error);
/* Files in the folders of data sets and outputs that nothing names. */
bool verify_strays(Site *site, Audit *audit, Error *error);

/* Verifies a copy that is about to be put in its place. Damage is a failure, which names `subject`. */
bool site_verify_copy(const char *directory, const char *subject, Audit *audit, Error *error);
