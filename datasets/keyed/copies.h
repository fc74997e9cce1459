/* Keyed stores for a step on another machine. LMDB's locks do not work between machines, so that one gets a
 * copy. This one holds the store for writing meanwhile, and afterwards makes it equal to the copy in one
 * transaction. Both take time in proportion to the size of the store. */
#pragma once

#include "datasets/keyed/records.h"

/* Start with the first two members. Files on one store share a copy, which is kept while it is up to date. */
typedef struct {
    Site *site;
    const char *directory; /* for the copies; the caller removes it */
    LIST(struct KeyedCopy *) list;
    long copies_made;
} KeyedCopies;

typedef struct RemoteUse RemoteUse;

/* Hands a keyed file over. `place` is where the other machine finds it. */
RemoteUse *remote_use_begin(KeyedCopies *copies, RecordFile *file, KeyedPlace *place, Error *error);
/* Takes over what the other machine has committed to the copy, and frees the use. Then close the file. */
bool remote_use_end(RemoteUse *use, Error *error);
/* Frees the use, which may be NULL, and takes nothing over. */
void remote_use_abandon(RemoteUse *use);
/* When no use is left. */
void keyed_copies_free(KeyedCopies *copies);
