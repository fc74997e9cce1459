#include "programs/dos/control.h"

#include "programs/dos/clrdsk.h"
#include "programs/dos/copy/plan.h"
#include "programs/records/cards.h"

enum { FIRST_OPERATION_COLUMN = 4, LONGEST_DISK_KEY = 255, LONGEST_MODIFIER_NAME = 3 };

UtilityControl control_of_card(const Card *card)
{
    UtilityControl control = {.card = card, .operation = {card->text, 0}, .operands = {card->text, 0}};
    if (!bytes_start_with(card_bytes(card), "// "))
        return control;

    Bytes rest = card_columns(card, FIRST_OPERATION_COLUMN, SEQUENCE_COLUMN - 1);
    if (!card_is_numbered(card))
        rest = card_columns(card, FIRST_OPERATION_COLUMN, CARD_COLUMNS);

    control.operation = bytes_next_word(&rest);
    rest = bytes_trim(rest);
    control.operands = bytes_split_list(&rest, ' ');
    return control;
}

bool control_list(Bytes operand, const char *name, Bytes *inside)
{
    if (!bytes_are(bytes_split(&operand, '='), name) || !bytes_start_with(operand, "(") ||
        operand.data[operand.length - 1] != ')')
        return false;

    *inside = bytes_slice(operand, 1, operand.length - 2);
    return true;
}

bool control_number(const UtilityControl *control, Bytes text, const char *what, long lowest, long highest,
                    long *number, Error *error)
{
    return (bytes_to_number(text, 10, highest, number) && *number >= lowest) ||
           fail_in(error, control->card, text.length ? text : control->operands, NULL,
                   "%s is a number from %ld to %ld", what, lowest, highest);
}

bool control_key_and_data(const UtilityControl *control, Bytes inside, long *key, long *data, Error *error)
{
    Bytes second = inside, first = bytes_split(&second, ',');

    if (!bytes_start_with(first, "K=") || !bytes_start_with(second, "D="))
        return fail_in(error, control->card, inside, NULL, "the lengths are written (K=key,D=data)");
    return control_number(control, bytes_from(first, 2), "the key length", 0, LONGEST_DISK_KEY, key, error) &&
           control_number(control, bytes_from(second, 2), "the data length", 1, LONGEST_RECORD - *key, data,
                          error);
}

bool control_device_type(const UtilityControl *control, Bytes inside, Error *error)
{
    while (inside.length) {
        Bytes type = bytes_split(&inside, ',');
        char name[CARD_COLUMNS];

        bytes_to_text(type, name, sizeof name);
        if (!disk_type_find(name))
            return fail_in(error, control->card, type, NULL, "%s is not a type of disk", name);
    }
    return true;
}

bool is_utility_control(const Card *card)
{
    Bytes operation = control_of_card(card).operation;

    return bytes_among(operation, "FS H1 H2 END") ||
           (bytes_start_with(operation, "U") && operation.length <= LONGEST_MODIFIER_NAME);
}

static bool is_end(const Card *card)
{
    return bytes_are(control_of_card(card).operation, "END");
}

bool control_read_cards(Step *step, ControlInput *input, Error *error)
{
    Card card;
    ReadResult result;

    while ((result = read_whole_card(step, FIELD_UNKNOWN, &card, error)) == READ_OK) {
        if (!input->cards.count && !is_utility_control(&card)) {
            input->has_stray = true;
            input->stray = card;
            break;
        }

        step_print(step, "%s", card.text);
        list_add(&input->cards, card);
        if (is_end(&card) || !control_of_card(&card).operation.length)
            break;
    }
    input->ended = result == READ_END;
    return result != READ_FAULT;
}

bool control_is_ended(const Cards *cards, Error *error)
{
    for (size_t i = 0; i < cards->count; i++) {
        const Card *card = &cards->items[i];

        if (!is_utility_control(card)) {
            fail_at(error, card, NULL, "this is not a control card of the utility");
            return error_hint(error, "they are // Uxx, // FS, // H1 and // H2, and // END must follow them");
        }
        if (i + 1 == cards->count && !is_end(card))
            return fail_at(error, card, NULL, "// END must follow the utility's control cards");
    }
    return true;
}

bool fail_stray(const char *program, const Card *card, Error *error)
{
    fail_at(error, card, NULL, "%s expects its control cards here", program);
    return error_hint(error, "to run it with its defaults, give it just // END");
}

bool utility_check(const char *program, const Cards *cards, Error *error)
{
    if (text_equal(program, "CLRDSK") || text_equal(program, "CLRDK"))
        return clearing_parse(cards, &(Clearing){0}, error);

    Plan plan;
    bool valid = plan_make(program, cards, &plan, error);

    plan_free(&plan);
    return valid;
}
