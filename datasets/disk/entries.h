/* What the parts of the disk access method share: the rows of the VTOC, and the claim of space in it. */
#pragma once

#include "datasets/vtoc.h"

/* How many tracks of each cylinder an extent may use; not above 0 if its split track is wrong. */
long extent_heads(const Extent *extent, const DiskType *type);
/* For a track between the extent's first and last: whether it is the extent's. */
bool extent_has_head(const Extent *extent, const DiskType *type, long track);
bool extents_overlap(const Extent *first, const Extent *second, const DiskType *type);

/* READ_END if the entry is gone. */
ReadResult entry_read(Site *site, int64_t id, DataSet *data_set, Error *error);
/* Adds the files that may have tracks in the range. */
bool entries_on_tracks(Site *site, const Volume *volume, long first, long last, DataSetList *data_sets,
                       Error *error);
/* Sets the id. Call it in a transaction. */
bool entry_add(Site *site, DataSet *data_set, Error *error);
bool entry_add_extent(Site *site, const DataSet *data_set, int position, Error *error);
/* Gives the entry a new host file and the data set's sizes, unless it has lost the one that it had. */
bool entry_replace_file(Site *site, const DataSet *data_set, const char *file, Error *error);

/* The rule of versions (datasets/sharing.h), for the host file that `data_set` names. */
void entry_note_read(Site *site, const DataSet *data_set);
bool entry_check_version(Site *site, const DataSet *data_set, Error *error);

/* The unexpired files that the operator has agreed to lose. */
typedef LIST(int64_t) Permissions;

/* Checks a new file's extents and asks about the files in their way. It changes nothing, but holds
 * their names and the new one alone. */
bool space_request(Site *site, const DataSet *data_set, Consent *consent, Permissions *permissions,
                   Error *error);
/* In one transaction: checks again, since another process may have been there; deletes what is in the way;
 * and enters the file. */
bool space_take(Site *site, DataSet *data_set, const FormRuns *forms, Permissions *permissions, Error *error);

/* Whether the file's space came from vtoc_allocate, and so can grow. */
bool space_is_automatic(const DataSet *data_set);
/* A quantity of the request's units, in tracks. */
long space_tracks(SpaceRequest space, long quantity, const DiskType *type);
/* How many tracks the file may fill, and the abend of one that can grow and has filled them. */
long space_most_tracks(const Site *site, const DataSet *data_set);
bool space_fail_full(const DataSet *data_set, Error *error);
/* Adds extents until they hold the tracks that are used. Call it in a transaction. */
bool space_cover(Site *site, DataSet *data_set, Error *error);

/* For a file that disk_file_open has opened for reading: the version that it found, and its host file. */
const DataSet *disk_file_entry(const RecordFile *file);
int disk_file_descriptor(const RecordFile *file);

/* Gives an open file the forms of the data set's records. READ_END if its host file has been replaced. */
ReadResult entry_read_forms(Site *site, const DataSet *data_set, RecordFile *file, Error *error);
/* Call it in the transaction that gives the entry its host file. */
bool entry_write_forms(Site *site, const DataSet *data_set, const FormRuns *runs, Error *error);
