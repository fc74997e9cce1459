#include "jcl/dos/files/vsam_files.h"

#include "base/messages/job_control.h"
#include "datasets/keyed/cluster.h"

/* There is one catalog, so CAT= has only to name a label. */
static bool check_catalog(Partition *partition, const Label *label, Error *error)
{
    const Label *catalog;

    if (!label->catalog[0] || text_equal(label->catalog, "IJSYSCT"))
        return true;
    if (!label_area_find(&partition->labels, label->catalog, today(partition), &catalog, error))
        return false;
    return (catalog && text_equal(catalog->code, "VSAM")) ||
           fail(error, MSG_OPEN_NO_LABEL, "file %s has CAT=%s, and the job has no VSAM label of that name",
                label->name, label->catalog);
}

ReadResult find_labelled_cluster(Partition *partition, const char *name, CatalogEntry *entry, Error *error)
{
    const Label *found;

    if (!label_area_find(&partition->labels, name, today(partition), &found, error))
        return READ_FAULT;
    if (!found || !text_equal(found->code, "VSAM"))
        return READ_END;

    Label label = *found;
    if (!check_catalog(partition, &label, error))
        return READ_FAULT;

    ReadResult result = catalog_resolve(partition->batch->site, label.id, entry, error);
    if (result == READ_FAULT || (result == READ_OK && entry_is_keyed(entry)))
        return result;

    fail(error, MSG_OPEN_NO_CLUSTER, "file %s wants '%s', which is not %s", label.name, label.id,
         result == READ_OK ? "a cluster or a path" : "in the catalog");
    error_hint(error, "IDCAMS defines clusters, and its LISTCAT shows them");
    return READ_FAULT;
}
