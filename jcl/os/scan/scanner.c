#include "jcl/os/scan/scanner.h"

#include <string.h>

#include "base/messages/os.h"
#include "jcl/os/scan/folding.h"

enum { LAST_COLUMN = CONTINUATION_COLUMN - 1, RESUME_COLUMN = 16 };

typedef struct {
    Buffer text;
    LIST(CardPiece) pieces;
    bool quoted;
} FieldDraft;

static bool starts(const Card *card, const char *prefix)
{
    return bytes_start_with(card_bytes(card), prefix);
}

static bool is_blank(const Card *card)
{
    return bytes_are_blank(card_columns(card, 1, CONTINUATION_COLUMN));
}

static bool look(OsScanner *scanner, Card *card)
{
    if (!scanner->feed) {
        bool any = scanner->rest.first < scanner->rest.end;
        if (any)
            *card = card_store_get(scanner->rest.store, scanner->rest.first);
        return any;
    }

    ReadResult result =
        scanner->unreadable ? READ_END : card_stream_read(scanner->feed, card, &scanner->fault);
    if (result == READ_FAULT && scanner->fault.kind == ERROR_INPUT)
        complain_of(scanner->problems, WRONG, (Spot){.statement = scanner->current}, &scanner->fault);
    else if (result == READ_FAULT)
        scanner->unreadable = true;
    if (result == READ_END || scanner->unreadable)
        return false;

    card_stream_put_back(scanner->feed, card);
    return true;
}

bool scanner_take(OsScanner *scanner, Card *card)
{
    if (!look(scanner, card))
        return false;

    if (scanner->feed) {
        card_stream_read(scanner->feed, card, &scanner->fault);
        card_store_add(scanner->rest.store, card);
        scanner->rest.end++;
    }
    scanner->rest.first++;
    return true;
}

bool scanner_peek(OsScanner *scanner, Card *card)
{
    while (look(scanner, card)) {
        if (!is_blank(card))
            return true;
        scanner_take(scanner, card);
    }
    return false;
}

static const Card *keep_card(OsScanner *scanner)
{
    Card *card = arena_allocate(scanner->arena, sizeof *card);

    scanner_take(scanner, card);
    return card;
}

static Bytes card_name(const Card *card, Bytes *rest)
{
    *rest = card_columns(card, 3, LAST_COLUMN);
    return rest->data[0] == ' ' ? bytes_slice(*rest, 0, 0) : bytes_next_word(rest);
}

Bytes card_operation(const Card *card)
{
    Bytes rest;

    card_name(card, &rest);
    return starts(card, "//") && !starts(card, "//*") ? bytes_next_word(&rest) : bytes_of("");
}

bool card_gives_priority(const Card *card)
{
    return bytes_among(card_columns(card, 1, sizeof "/*PRIORITY" - 1), "/*PRIORITY");
}

static bool is_job_boundary(const Card *card)
{
    return card_gives_priority(card) ||
           bytes_among(bytes_trim_end(card_columns(card, 1, sizeof "/*EOF")), "/*EOF");
}

bool card_parts_jobs(const Card *card)
{
    return bytes_among(card_operation(card), "JOB JOBGROUP") || is_job_boundary(card);
}

static Spot spot_of(const OsScanner *scanner, const Card *card, Bytes part)
{
    return (Spot){scanner->current, card, card_column_of(card, part), (int)part.length};
}

static void add_piece(OsScanner *scanner, FieldDraft *draft, const Card *card, Bytes part)
{
    if (draft->text.length > LONGEST_FIELD)
        return;

    list_add(&draft->pieces, (CardPiece){.offset = draft->text.length, .spot = spot_of(scanner, card, part)});
    buffer_add(&draft->text, part);
}

/* Takes the next card if it can continue a statement, passing over comments. */
static const Card *take_continuation(OsScanner *scanner)
{
    Card card;

    while (scanner_peek(scanner, &card) && starts(&card, "//*"))
        scanner_take(scanner, &card);

    bool continues = scanner_peek(scanner, &card) && starts(&card, "// ") &&
                     !bytes_are_blank(card_columns(&card, 3, LAST_COLUMN));
    return continues ? keep_card(scanner) : NULL;
}

static void want_continuation(OsScanner *scanner, Spot spot, const char *why, const char *hint)
{
    error_hint(complain(scanner->problems, WRONG, spot, MSG_OS_NO_CONTINUATION, "%s", why), "%s", hint);
}

static bool next_is_statement(OsScanner *scanner)
{
    Card card;

    return scanner_peek(scanner, &card) &&
           bytes_among(card_operation(&card), "DD EXEC PEND ENDIF ELSE IF SET INCLUDE");
}

