#include "generators/ims/statement.h"

#include <string.h>

static const StatementRules rules = {.columns = STANDARD_COLUMNS,
                                     .continuation = CONTINUED_BY_MARK,
                                     .open_endings = ",",
                                     .remarks_continue = true};

typedef struct {
    StatementReader *reader;
    JoinedOperands joined; /* the operation stands before them */
    bool damaged;
} Scan;

static const Card *next_card(StatementReader *reader)
{
    const Card *put_back = reader->put_back;
    reader->put_back = NULL;
    if (put_back)
        return put_back;

    Card *card = arena_allocate(reader->arena, sizeof *card);
    Error error;
    ReadResult result = card_reader_read(reader->cards, card, &error);

    if (result == READ_FAULT)
        diagnose(reader->diagnostics, SEVERITY_ERROR, &error);
    return result == READ_END ? NULL : card;
}

static bool is_comment(const Card *card)
{
    Bytes text = card_columns(card, 1, STATEMENT_END_COLUMN);
    return bytes_start_with(text, "*") || bytes_start_with(text, ".*") || bytes_are_blank(text);
}

static void report(Scan *scan, const Card *card, Bytes part, const char *text, const char *hint)
{
    Error error;

    fail_in(&error, card, part, NULL, "%s", text);
    error_hint(&error, "%s", hint);
    if (!scan->damaged)
        diagnose(scan->reader->diagnostics, SEVERITY_ERROR, &error);
    scan->damaged = true;
}

static bool ends_with_comma(const JoinedOperands *joined)
{
    return !joined->quoted && joined->text.data[joined->text.length - 1] == ',';
}

static bool take_continuation(void *source, const JoinedOperands *joined, CardColumn *next)
{
    Scan *scan = source;
    const Card *last = joined->stop.card, *card = next->card = next_card(scan->reader);

    if (!card || !statement_may_resume(card, rules.columns)) {
        report(scan, last, card_columns(last, CONTINUATION_COLUMN, CONTINUATION_COLUMN),
               "column 72 continues the statement, but no continuation follows",
               "the next card must be blank up to column 16");
        scan->reader->put_back = card;
        return false;
    }

    Bytes rest = card_columns(card, next->column, STATEMENT_END_COLUMN);
    Bytes word = bytes_next_word(&rest);

    if (joined->complete && memchr(word.data, '=', word.length)) {
        report(scan, card, word, "the assembler would take this for a remark",
               "the operands on the card before must end with a comma");
    } else if (!joined->complete && ends_with_comma(joined) && card_column_of(card, word) != next->column) {
        report(scan, card, word, "continued operands must start in column 16", "");
        next->column = CONTINUATION_COLUMN;
    }
    return true;
}

/* So that one missing mark does not make every card after it an unknown macro. */
static void skip_unmarked_continuations(Scan *scan)
{
    const Card *card = next_card(scan->reader);

    while (card && statement_may_resume(card, rules.columns))
        card = next_card(scan->reader);
    scan->reader->put_back = card;
}

static void check_ending(Scan *scan, size_t operation_length)
{
    const JoinedOperands *joined = &scan->joined;
    CardColumn end = statement_origin(joined, joined->text.length - 1);
    Bytes last = card_columns(end.card, end.column, end.column);

    if (joined->quoted) {
        report(scan, end.card, last, "the closing quote is missing", "");
    } else if (ends_with_comma(joined) && joined->text.length > operation_length + 1) {
        report(scan, end.card, last, "the operands end with a comma, but nothing continues them",
               "put a mark in column 72, and go on in column 16");
        skip_unmarked_continuations(scan);
    } else if (joined->depth) {
        report(scan, end.card, last, "the parentheses do not match", "");
    }
}

static MacroStatement keep(Scan *scan, size_t operation_length)
{
    Arena *arena = scan->reader->arena;
    JoinedOperands *joined = &scan->joined;

    statement_fold_case(joined->text.data + operation_length, joined->text.length - operation_length);
    Bytes text = {arena_copy(arena, joined->text.data, joined->text.length), joined->text.length};
    MacroStatement statement = {
        .text = text,
        .origins = arena_allocate(arena, (text.length + 1) * sizeof(CardColumn)),
        .operation = bytes_slice(text, 0, operation_length),
        .operands = bytes_from(text, operation_length),
        .damaged = scan->damaged,
    };

    for (size_t i = 0; i <= text.length; i++)
        statement.origins[i] = statement_origin(joined, i);
    statement_free(joined);
    return statement;
}

static StatementFields find_fields(StatementReader *reader, const Card *card)
{
    StatementFields fields = statement_fields(card, rules.columns);
    Bytes name = fields.name, operation = fields.operation;

    if (name.length && (!operation.length || memchr(operation.data, '=', operation.length))) {
        report(&(Scan){.reader = reader}, card, name, "column 1 starts a label, and no operation follows it",
               "put a blank before the operation");
        fields.operation = name;
        fields.operand_column = statement_skip_blanks(card, (int)name.length + 1, STATEMENT_END_COLUMN);
    }
    return fields;
}

bool read_macro_statement(StatementReader *reader, MacroStatement *statement)
{
    const Card *card = next_card(reader);
    while (card && is_comment(card))
        card = next_card(reader);
    if (!card)
        return false;

    Scan scan = {.reader = reader, .joined.rules = &rules};
    StatementFields fields = find_fields(reader, card);
    Bytes operation = fields.operation;

    statement_add(&scan.joined, (CardColumn){card, card_column_of(card, operation)}, operation);
    text_to_upper(scan.joined.text.data);
    if (!statement_join(&scan.joined, (CardColumn){card, fields.operand_column}, take_continuation, &scan))
        scan.damaged = true;
    check_ending(&scan, operation.length);
    *statement = keep(&scan, operation.length);
    return true;
}

void locate_in_statement(Error *error, const MacroStatement *statement, Bytes part)
{
    const CardColumn *start = &statement->origins[part.data - statement->text.data];
    int width = 0;

    while (width < (int)part.length && start[width].card == start->card)
        width++;
    error_locate(error, start->card->place, card_bytes(start->card), start->column, width);
}
