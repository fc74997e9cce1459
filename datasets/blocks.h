/* Records in blocks, as IBM lays them out. Fixed records lie end to end. A variable block starts with a
 * descriptor word, and so does each record or segment in it. An undefined record is a block. */
#pragma once

#include "base/files.h"
#include "datasets/record_file.h"

/* A descriptor word is a big-endian length that counts the word itself, then a segment code and a zero. */
void descriptor_write(char *word, size_t length, int segment);
size_t descriptor_length(const char *word);

/* Fills in what the format of a new file leaves unstated, and refuses one that cannot be written. Blocked
 * records with no block size get as many as `best_block` holds. */
bool format_complete(RecordFormat *format, size_t best_block, const char *name, Error *error);
/* Fails if a program that wants one format cannot use a file that has the other. */
bool format_agrees(RecordFormat wanted, RecordFormat stored, const char *name, Error *error);
/* Fails if the record that a file has just read is not of a length that the format allows. */
bool format_admits(RecordFormat format, const RecordFile *file, Bytes record, Error *error);

/* Start with the first two members set; the format must be complete. Free `block` at the end. */
typedef struct {
    RecordFormat format;
    Sink *sink;    /* takes each block */
    bool counting; /* the sink wants only the blocks' lengths, so no data is copied */
    Buffer block;
    size_t length;
} Blocker;

bool blocker_add(Blocker *blocker, Bytes record, Error *error);
/* For a blocker that is only counting: adds fixed records that lie end to end, a block at a time. */
bool blocker_count_fixed(Blocker *blocker, Bytes records, Error *error);
/* Sends the last, short block. */
bool blocker_finish(Blocker *blocker, Error *error);

/* Start with the format set. Free `joined` at the end. */
typedef struct {
    RecordFormat format;
    Bytes rest;
    Buffer joined;
    bool in_record; /* a spanned record awaits its last segment */
} Deblocker;

/* The block must stay valid until deblocker_next asks for another, by READ_END. */
bool deblocker_load(Deblocker *deblocker, Bytes block, Error *error);
ReadResult deblocker_next(Deblocker *deblocker, Bytes *record, Error *error);