/* A mark in column 72 after complete operands continues the comment. */
static void skip_continued_comment(OsScanner *scanner, const Card *card)
{
    while (card && card->text[CONTINUATION_COLUMN - 1] != ' ') {
        Spot mark = spot_of(scanner, card, card_columns(card, CONTINUATION_COLUMN, CONTINUATION_COLUMN));
        bool swallows = next_is_statement(scanner);

        card = take_continuation(scanner);
        if (!card)
            want_continuation(scanner, mark, "column 72 is not blank, and no continuation follows",
                              "a statement ends by column 71");
        else if (swallows)
            complain(scanner->problems, DOUBTFUL, mark, NULL,
                     "column 72 is not blank, so the next statement is taken for a comment");
    }
}

static Bytes operands_on_card(FieldDraft *draft, Bytes rest)
{
    size_t length = 0;

    for (; length < rest.length && (draft->quoted || rest.data[length] != ' '); length++)
        draft->quoted ^= rest.data[length] == '\'';
    return bytes_slice(rest, 0, length);
}

static Bytes skip_blanks(Bytes text)
{
    while (text.length && text.data[0] == ' ')
        text = bytes_from(text, 1);
    return text;
}

static Bytes resumed_text(OsScanner *scanner, const FieldDraft *draft, const Card *card)
{
    Bytes text = skip_blanks(card_columns(card, 3, LAST_COLUMN));
    int column = card_column_of(card, text);

    if (draft->quoted && column >= RESUME_COLUMN)
        return card_columns(card, RESUME_COLUMN, LAST_COLUMN);
    Spot start = spot_of(scanner, card, bytes_slice(text, 0, 1));
    if (draft->quoted)
        complain(scanner->problems, DOUBTFUL, start, MSG_OS_NO_CONTINUATION,
                 "text in apostrophes should go on in column 16");
    else if (column > RESUME_COLUMN)
        want_continuation(scanner, start, "a continued operand must start in columns 4 to 16",
                          "move it to the left");
    return text;
}

static void gather_operands(OsScanner *scanner, FieldDraft *draft, const Card *card, Bytes rest)
{
    for (rest = skip_blanks(rest);; rest = resumed_text(scanner, draft, card)) {
        Bytes part = operands_on_card(draft, rest);

        add_piece(scanner, draft, card, part);
        if (!draft->quoted && (!part.length || part.data[part.length - 1] != ','))
            break;

        Spot last = spot_of(scanner, card, bytes_from(part, part.length - 1));
        card = next_is_statement(scanner) ? NULL : take_continuation(scanner);
        if (!card && !draft->quoted)
            want_continuation(scanner, last, "the operands end with a comma, and no continuation follows",
                              "a continuation has // and a blank in columns 1 to 3");
        if (!card)
            return;
    }
    skip_continued_comment(scanner, card);
}

/* The condition may hold blanks, and runs up to THEN. */
static void gather_condition(OsScanner *scanner, FieldDraft *draft, const Card *card, Bytes rest)
{
    for (; card; card = next_is_statement(scanner) ? NULL : take_continuation(scanner), rest.data = NULL) {
        rest = rest.data ? rest : card_columns(card, 3, LAST_COLUMN);

        for (Bytes word; (word = bytes_next_word(&rest)).length;) {
            bool last = word.length >= 4 && bytes_among(bytes_from(word, word.length - 4), "THEN") &&
                        (word.length == 4 || word.data[word.length - 5] == ')');

            add_piece(scanner, draft, card, bytes_slice(word, 0, word.length - (last ? 4 : 0)));
            buffer_add_byte(&draft->text, ' ');
            if (last)
                return;
        }
    }
    complain(scanner->problems, WRONG, scanner->current->spot, MSG_OS_INVALID_IF, "IF has no THEN");
    scanner->current->broken = true;
}

static OsField finish_field(OsScanner *scanner, FieldDraft *draft)
{
    OsStatement *statement = scanner->current;

    if (!draft->pieces.count)
        list_add(&draft->pieces, (CardPiece){.spot = statement->spot});
    if (draft->text.length > LONGEST_FIELD) {
        complain(scanner->problems, WRONG, statement->spot, MSG_OS_TOO_LONG,
                 "the operands are longer than %d characters", LONGEST_FIELD);
        statement->broken = true;
    }

    size_t size = draft->pieces.count * sizeof(CardPiece);
    OsField field = {arena_text(scanner->arena, buffer_text(&draft->text)),
                     memcpy(arena_allocate(scanner->arena, size), draft->pieces.items, size),
                     draft->pieces.count};
    buffer_free(&draft->text);
    list_free(&draft->pieces);
    return field;
}

