/* Format 1 sent packed and binary fields to tape through the table for text. A standard label tells such a
 * file by its system code. Where there is none, only the site knows that it wrote the tape. */
#pragma once

#include "base/site.h"

/* Call it before one of the site's own tapes is opened. The first call after an upgrade notes all that the
 * scratch tapes and the library's reels hold as translated (devices/tape.h). */
bool site_tapes_upgrade(Site *site, Error *error);
