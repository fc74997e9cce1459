#include "programs/dos/copy/fields.h"

#include <string.h>

enum { LONGEST_NUMBER = 16, NUMERIC_ZONE = 0xF0, LOWEST_SIGN = 0xA };

static bool parse_length(const UtilityControl *control, Bytes text, long highest, size_t *length,
                         Error *error)
{
    long number = 0;
    bool valid = control_number(control, text, "a field's length", 1, highest, &number, error);

    *length = number;
    return valid;
}

/* s, (P,n,m), (U,n,m) or (X,n) */
static bool parse_size(const FieldSelection *selection, const UtilityControl *control, Bytes size,
                       SelectedField *field, Error *error)
{
    if (!bytes_start_with(size, "(")) {
        bool valid = parse_length(control, size, LONGEST_RECORD, &field->from_length, error);
        field->to_length = field->from_length;
        return valid;
    }

    Bytes rest = bytes_slice(size, 1, size.length > 2 ? size.length - 2 : 0);
    Bytes letter = bytes_split(&rest, ',');
    if (size.data[size.length - 1] != ')' || !bytes_among(letter, "P U X"))
        return fail_in(error, control->card, size, NULL, "a conversion is (P,n,m), (U,n,m) or (X,n)");

    field->conversion = bytes_are(letter, "P")   ? FIELD_PACK
                        : bytes_are(letter, "U") ? FIELD_UNPACK
                                                 : FIELD_HEX;
    if (field->conversion == FIELD_PACK && selection->printing)
        return fail_in(error, control->card, size, NULL, "a packed field cannot be printed");
    if (field->conversion != FIELD_HEX)
        return parse_length(control, bytes_split(&rest, ','), LONGEST_NUMBER, &field->from_length, error) &&
               parse_length(control, rest, LONGEST_NUMBER, &field->to_length, error);

    bool valid = parse_length(control, rest, LONGEST_RECORD, &field->from_length, error);
    field->to_length = 2 * field->from_length;
    return valid;
}

static bool check_bounds(const FieldSelection *selection, const UtilityControl *control, Bytes text,
                         const SelectedField *field, Error *error)
{
    if (field->from + field->from_length > selection->input_length)
        return fail_in(error, control->card, text, NULL, "the field ends at %zu, and the input record at %zu",
                       field->from + field->from_length, selection->input_length);
    if (field->to + field->to_length > selection->output_length)
        return fail_in(error, control->card, text, NULL,
                       "the field would end at %zu, and the output record at %zu",
                       field->to + field->to_length, selection->output_length);
    return field->to >= selection->first_output ||
           fail_in(error, control->card, text, NULL, "positions 1 to 4 of a variable record hold its length");
}

static bool add_field(FieldSelection *selection, const UtilityControl *control, Bytes text, Error *error)
{
    Bytes rest = text;
    Bytes source = bytes_split_list(&rest, ','), size = bytes_split_list(&rest, ',');
    SelectedField field = {0};
    long from, to;

    if (bytes_are(text, "CV")) {
        selection->copies_variable_part = true;
        return selection->variable || fail_in(error, control->card, text, NULL, "CV is for variable records");
    }
    if (bytes_start_with(source, "(K") || bytes_start_with(rest, "(K"))
        return fail_in(error, control->card, text, NULL, "key fields are not supported");
    if (!rest.length)
        return fail_in(error, control->card, text.length ? text : control->operation, NULL,
                       "a field is its position, its length and its new position");

    if (!control_number(control, source, "a position", 1, LONGEST_RECORD, &from, error) ||
        !parse_size(selection, control, size, &field, error) ||
        !control_number(control, rest, "a position", 1, LONGEST_RECORD, &to, error))
        return false;

    field.from = from - 1;
    field.to = to - 1;
    list_add(&selection->fields, field);
    return check_bounds(selection, control, text, &field, error);
}

bool selection_add_card(FieldSelection *selection, const UtilityControl *control, Error *error)
{
    Bytes rest = control->operands;

    do {
        if (!add_field(selection, control, bytes_split_list(&rest, '/'), error))
            return false;
    } while (rest.length);
    return true;
}

