#include "jcl/dos/labels/old_label.h"

#include "base/messages/job_control.h"

enum { DISK_FIELDS_LENGTH = 51, TAPE_FIELDS_LENGTH = 49, LONG_TAPE_FIELDS_LENGTH = 69, LIMIT_DIGITS = 9 };

/* yyddd, which a tape label has after a blank. Zeros are no date. */
static bool parse_date(Bytes text, Date today, LabelDate *date)
{
    long digits = 0;

    text = bytes_trim(text);
    if (text.length && !bytes_to_number(text, 10, 99999, &digits))
        return false;

    *date = (LabelDate){LABEL_DAYS, 0};
    return !digits || label_date_from_ordinal(digits / 1000, digits % 1000, today, date);
}

bool parse_old_disk_label(const DosStatement *statement, Date today, Label *label, Error *error)
{
    Bytes fields_at = operand_at(statement, 0), expiry = operand_at(statement, 3);
    char fields[DISK_FIELDS_LENGTH + 1] = "";

    if (!operands_between(statement, 4, 6, error) ||
        !operand_string(statement, fields_at, "a DLAB's first operand", fields, sizeof fields, error))
        return false;
    if (bytes_of(fields).length != DISK_FIELDS_LENGTH)
        return fail_field(error, statement, fields_at, MSG_INVALID_LABEL,
                          "expected a 44-character identifier, a format digit and a 6-character serial");
    if (!parse_date(expiry, today, &label->date))
        return fail_field(error, statement, expiry, MSG_INVALID_LABEL, "the expiry date is yyddd");

    bytes_to_text(bytes_trim_end((Bytes){fields, DATA_SET_NAME_LENGTH}), label->id, sizeof label->id);
    SET_TEXT(label->code, "SD");

    for (int i = 4; i < statement->operand_count; i++) {
        Bytes operand = statement->operands[i];
        if (operand_among(operand, "SD DA ISC ISE"))
            bytes_to_text(operand, label->code, sizeof label->code);
        else if (operand.length && !bytes_start_with(operand, "'"))
            return fail_field(error, statement, operand, MSG_INVALID_LABEL,
                              "the codes are SD, DA, ISC and ISE");
    }
    return true;
}

static Bytes take(Bytes *rest, size_t length)
{
    Bytes field = bytes_slice(*rest, 0, length);

    *rest = bytes_from(*rest, length);
    return field;
}

static bool take_number(Bytes *rest, size_t length, long *number)
{
    Bytes field = bytes_trim(take(rest, length));

    *number = LABEL_UNSTATED;
    return !field.length || bytes_to_number(field, 10, 9999, number);
}

/* The operand is the HDR1 label from its fifth byte on. */
bool parse_old_tape_label(const DosStatement *statement, Date today, Label *label, Error *error)
{
    char fields[LONG_TAPE_FIELDS_LENGTH + 1] = "";
    TapeLabel *tape = &label->tape;

    if (!operands_between(statement, 1, 1, error) ||
        !operand_string(statement, operand_at(statement, 0), "a TPLAB's operand", fields, sizeof fields,
                        error))
        return false;

    Bytes rest = bytes_of(fields);
    bool valid = rest.length == TAPE_FIELDS_LENGTH || rest.length == LONG_TAPE_FIELDS_LENGTH;

    label->on_tape = true;
    bytes_to_text(bytes_trim_end(take(&rest, TAPE_FILE_ID_LENGTH)), tape->id, sizeof tape->id);
    bytes_to_text(bytes_trim_end(take(&rest, VOLUME_SERIAL_LENGTH)), tape->volume, sizeof tape->volume);

    valid = valid && take_number(&rest, 4, &tape->volume_sequence) &&
            take_number(&rest, 4, &tape->file_sequence) && take_number(&rest, 4, &tape->generation) &&
            take_number(&rest, 2, &tape->version) && parse_date(take(&rest, 6), today, &label->created) &&
            parse_date(take(&rest, 6), today, &label->date);
    return valid || fail_field(error, statement, operand_at(statement, 0), MSG_INVALID_LABEL,
                               "expected bytes 5 to 53, or 5 to 73, of an HDR1 label");
}

/* Nine digits, of which the last six are the cylinder and the head. */
static bool parse_limit(const DosStatement *statement, int index, TrackAddress *address, Error *error)
{
    Bytes operand = operand_at(statement, index);
    long digits;

    if (operand.length != LIMIT_DIGITS || !bytes_to_number(operand, 10, 999999, &digits))
        return fail_field(error, statement, operand, MSG_INVALID_LABEL, "a limit is 000ccchhh");

    *address = (TrackAddress){digits / 1000, digits % 1000};
    return true;
}

bool parse_old_extent(const DosStatement *statement, LabelExtent *given, Error *error)
{
    Bytes type = operand_at(statement, 0), unit = operand_at(statement, 5);
    long number = 0, sequence = 0;

    if (!operands_between(statement, 6, 6, error))
        return false;
    if (!bytes_to_number(type, 10, EXTENT_INDEX, &number) || !number || number == 3)
        return fail_field(error, statement, type, MSG_INVALID_LABEL,
                          "the types that XTENT takes are 1, 2 and 4");

    given->unit = logical_unit_find(unit);
    if (given->unit == NO_UNIT)
        return fail_field(error, statement, unit, MSG_INVALID_LOGICAL_UNIT, "%.*s is not a logical unit",
                          SHOW(unit));

    bool valid =
        operand_number(statement, operand_at(statement, 1), "an extent's number", 0, 255, &sequence, error) &&
        parse_limit(statement, 2, &given->lower, error) && parse_limit(statement, 3, &given->upper, error) &&
        operand_string(statement, operand_at(statement, 4), "a volume serial", given->extent.volume,
                       sizeof given->extent.volume, error);

    given->extent.type = (int)number;
    given->extent.sequence = (int)sequence;
    given->by_address = true;
    return valid;
}