static void take_data(OsScanner *scanner, OsStatement *statement, const char *delimiter,
                      bool ends_at_statement)
{
    Card card;

    statement->has_data = true;
    statement->data =
        (CardRange){.store = scanner->rest.store, .first = scanner->rest.first, .end = scanner->rest.first};
    while (look(scanner, &card) && !(ends_at_statement && starts(&card, "//"))) {
        bool ends = starts(&card, delimiter);

        if (ends && text_equal(delimiter, "/*") && is_job_boundary(&card))
            return;
        scanner_take(scanner, &card);
        if (ends)
            return;
        statement->data.end++;
    }
}

static void take_own_data(OsScanner *scanner, OsStatement *statement)
{
    Bytes rest = bytes_of(statement->field.text);
    Bytes first = bytes_split(&rest, ',');
    bool transmitted = text_equal(statement->operation, "XMIT");
    bool defines = statement->kind == STATEMENT_JCL && text_equal(statement->operation, "DD");

    if (!transmitted && !(defines && (bytes_are(first, "*") || bytes_are(first, "DATA"))))
        return;

    Problems later = {0}; /* the converter parses them again, and reports */
    OsField field = statement->field;
    Operand *operands;

    if (statement->kind == STATEMENT_JES2 && strstr(field.text, "DLM="))
        field.text = strstr(field.text, "DLM=");
    operands_parse(&field, scanner->arena, &later, &operands);
    list_free(&later.list);

    const char *delimiter = operand_value(operands, "DLM");
    if (delimiter && text_equal(delimiter, "&&&&"))
        delimiter = "&&";
    take_data(scanner, statement, delimiter && delimiter[0] ? delimiter : "/*",
              bytes_are(first, "*") && !delimiter);
}

static void scan_jcl(OsScanner *scanner, OsStatement *statement, const Card *card)
{
    FieldDraft draft = {0};
    Bytes rest;
    Bytes name = card_name(card, &rest), operation = bytes_next_word(&rest);

    statement->kind = name.length || operation.length ? STATEMENT_JCL : STATEMENT_NULL;
    statement->name = arena_copy(scanner->arena, name.data, name.length);
    statement->operation = arena_copy(scanner->arena, operation.data, operation.length);
    statement->name_spot = spot_of(scanner, card, name);
    statement->spot = operation.length ? spot_of(scanner, card, operation) : statement->name_spot;

    if (bytes_among(operation, "IF"))
        gather_condition(scanner, &draft, card, rest);
    else if (operation.length && !bytes_among(operation, "PEND ELSE ENDIF ENDCNTL"))
        gather_operands(scanner, &draft, card, rest);
    statement->field = finish_field(scanner, &draft);
}

static void scan_jes2(OsScanner *scanner, OsStatement *statement, const Card *card)
{
    FieldDraft draft = {0};
    Bytes rest = card_columns(card, 3, LAST_COLUMN);
    Bytes verb = rest.data[0] == ' ' ? bytes_slice(rest, 0, 0) : bytes_next_word(&rest);

    statement->kind = verb.length ? STATEMENT_JES2 : STATEMENT_DELIMITER;
    statement->operation = arena_copy(scanner->arena, verb.data, verb.length);
    statement->spot = spot_of(scanner, card, verb);
    add_piece(scanner, &draft, card, bytes_trim(rest));
    statement->field = finish_field(scanner, &draft);
}

static void generate_sysin(OsScanner *scanner, OsStatement *statement, const Card *card)
{
    FieldDraft draft = {0};

    statement->name = "SYSIN";
    statement->operation = "DD";
    statement->generated = true;
    statement->spot = statement->name_spot = spot_of(scanner, card, bytes_trim(card_bytes(card)));
    buffer_add_text(&draft.text, "*");
    statement->field = finish_field(scanner, &draft);
}

OsStatement *scanner_next(OsScanner *scanner)
{
    Card *card = arena_allocate(scanner->arena, sizeof *card);
    if (!scanner_peek(scanner, card))
        return NULL;

    OsStatement *statement = arena_allocate(scanner->arena, sizeof *statement);
    *statement = (OsStatement){.name = "", .operation = "", .cards = scanner->rest, .mark = scanner->mark};
    statement->spot = (Spot){.statement = statement, .card = card};
    scanner->current = statement;

    if (starts(card, "//") || starts(card, "/*"))
        scanner_take(scanner, card);
    if (starts(card, "//*"))
        statement->kind = STATEMENT_COMMENT;
    else if (starts(card, "//"))
        scan_jcl(scanner, statement, card);
    else if (starts(card, "/*"))
        scan_jes2(scanner, statement, card);
    else
        generate_sysin(scanner, statement, card);

    statement->cards.end = scanner->rest.first;
    statement_fold(statement, scanner->arena, scanner->problems);
    if (statement->kind != STATEMENT_COMMENT)
        take_own_data(scanner, statement);
    return statement;
}
