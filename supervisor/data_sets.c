#include "supervisor/data_sets.h"

#include "base/messages/os.h"
#include "datasets/blocks.h"
#include "datasets/catalog/create.h"
#include "datasets/disk_file.h"
#include "datasets/sharing.h"

bool data_set_is_partitioned(const DataSet *data_set)
{
    return text_equal(data_set->organization, "PO");
}

bool data_set_library(Site *site, const DataSet *data_set, Library *library, Error *error)
{
    ReadResult found = library_of_data_set(site, data_set->id, library, error);

    if (found == READ_END)
        return fail_abend(error, "S013", MSG_OS_OPEN_FAILED, "013-14: %s is not a partitioned data set",
                          data_set->name);
    return found == READ_OK;
}

/* The access methods know no dialect, so their refusals get OS's abend here. */
static RecordFile *refused(const char *reason, Error *error)
{
    if (error->kind == ERROR_JOB && !sharing_refused(error)) {
        Error cause = *error;
        fail_abend(error, "S013", MSG_OS_OPEN_FAILED, "013-%s: %s", reason, cause.text);
    }
    return NULL;
}

static bool refresh(Site *site, DataSet *data_set, Error *error)
{
    ReadResult found = vtoc_refresh(site, data_set, error);

    return found == READ_OK ||
           (found == READ_END && fail(error, NULL, "%s has been deleted", data_set->name));
}

static bool lacks_format(const DataSet *data_set)
{
    return data_set->format.kind == RECORDS_UNSTATED ||
           (data_set->format.kind != RECORDS_UNDEFINED && !data_set->format.record_length);
}

static bool store_first_format(Site *site, DataSet *data_set, RecordFormat format, Error *error)
{
    if (!refresh(site, data_set, error))
        return false;
    if (!lacks_format(data_set))
        return true;

    data_set->format = record_format_merge(format, data_set->format);
    return format_complete(&data_set->format, BEST_BLOCK, data_set->name, error) &&
           vtoc_set_format(site, data_set, error);
}

bool data_set_settle_format(Site *site, DataSet *data_set, RecordFormat format, Error *error)
{
    return !lacks_format(data_set) ||
           (sharing_hold(site, data_set->name, HOLD_SHARED, error) &&
            database_begin(site->database, SURVIVE_POWER_CUT, error) &&
            database_end(site->database, store_first_format(site, data_set, format, error), error));
}

static RecordFile *open_partitioned(Site *site, DataSet data_set, const DataSetAccess *access, Error *error)
{
    Library library;
    if (!data_set_library(site, &data_set, &library, error))
        return NULL;
    if (access->member && access->mode != FILE_READ &&
        !data_set_settle_format(site, &data_set, access->format, error))
        return refused("20", error);

    RecordFile *file = member_open(site, &library, data_set.format, access, error);
    return file ? file : refused("20", error);
}

/* Whether the data set is empty can be told only once no other writer has it. */
static RecordFile *open_for_writing(Site *site, DataSet *data_set, const DataSetAccess *access, Error *error)
{
    if (!refresh(site, data_set, error))
        return NULL;
    if (access->mode == FILE_UPDATE || (access->mode == FILE_APPEND && data_set->records))
        return disk_file_open(site, data_set, access->mode, access->format, error);

    data_set->format = record_format_merge(access->format, data_set->format);
    data_set->page = access->page;
    return disk_file_rewrite(site, data_set, error);
}

static RecordFile *open_sequential(Site *site, const DataSet *data_set, const DataSetAccess *access,
                                   Error *error)
{
    DataSet current = *data_set;
    RecordFile *file = NULL;

    if (access->mode == FILE_READ) {
        file = disk_file_open(site, data_set, access->mode, access->format, error);
    } else if (sharing_begin_writing(site, data_set->name, error)) {
        file = open_for_writing(site, &current, access, error);
        sharing_end_writing(site, data_set->name);
    }

    if (file && file->format.kind == RECORDS_UNSTATED)
        file->format = record_format_merge(access->format, file->format);
    return file ? file : refused("20", error);
}

RecordFile *data_set_open(Site *site, const CatalogEntry *entry, const DataSetAccess *access, Error *error)
{
    if (entry_is_keyed(entry) && !access->member) {
        RecordFile *file = cluster_open(site, entry, access->mode, access->format, access->page, error);
        return file ? file : refused("A4", error);
    }
    if (entry->kind != ENTRY_DISK) {
        fail(error, NULL, "%s is not a sequential or partitioned data set on disk", entry->name);
        return refused("A4", error);
    }
    if (access->member || data_set_is_partitioned(&entry->data_set))
        return open_partitioned(site, entry->data_set, access, error);
    return open_sequential(site, &entry->data_set, access, error);
}

bool is_product_library(const char *name)
{
    static const char *const patterns[] = {
        "SYS1.*.**",  "SYS2.*LIB", "SYSC.*LIB", "CEE.*.**",  "IGY*.*.**", "**.SIGY*", "**.SCEE*",
        "**.SORTLIB", "**.SICE*",  "OBJ.NUSYS", "**.SIBMZ*", "**.SASM*",  "**.SCSF*",
    };

    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        if (data_set_name_matches(patterns[i], name))
            return true;
    }
    return false;
}

bool product_library_named(const char *name, Library *library)
{
    bool procedures = data_set_name_matches("SYS%.PROCLIB", name);

    *library = library_system(procedures ? LIBRARY_PROCEDURE : LIBRARY_CORE);
    return procedures || data_set_name_matches("SYS%.LINKLIB", name);
}
