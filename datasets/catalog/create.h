/* The rules for making an OS data set, for whoever asks: a DD statement, IDCAMS, the command line or REST.
 *
 *     NewDataSet wanted = {.name = "PAY.MASTER", .created = today, .format = CARD_FORMAT};
 *     data_set_create(site, &wanted, &entry, error);
 */
#pragma once

#include "datasets/keyed/cluster.h"

/* The block that OS picks for a 3390: half a track. */
enum { BEST_BLOCK = 27998 };

typedef enum { DSORG_UNSTATED, DSORG_SEQUENTIAL, DSORG_PARTITIONED } Dsorg;

/* What is 0 or NULL is unstated. */
typedef struct {
    const char *name;
    Date created, expires;
    /* It gives the organization, the format and a cluster's definition, where they are unstated. */
    const CatalogEntry *like;
    Dsorg organization;
    RecordFormat format;
    SpaceRequest space;

    const char *record_organization; /* "KS", "ES" or "RR" makes a cluster, as does a model that is one */
    uint32_t key_length, key_offset;
    bool has_key_offset;

    enum {
        COMPLETE_IF_STATED, /* a kind and a length get their block size; what is wrong shows at the open */
        COMPLETE_AT_OPEN,   /* as under OS/360 */
        COMPLETE_NOW,       /* what is unstated is that of blocked cards, and what is wrong is an error */
    } completion;

    enum {
        CATALOG_NOW,        /* a generation also joins its group */
        CATALOG_DEFERRED,   /* a generation waits for generation_roll_in */
        CATALOG_RECLAIMING, /* the same, and it replaces a namesake that never joined */
        CATALOG_NOT,        /* it is only on its pack, unless it is a cluster */
    } cataloguing;
} NewDataSet;

/* Holds the name, makes the data set in one transaction, and fills in `entry`. */
bool data_set_create(Site *site, const NewDataSet *wanted, CatalogEntry *entry, Error *error);

/* Works out what follows from a definition, and stores it in the entry. It checks nothing. */
void cluster_settle(CatalogEntry *entry, ClusterDefinition *definition);
