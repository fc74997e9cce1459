/* A keyed store as a file of a step.
 *
 * A FileTable opens one as it opens any file, and the step closes or abandons it. Any program can read it in
 * the order of its keys, or load it. One that wants more takes the KeyedFile from it:
 *
 *     RecordFile *file = step_open(step, &(FileRequest){.name = "MASTER", .mode = FILE_UPDATE}, error);
 *     KeyedFile *keyed = keyed_records_use(file, KEYED_UPDATE, error);
 *
 * A doubt about a key becomes the RecordFile's by itself. VSAM's entries are in cluster.h, and indexed
 * sequential files in indexed.h. */
#pragma once

#include "datasets/keyed/store/keyed.h"
#include "datasets/vtoc.h"

/* Gives a data set that is in its VTOC a new, empty store in place of any that it had. Its format says
 * whether sequential readers see fixed records. It may be part of a larger transaction. */
bool keyed_store_create(Site *site, DataSet *data_set, KeyedShape shape, Error *error);

/* With no alternate indexes and no limit. `page` is that of the job, for a store that is still to be loaded.
 */
void keyed_place_of(const Site *site, const DataSet *data_set, const CodePage *page, KeyedPlace *place);

/* FILE_WRITE empties a reusable store, and else adds to it as FILE_APPEND does. The keys of what is added
 * must ascend. The store is taken for writing only when the file is first used. */
RecordFile *keyed_records_open(Site *site, const DataSet *data_set, const KeyedPlace *place, FileMode mode,
                               RecordFormat wanted, const CodePage *page, Error *error);

/* A new store to load, which enters the VTOC when it is closed. Its space is checked at once. */
RecordFile *keyed_records_create(Site *site, const DataSet *data_set, KeyedShape shape, TrackRoom room,
                                 Consent *consent, Error *error);

/* Opens a copy of another machine's store (copies.h). `original` stands for the file there, and is closed or
 * abandoned after this one, even if this fails. The site needs no database. */
RecordFile *keyed_records_open_copy(Site *site, const KeyedPlace *place, FileMode mode, RecordFile *original,
                                    Error *error);

/* The mode that a keyed file was opened in. */
FileMode keyed_records_mode(const RecordFile *file);
/* These two give NULL if the file is not keyed. The facts are as they were when it was opened. The place is
 * for another process to open the store itself; close this file afterwards, to bring the VTOC up to date. */
const KeyedFacts *keyed_records_facts(const RecordFile *file);
const KeyedPlace *keyed_records_hand_over(RecordFile *file);
/* These open the store, unless it is open, and fail if the file is not keyed. The second opens it as
 * sequential use would. */
KeyedFile *keyed_records_use(RecordFile *file, KeyedMode mode, Error *error);
KeyedFile *keyed_records_begin(RecordFile *file, Error *error);

/* Gives the form that a record is to have, or fails with NULL. */
typedef const Form *FormChoice(void *context, const Form *old, const CodePage *page, Bytes record,
                               Error *error);

/* Changes the form of every record of a keyed file that is open for update, and puts the keys in the order of
 * their new images. No record's bytes change. Close the file to keep it, or abandon it after a failure. */
bool keyed_records_change_forms(RecordFile *file, FormChoice *choose, void *context, Error *error);

/* True for KEYED_OK. Any other status becomes an error with the file's reason. */
bool keyed_succeeded(const KeyedFile *file, KeyedStatus status, Error *error);
