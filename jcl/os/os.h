/* OS job control, from OS/360 to z/OS. Each job is converted whole (convert/), and then run (run/) or, if the
 * batch has no log, only judged (check/). */
#pragma once

#include "jcl/batch.h"
#include "jcl/os/password.h"
#include "jcl/os/run/recover.h"

/* Takes all the jobs of a deck, and then those that they give to the internal reader. What goes wrong in a
 * job is reported, and recorded as its result. False means that the deck holds no job or that the site
 * failed. */
bool os_run(Batch *batch, Deck *deck, Error *error);
