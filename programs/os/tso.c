#include "programs/os/tso.h"

#include "languages/options.h"

#define MSG_NO_COMMAND  "IKJ56500I"
#define MSG_BAD_KEYWORD "IKJ56712I"

enum { DD_NAME_SIZE = 9 };

typedef struct {
    char input[DD_NAME_SIZE], output[DD_NAME_SIZE];
    bool binary;
} Copy;

/* Host files are in the job's own characters, so only the usual conversions have a meaning. */
static bool take_operand(Copy *copy, ParmOption operand)
{
    if (bytes_among(operand.whole_name, "INDD IND IN"))
        return bytes_to_text(operand.value, copy->input, sizeof copy->input);
    if (bytes_among(operand.whole_name, "OUTDD OUTD OUT"))
        return bytes_to_text(operand.value, copy->output, sizeof copy->output);

    copy->binary |= bytes_among(operand.text, "BINARY BIN");
    return bytes_among(operand.text, "BINARY BIN TEXT CONVERT(YES) CONVERT(NO) PATHOPTS(USE)");
}

static bool copy_records(RecordFile *input, RecordFile *output, bool binary, Error *error)
{
    Bytes record;
    ReadResult result;

    while ((result = record_read(input, &record, error)) == READ_OK) {
        record_copy_form(output, input);
        if (!record_write(output, binary ? record : bytes_trim_end(record), error))
            return false;
    }
    return result == READ_END;
}

/* A host file has no format, so it takes that of the other side. */
static bool copy_file(Step *step, const Copy *copy, Error *error)
{
    DdDescription from, to;
    if (!step_describe(step, copy->input, 0, &from, error) ||
        !step_describe(step, copy->output, 0, &to, error))
        return false;

    RecordFormat lines = {RECORDS_VARIABLE, LONGEST_RECORD - DESCRIPTOR_LENGTH, .blocked = true};
    RecordFormat format = to.format.kind ? to.format : from.format.kind ? from.format : lines;
    FileRequest reading = {copy->input, .mode = FILE_READ, .as_lines = !copy->binary};
    FileRequest writing = {copy->output, .mode = FILE_WRITE, .format = format, .as_lines = !copy->binary};
    if (from.medium == MEDIUM_HOST_FILE)
        reading.format = format;

    RecordFile *input = step_open(step, &reading, error);
    RecordFile *output = input ? step_open(step, &writing, error) : NULL;
    if (output && copy_records(input, output, copy->binary, error))
        return step_close(step, input, error) && step_close(step, output, error);

    if (input)
        step_abandon(step, input);
    if (output)
        step_abandon(step, output);
    return false;
}

static bool obey(Step *step, Bytes command, Error *error)
{
    Bytes verb = bytes_next_word(&command);
    Copy copy = {0};

    if (!verb.length || bytes_among(verb, "END") || bytes_start_with(verb, "/*"))
        return true;
    if (!bytes_among(verb, "OCOPY"))
        return fail(error, MSG_NO_COMMAND, "command %.*s is not supported; of TSO, jobdeck has only OCOPY",
                    SHOW(verb));

    for (ParmOption operand; parm_option_next(&command, &operand);) {
        if (!take_operand(&copy, operand))
            return fail(error, MSG_BAD_KEYWORD, "OCOPY's operand %.*s is not supported", SHOW(operand.text));
    }
    if (!copy.input[0] || !copy.output[0])
        return fail(error, MSG_BAD_KEYWORD, "OCOPY needs INDD(name) and OUTDD(name)");

    text_to_upper(copy.input);
    text_to_upper(copy.output);
    return copy_file(step, &copy, error);
}

/* A command that fails is reported, and the next is read. `card` is NULL for the step's parameter. */
static bool run_command(Step *step, Bytes command, const Card *card, Error *error)
{
    step_print(step, "READY");
    step_print(step, "%.*s", SHOW(command));
    if (obey(step, command, error))
        return true;
    if (error->kind == ERROR_SITE)
        return false;

    if (card)
        error_locate(error, card->place, card_bytes(card), 0, 0);
    step_report(step, SEVERITY_ERROR, error);
    step_raise_code(step, RETURN_SEVERE);
    return true;
}

/* A final minus or plus continues a command, and a plus drops the next card's leading blanks. */
static ReadResult read_command(Step *step, Buffer *command, Card *card, Error *error)
{
    for (char mark = '-'; mark;) {
        ReadResult result = step_read_card(step, card, error);
        if (result != READ_OK)
            return result == READ_END && command->length ? READ_OK : result;

        Bytes text = bytes_trim_end(card_columns(card, 1, CONTINUATION_COLUMN));
        if (mark == '+')
            text = bytes_trim(text);

        mark = text.length ? text.data[text.length - 1] : 0;
        mark = mark == '-' || mark == '+' ? mark : 0;
        buffer_add(command, bytes_slice(text, 0, text.length - (mark != 0)));
    }
    return READ_OK;
}

bool tso_run(Step *step, Error *error)
{
    step->files->standard_names[STANDARD_INPUT] = "SYSTSIN";
    step->files->standard_names[STANDARD_PRINT] = "SYSTSPRT";

    ReadResult result =
        !step->parameter.length || run_command(step, step->parameter, NULL, error) ? READ_OK : READ_FAULT;
    while (result == READ_OK) {
        Buffer command = {0};
        Card card;

        result = read_command(step, &command, &card, error);
        if (result == READ_OK && !run_command(step, buffer_bytes(&command), &card, error))
            result = READ_FAULT;
        buffer_free(&command);
    }
    return result == READ_END;
}
