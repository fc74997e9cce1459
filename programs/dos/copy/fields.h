/* Field selection: an output record made from parts of an input record, as // FS cards ask. */
#pragma once

#include "programs/dos/control.h"
#include "programs/records/builder.h"

typedef enum { SELECT_MOVE, SELECT_PACK, SELECT_UNPACK, SELECT_HEX } FieldConversion;

/* Positions count from 0. A variable record's start at its descriptor word. */
typedef struct {
    FieldConversion conversion;
    size_t from, from_length, to, to_length;
} SelectedField;

/* Set the first five members, then add cards. Free `fields` at the end. */
typedef struct {
    size_t input_length, output_length; /* for variable records, of the fixed part */
    size_t first_output;                /* a descriptor word before it cannot be written on */
    bool variable, printing;

    LIST(SelectedField) fields;
    bool copies_variable_part;
} FieldSelection;

bool selection_add_card(FieldSelection *selection, const UtilityControl *control, Error *error);

/* Makes the output record, without a descriptor word, and with blanks where no field goes. The input holds at
 * least selection->input_length bytes. Returns how many fields were packed or unpacked though they held no
 * number. */
long selection_apply(const FieldSelection *selection, const MappedRecord *input, RecordBuilder *output);
