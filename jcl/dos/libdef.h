/* The sublibraries that LIBDEF has put in force. */
#pragma once

#include "library/sublibrary.h"
#include "supervisor/file_table.h"

/* It is looked up at each use, since LIBR may have deleted it or defined it anew. */
typedef struct {
    char name[sizeof((Sublibrary){0}.name)];
    char file_id[DATA_SET_NAME_LENGTH + 1];
} SublibraryName;

typedef struct {
    LIST(SublibraryName) search;
    SublibraryName catalog; /* its name is empty if there is none */
} LibraryDefinition;

/* Starts as {0}. */
typedef struct {
    LibraryDefinition of[LIBRARY_KINDS];
} Definitions;

typedef struct JobControl JobControl;

void definitions_free(Definitions *definitions);

/* Adds to a chain the job's sublibraries and then the permanent ones; for a request that is `changing`, the
 * one that CATALOG= names. */
bool add_defined_libraries(JobControl *control, const LibraryRequest *request, LibraryChain *chain,
                           Error *error);
/* Finds "LIBRARY.SUBLIBRARY" by the job's labels. READ_END comes with an error. */
ReadResult find_sublibrary(JobControl *control, Bytes name, SublibraryName *found_as, Sublibrary *sublibrary,
                           Error *error);