static uint8_t swap_halves(unsigned byte)
{
    return (uint8_t)(byte << 4 | byte >> 4);
}

/* As the PACK instruction does it, from the right, so a blank is a zero. False if a digit is lost or is none.
 */
static bool pack(const CodePage *page, Bytes zoned, uint8_t *packed, size_t length)
{
    bool valid = true;

    memset(packed, 0, length);
    for (size_t i = 0; i < zoned.length; i++) {
        unsigned code = page->to_ebcdic[(uint8_t)zoned.data[zoned.length - 1 - i]];
        unsigned digit = code & 0xF;
        size_t byte = (i + 1) / 2;

        if (!i)
            packed[length - 1] = swap_halves(code);
        else if (byte < length)
            packed[length - 1 - byte] |= i % 2 ? digit : digit << 4;

        bool numeric = i ? code >= NUMERIC_ZONE || code == EBCDIC_BLANK : code >> 4 >= LOWEST_SIGN;
        valid &= numeric && digit <= 9 && (byte < length || !digit);
    }
    return valid;
}

/* As the UNPK instruction does it. False if a digit is lost or is none. */
static bool unpack(const CodePage *page, Bytes packed, uint8_t *zoned, size_t length)
{
    bool valid = ((uint8_t)packed.data[packed.length - 1] & 0xF) >= LOWEST_SIGN;

    memset(zoned, '0', length);
    for (size_t i = 0; i < 2 * packed.length - 1; i++) {
        unsigned byte = (uint8_t)packed.data[packed.length - 1 - (i + 1) / 2];
        unsigned digit = i % 2 ? byte & 0xF : byte >> 4;

        if (i < length)
            zoned[length - 1 - i] = page->from_ebcdic[i ? NUMERIC_ZONE | digit : swap_halves(byte)];
        valid &= digit <= 9 && (i < length || !digit);
    }
    return valid;
}

/* On disk, text is stored in the host's code and numbers as the mainframe has them. */
static bool is_number(const CodePage *page, Bytes field)
{
    uint8_t ignored[2 * LONGEST_NUMBER];

    if (!code_page_is_text(page, field))
        return true;
    return field.length > 1 && field.length <= LONGEST_NUMBER && unpack(page, field, ignored, sizeof ignored);
}

static void show_hex(const FieldConverter *converter, Bytes field, uint8_t *text)
{
    static const char digits[] = "0123456789ABCDEF";
    bool as_stored = converter->source == UNIT_DISK && is_number(converter->page, field);

    for (size_t i = 0; i < field.length; i++) {
        uint8_t byte =
            as_stored ? (uint8_t)field.data[i] : converter->page->to_ebcdic[(uint8_t)field.data[i]];

        text[2 * i] = digits[byte >> 4];
        text[2 * i + 1] = digits[byte & 0xF];
    }
}

void selection_apply(const FieldSelection *selection, FieldConverter *converter, Bytes input, Buffer *output)
{
    buffer_truncate(output, 0);
    buffer_repeat(output, ' ', selection->output_length);

    for (size_t i = 0; i < selection->fields.count; i++) {
        const SelectedField *field = &selection->fields.items[i];
        Bytes source = {input.data + field->from, field->from_length};
        uint8_t *target = (uint8_t *)output->data + field->to;

        if (field->conversion == FIELD_MOVE)
            memcpy(target, source.data, source.length);
        else if (field->conversion == FIELD_HEX)
            show_hex(converter, source, target);
        else if (!(field->conversion == FIELD_PACK ? pack : unpack)(converter->page, source, target,
                                                                    field->to_length))
            converter->invalid_numbers++;
    }

    if (!selection->copies_variable_part)
        return;

    /* A print line has no fixed part, so the rest follows its last field. */
    size_t end = selection->printing ? 0 : output->length;
    for (size_t i = 0; selection->printing && i < selection->fields.count; i++) {
        const SelectedField *field = &selection->fields.items[i];
        end = field->to + field->to_length > end ? field->to + field->to_length : end;
    }
    buffer_truncate(output, end);
    buffer_add(output, bytes_from(input, selection->input_length));
}
