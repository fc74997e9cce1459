#include "sintvad/sintsys/work_tape.h"

#include <stdio.h>

enum { NUMBERS = 10000 };

RecordFile *card_tape_create(Step *step, const char *unit, Error *error)
{
    FileRequest request = {.name = unit, .mode = FILE_WRITE, .format = CARD_FORMAT, .labels = LABELS_NONE};
    RecordFile *file = step_open(step, &request, error);

    if (file && file->device != UNIT_TAPE) {
        fail(error, NULL, "%s writes on %s, which must be a tape", step->program, unit);
        return NULL;
    }
    return file;
}

bool card_file_finish(Step *step, RecordFile *file, Bytes cards, Error *error)
{
    record_set_form(file, &form_whole);
    for (; cards.length; cards = bytes_from(cards, CARD_COLUMNS)) {
        if (!record_write(file, bytes_slice(cards, 0, CARD_COLUMNS), error))
            return false;
    }
    return step_close(step, file, error);
}

bool card_file_load(Step *step, const char *unit, Buffer *cards, Error *error)
{
    RecordFile *file = step_open(step, &(FileRequest){.name = unit}, error);
    ReadResult result = READ_FAULT;
    Card card;

    while (file && (result = record_read_card(file, &step->job->arena, &card, error)) == READ_OK)
        buffer_add(cards, card_bytes(&card));
    return result == READ_END && step_close(step, file, error);
}

void cards_number(Buffer *cards, Bytes tag)
{
    for (size_t i = 0; i < cards->length / CARD_COLUMNS; i++) {
        char field[CARD_COLUMNS];

        snprintf(field, sizeof field, "%-4.*s%04zu", SHOW(tag), i % NUMBERS);
        bytes_to_field(bytes_of(field), cards->data + i * CARD_COLUMNS + SEQUENCE_COLUMN - 1,
                       CARD_COLUMNS - SEQUENCE_COLUMN + 1);
    }
}
