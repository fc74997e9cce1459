/* The libraries that a job has in force: those of LIBDEF, a private one, and the system's. */
#pragma once

#include "jcl/dos/partition.h"

bool find_libraries(Partition *partition, const LibraryRequest *request, LibraryChain *chain, Error *error);
/* Searches them, and has the job take on the member's code page. */
ReadResult find_library_member(Partition *partition, LibraryKind kind, const char *name, Member *member,
                               Error *error);
/* Finds "LIBRARY.SUBLIBRARY" by the job's labels. READ_END comes with an error. */
ReadResult find_sublibrary(Partition *partition, Bytes name, SublibraryName *found_as, Sublibrary *sublibrary,
                           Error *error);

void definitions_free(Definitions *definitions);
