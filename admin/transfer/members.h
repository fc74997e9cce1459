/* Host files become members of a library, all of them or none. */
#pragma once

#include "admin/browse/library_view.h"
#include "admin/transfer/transfer.h"

/* Hears of each file before it is added, and may pass it over. Embed it as the first member of its
 * implementation. */
typedef struct AdditionFilter {
    bool (*wants)(struct AdditionFilter *filter, const Library *library, const char *member, const char *path,
                  bool *wanted, Error *error);
} AdditionFilter;

typedef struct {
    const char *library;      /* a partitioned data set that is not there is made */
    const char *const *paths; /* of files, or of directories of them */
    size_t path_count;
    const char *name;       /* for a single file; else NULL, and each member is named after its file */
    const char *sublibrary; /* for books whose file names give none; may be NULL */
    bool holds_data;        /* the procedures hold their programs' data */
    bool is_load_library;
    bool is_refresh; /* mostly no file is wanted, so the library is held only once one is */
    AdditionFilter *filter;
} AdditionRequest;

/* Each faulty file is diagnosed, so the transfer needs its Diagnostics. */
bool members_add(Transfer *transfer, const AdditionRequest *request, Error *error);
