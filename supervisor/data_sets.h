/* Where the catalog and the member store meet: the records of any data set on disk, and the libraries of
 * partitioned ones. Programs reach a DD's data set through supervisor/step.h; this is for those that work on
 * the catalog itself.
 *
 * A member's content follows its data set's format: fixed records end to end, others each after a descriptor
 * word. In a load library (undefined records) it is a phase, unless the member `holds_data`. */
#pragma once

#include "datasets/catalog/catalog.h"
#include "library/library.h"

typedef struct {
    FileMode mode;
    const char *member;   /* for a partitioned data set; without one, its directory blocks are read */
    RecordFormat format;  /* what is unstated comes from the data set */
    const CodePage *page; /* of what is written */
    Date today;
} DataSetAccess;

/* Writing a sequential data set replaces its records and its format. A member must suit its library's format,
 * or sets it if there is none yet. What is wrong is abend S013. For a data set that is in no catalog, pass an
 * ENTRY_DISK with just its `data_set`. */
RecordFile *data_set_open(Site *site, const CatalogEntry *entry, const DataSetAccess *access, Error *error);

/* Gives a partitioned data set that has no format yet this one, unless another job is quicker. */
bool data_set_settle_format(Site *site, DataSet *data_set, RecordFormat format, Error *error);

bool data_set_is_partitioned(const DataSet *data_set);
/* Fails if the data set is not partitioned. */
bool data_set_library(Site *site, const DataSet *data_set, Library *library, Error *error);
/* Opens a member of any library, whose records have the `stored` format. */
RecordFile *member_open(Site *site, const Library *library, RecordFormat stored, const DataSetAccess *access,
                        Error *error);

/* Whether the name is one of IBM's product libraries (SYS1.*, CEE.*, IGY* and their kin). Unless the catalog
 * has it, it stands for the system library of whichever kind is wanted. */
bool is_product_library(const char *name);
/* Those that are a system library in all respects: SYS1.PROCLIB is `proc`, and SYS1.LINKLIB is `core`. */
bool product_library_named(const char *name, Library *library);
