#include "programs/records/cards.h"

#include <string.h>

MappedRecord card_mapped(RecordFile *file, const Card *card, RecordMap *map)
{
    /* The form is that of the record, which may have had a byte of stacker control in front. */
    size_t control = file->format.record_length == CARD_COLUMNS + 1;
    char record[CARD_COLUMNS + 1] = " ";

    memcpy(record + control, card->text, CARD_COLUMNS);
    MappedRecord mapped = record_mapped(file, (Bytes){record, control + CARD_COLUMNS});

    map->count = 0;
    map_add_range(map, 0, mapped.map, control, CARD_COLUMNS);
    return (MappedRecord){card_bytes(card), map, mapped.page};
}

ReadResult read_whole_card(Step *step, FieldKind told, Card *card, Error *error)
{
    ReadResult result = step_read_card(step, card, error);
    RecordFile *file = step->standard[STANDARD_INPUT];
    if (result != READ_OK || form_is_text(record_form(file)))
        return result;

    RecordMap map = {0};
    MappedRecord mapped = card_mapped(file, card, &map);
    char image[CARD_COLUMNS];
    Doubt doubt = {0};

    image_of_range(&mapped, 0, CARD_COLUMNS, told, image, &doubt);
    code_page_from_ebcdic(mapped.page, (Bytes){image, CARD_COLUMNS}, card->text);
    record_note_doubt(file, doubt, file->count);
    list_free(&map);
    return READ_OK;
}

bool punch_whole_cards(Step *step, Bytes cards, Error *error)
{
    for (; cards.length; cards = bytes_from(cards, CARD_COLUMNS)) {
        RecordFile *punch = step_standard_file(step, STANDARD_PUNCH, error);
        if (!punch)
            return false;

        record_set_form(punch, &form_whole);
        if (!record_write(punch, bytes_slice(cards, 0, CARD_COLUMNS), error))
            return false;
    }
    return true;
}

void member_mark_whole(Member *member, size_t records)
{
    FormRuns runs = {0};

    form_runs_put(&runs, 0, (long)records, &form_whole);
    buffer_truncate(&member->forms, 0);
    form_runs_pack(&runs, &member->forms);
    list_free(&runs);
}
