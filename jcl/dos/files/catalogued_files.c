#include "jcl/dos/files/catalogued_files.h"

#include "datasets/catalog/generations.h"
#include "supervisor/data_sets.h"

enum { MOST_GENERATIONS_BACK = 255 };

static bool is_relative(Bytes part)
{
    return part.length && character_among(part.data[0], "+-0123456789");
}

static bool find_generation(Site *site, DataSetName *name, Bytes relative, Error *error)
{
    DataSetName group = *name;
    DataSetNames generations = {0};
    long back;

    if (!generations_list(site, group.text, &generations, error))
        return false;

    bool older = relative.data[0] == '-';
    bool found = bytes_to_number(bytes_from(relative, older), 10, older ? MOST_GENERATIONS_BACK : 0, &back) &&
                 generation_name(group.text, &generations, (int)-back, name);
    list_free(&generations);
    return found || fail(error, NULL, "%s has no generation (%.*s)", group.text, SHOW(relative));
}

static bool find_entry(Site *site, const char *name, CatalogEntry *entry, Error *error)
{
    ReadResult found = catalog_resolve(site, name, entry, error);
    return found == READ_OK || (found == READ_END && fail(error, NULL, "%s is not in the catalog", name));
}

/* The name may be an alias, and the entry may change while the job waits for its true name. */
static bool hold_entry(Partition *partition, const char *name, Hold hold, CatalogEntry *entry, Error *error)
{
    Site *site = partition->batch->site;

    return partition_hold_file(partition, name, hold, error) && find_entry(site, name, entry, error) &&
           partition_hold_file(partition, entry->name, hold, error) && find_entry(site, name, entry, error);
}

RecordFile *open_catalogued(Partition *partition, const FileRequest *request, Error *error)
{
    Site *site = partition->batch->site;
    Bytes rest = bytes_of(request->data_set);
    Bytes given = bytes_split(&rest, '('), part = bytes_split(&rest, ')');
    DataSetName name;
    char member[MEMBER_NAME_LENGTH + 1];
    CatalogEntry entry;

    if (rest.length || !bytes_to_text(given, name.text, sizeof name.text) ||
        !bytes_to_text(is_relative(part) ? bytes_of("") : part, member, sizeof member)) {
        fail(error, NULL, "%s is not the name of a data set", request->data_set);
        return NULL;
    }

    Hold hold = request->mode == FILE_READ || member[0] ? HOLD_SHARED : HOLD_ALONE;
    if ((is_relative(part) && !(partition_hold_file(partition, name.text, hold, error) &&
                                find_generation(site, &name, part, error))) ||
        !hold_entry(partition, name.text, hold, &entry, error))
        return NULL;

    DataSetAccess access = {.mode = request->mode,
                            .member = member[0] ? member : NULL,
                            .format = request->format,
                            .page = partition->job.alphabet.page,
                            .today = today(partition)};
    RecordFile *file = data_set_open(site, &entry, &access, error);

    if (file && file->page)
        alphabet_meet(&partition->job.alphabet, file->page);
    return file;
}
