/* The MEMBER and RECORD statements of IEBGENER and IEBPTPCH: groups of records, and how each is edited. */
#pragma once

#include "programs/os/control/utility.h"
#include "programs/records/builder.h"

typedef enum { EDIT_MOVE, EDIT_UNPACK, EDIT_PACK, EDIT_FROM_BCD, EDIT_HEX, EDIT_PRINT_PACKED } EditKind;

typedef struct EditField {
    const Term *term;
    const char *literal;     /* NULL if it comes from the record */
    size_t length, from, to; /* positions count from 0 */
    EditKind kind;
    struct EditField *next;
} EditField;

typedef struct RecordGroup {
    const char *last; /* what marks the group's last record; NULL if it runs to the end */
    size_t last_at;
    EditField *fields; /* NULL if records pass as they are */
    size_t width;      /* of an edited record */
    struct RecordGroup *next;
} RecordGroup;

typedef struct Section {
    const Term *names; /* of a member and its aliases; NULL for a sequential data set */
    RecordGroup *groups, *last_group;
    struct Section *next;
} Section;

/* IBM's programs set storage aside by these, and refuse statements that go past them. */
typedef enum { MAX_NAMES, MAX_FIELDS, MAX_GROUPS, MAX_LITERALS, MAXIMA } Maximum;

/* Start with the first members set. */
typedef struct {
    Utility *utility;
    const char *too_many, *inconsistent; /* message numbers */
    const char *conversions;             /* that FIELD may name */
    bool printing;                       /* PZ gives a readable sign */
    long room[MAXIMA];
    Section *sections, *last_section;
} Editing;

bool editing_read_maxima(Editing *editing, const UtilityStatement *statement, Error *error);
bool editing_add_member(Editing *editing, const UtilityStatement *statement, Error *error);
bool editing_add_record(Editing *editing, const UtilityStatement *statement, Error *error);
/* Fails at a field that lies outside records of these lengths. */
bool editing_check(const Editing *editing, size_t input_length, size_t output_length, Error *error);

/* These take the record that was last read from `input`. The first makes a record of `width` bytes, or of the
 * group's own width if that is more. */
void group_edit(const RecordGroup *group, RecordFile *input, Bytes record, size_t width, char fill,
                RecordBuilder *edited);
bool group_ends_at(const RecordGroup *group, RecordFile *input, Bytes record);
