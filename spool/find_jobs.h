/* Finds the jobs of a deck that is being submitted. Job control itself does the reading, since only it can
 * tell a JOB statement from a program's data. */
#pragma once

#include "base/site.h"
#include "jcl/deck.h"
#include "jcl/job_finder.h"

typedef struct {
    JobNotice notice; /* its texts are UTF-8 */
    const char *needs;
} FoundJob;

typedef struct {
    JobFinder finder;
    Deck *deck;
    Dialect dialect;
    Arena arena;
    LIST(FoundJob) jobs; /* at least one */
    Buffer needs;        /* of the last of them */
    const json_t *mounts;
} JobSearch;

/* Leaves the deck rewound. Call survey_free even if this fails. */
bool find_jobs_in_deck(JobSearch *search, Site *site, Deck *deck, const json_t *options, Error *error);
void job_search_free(JobSearch *search);
