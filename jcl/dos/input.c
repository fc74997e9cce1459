#include "jcl/dos/input.h"

#include "jcl/dos/units/system_files.h"

CardKind card_kind(const Card *card)
{
    const char *text = card->text;

    if (text[0] == '*')
        return power_is_boundary(card) ? CARD_POWER_BOUNDARY : CARD_COMMENT;
    if (text[0] == '/' && text[1] == '&')
        return CARD_END_OF_JOB;
    if (text[0] == '/' && text[1] == '*' && text[2] == ' ')
        return CARD_END_OF_DATA;
    if (text[0] == '/' && text[1] == '.' && text[2] == ' ')
        return CARD_LABEL;
    if (text[0] == '/' && text[1] == '+')
        return CARD_END_OF_PROCEDURE;
    return bytes_are_blank(card_columns(card, 1, CONTINUATION_COLUMN)) ? CARD_BLANK : CARD_OTHER;
}

bool card_ends_job(const Card *card)
{
    CardKind kind = card_kind(card);
    return kind == CARD_END_OF_JOB || kind == CARD_POWER_BOUNDARY;
}

static Procedure *current_procedure(const SystemInput *input, LogicalUnit unit)
{
    Procedure *innermost =
        input->procedures.count ? input->procedures.items[input->procedures.count - 1] : NULL;
    return innermost && (unit == SYSRDR || innermost->holds_data) ? innermost : NULL;
}

CardStream *input_stream(SystemInput *input, LogicalUnit unit, Error *error)
{
    Procedure *procedure = current_procedure(input, unit);
    if (procedure)
        return &procedure->cards;

    /* A check cannot know what a tape will hold, so it stays with the deck. */
    Device *device = input->partition->checking ? input->partition->deck_reader
                                                : units_current(&input->partition->units, unit).device;
    if (!device) {
        char name[UNIT_NAME_SIZE];
        fail(error, MSG_UNIT_NOT_ASSIGNED, "%s is not assigned", logical_unit_name(unit, name));
        return NULL;
    }

    CardStream *stream = input_of_device(input->partition, device, error);
    if (stream && unit == SYSRDR) {
        stream->watch = record_input;
        stream->watcher = input->record;
    }
    return stream;
}

ReadResult input_read(SystemInput *input, CardStream *stream, Card *card, Error *error)
{
    bool from_deck = stream == &input->partition->deck->cards;

    for (;;) {
        ReadResult result = card_stream_read(stream, card, error);
        if (result != READ_OK || !from_deck)
            return result;

        input->partition->rereads = 0;
        if (!power_is_inline(card))
            return READ_OK;
        if (!power_statement(input->power, card, error))
            return READ_FAULT;
    }
}

bool input_is_shared(const SystemInput *input)
{
    if (input->procedures.count)
        return current_procedure(input, SYSIPT);
    return units_current(&input->partition->units, SYSIPT).device ==
           units_current(&input->partition->units, SYSRDR).device;
}
