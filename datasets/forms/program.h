/* Records on their way between files and a user's program, whose storage is always mixed.
 *
 * A program states its own form for each file:
 *
 *     a layout              all its fields that are not text; what it holds as text it only moves or compares
 *     "whole"               it takes the whole record for text, as PIC X(n) does
 *     "unknown:" a layout   it may have more such fields than it can say
 *     "unknown"             it has said nothing
 *
 * Reading converts the program's fields where the file has them in another way, and no other byte. So between
 * programs that agree nothing is converted. Fields of the file that lie within the program's text are hidden
 * from it. They are recognised again when it writes them to the same columns, so a form is passed on. */
#pragma once

#include "datasets/forms/map.h"

enum { MOST_HIDDEN_MAPS = 32 };

/* What one program has been given. It starts as {0}. */
typedef struct {
    FormSet forms;
    bool may_hold_raw; /* its text has held bytes that are not known to be paired */
    bool holds_raw;    /* and some of those looked binary */
    bool holds_paired; /* its text has held binary data of a whole record */

    struct HiddenFields *hidden[MOST_HIDDEN_MAPS];
    size_t hidden_count;
    uint64_t *signatures;
    size_t signature_count, signature_room;

    /* The last forms that were recast, and the hashes of those that they were made from. */
    const Form *attached, *unsure;
    uint64_t attached_hash, unsure_hash;

    RecordMap stored_map, own_map, other_map;
    Buffer converted, image;
} ProgramForms;

/* The record as the program is to see it. If it was converted, it is valid until the next call. */
Bytes program_takes(ProgramForms *program, const Form *own, const CodePage *page, const Form *stored,
                    Bytes record, Doubt *doubt);
/* The form of a record that the program writes. Its bytes are stored as they are. */
const Form *program_gives(ProgramForms *program, const Form *own, const CodePage *page, Bytes record,
                          Doubt *doubt);
void program_forms_free(ProgramForms *program);

/* Converts a record to a layout as reading does, for a caller that is no program. `output` is as long as the
 * record, and `map` gets the fields that the layout found. */
void record_to_layout(const MappedRecord *record, const Layout *layout, char *output, RecordMap *map,
                      Doubt *doubt);
