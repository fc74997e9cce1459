#include "languages/fortran/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "languages/fortran/runtime/marks.h"

enum { LAST_LABEL_COLUMN = 5, MARK_COLUMN = 6, FIRST_COLUMN = 7, LAST_COLUMN = 72 };

/* The columns of insertions that are whole statements. */
enum { AMONG_DECLARATIONS = -1, AMONG_STATEMENTS = 0 };

/* A statement as its cards go by. */
typedef struct {
    size_t first_card;
    long label;
    Buffer text;
    LIST(SourcePosition) positions;
    SourcePosition end;
    char quote;     /* of the constant that is open, or 0 */
    long hollerith; /* characters that a Hollerith constant still takes */
    bool is_quoted; /* the last constant is no Hollerith one */
    Buffer literals;
} Scanner;

static bool is_comment(const Card *card)
{
    Bytes text = bytes_trim(card_columns(card, 1, LAST_COLUMN));

    return !text.length || strchr("Cc*", card->text[0]) ||
           (text.data[0] == '!' && card_column_of(card, text) != MARK_COLUMN);
}

static bool is_continuation(const Card *card)
{
    return card->text[MARK_COLUMN - 1] != ' ' && card->text[MARK_COLUMN - 1] != '0';
}

/* Where the count of a Hollerith constant starts, if an H now would begin one; else the text's length. */
static size_t start_of_count(const Buffer *text)
{
    size_t start = text->length;
    while (start && isdigit((unsigned char)text->data[start - 1]))
        start--;
    if (!start)
        return text->length;

    char before = text->data[start - 1];
    bool in_format = bytes_start_with(buffer_bytes(text), "FORMAT(");
    bool repeated_value = before == '*' && strchr(text->data, '/');
    bool after_operator = before == '.' && start > 1 && isalpha((unsigned char)text->data[start - 2]);
    return strchr("(,/=", before) || in_format || repeated_value || after_operator ? start : text->length;
}

/* Whether the text ends like READ(8 or FIND(N. */
static bool ends_with_unit(const Buffer *text)
{
    static const char *const verbs[] = {"READ(", "WRITE(", "FIND("};
    size_t start = text->length;

    while (start && isalnum((unsigned char)text->data[start - 1]))
        start--;
    for (size_t i = 0; i < COUNT_OF(verbs) && start < text->length; i++) {
        size_t length = strlen(verbs[i]);

        if (start >= length && bytes_start_with(bytes_of(text->data + start - length), verbs[i]))
            return true;
    }
    return false;
}

static void keep(Scanner *scanner, char character, SourcePosition position)
{
    buffer_add_byte(&scanner->text, character);
    list_add(&scanner->positions, position);
}

static void pad_literal(Scanner *scanner)
{
    while (scanner->literals.length % TEXT_WORD_LENGTH)
        buffer_add_byte(&scanner->literals, ' ');
}

static void scan_literal(Scanner *scanner, char character)
{
    if (scanner->hollerith)
        scanner->hollerith--;
    else if (character == scanner->quote)
        scanner->quote = 0;

    if (scanner->quote || !scanner->is_quoted)
        buffer_add_byte(&scanner->literals, character);
}

static void scan_plain(Scanner *scanner, char character, SourcePosition position)
{
    size_t count = character == 'H' ? start_of_count(&scanner->text) : scanner->text.length;

    if (character == '\'' && ends_with_unit(&scanner->text)) {
        keep(scanner, RECORD_MARK, position);
    } else if (character == '\'' || character == '"') {
        if (scanner->text.length && scanner->text.data[scanner->text.length - 1] == LITERAL)
            buffer_add_byte(&scanner->literals, character); /* a doubled quote */
        else
            pad_literal(scanner);
        scanner->quote = character;
        scanner->is_quoted = true;
        keep(scanner, LITERAL, position);
    } else if (count < scanner->text.length) {
        pad_literal(scanner);
        scanner->is_quoted = false;
        scanner->hollerith = strtol(scanner->text.data + count, NULL, 10);
        scanner->text.data[count] = LITERAL;
        buffer_truncate(&scanner->text, count + 1);
        scanner->positions.count = count + 1;
    } else {
        keep(scanner, character, position);
    }
}

static void scan_card(Scanner *scanner, const Card *card, size_t index)
{
    for (int column = FIRST_COLUMN; column <= LAST_COLUMN; column++) {
        char character = card->text[column - 1];

        if (scanner->hollerith || scanner->quote)
            scan_literal(scanner, character);
        else if (character == '!')
            return;
        else if (character == ' ' || character == '\t' || character == '\0')
            continue;
        else
            scan_plain(scanner, (char)toupper((unsigned char)character), (SourcePosition){index, column});
        scanner->end = (SourcePosition){index, column + 1};
    }
}

static void end_statement(FortranSource *source, Scanner *scanner)
{
    if (scanner->text.length) {
        list_add(&scanner->positions, scanner->end);
        pad_literal(scanner);
        size_t size = scanner->positions.count * sizeof(SourcePosition);
        SourceStatement statement = {
            scanner->first_card,
            scanner->label,
            arena_text(source->arena, scanner->text.data),
            scanner->text.length,
            memcpy(arena_allocate(source->arena, size), scanner->positions.items, size),
            {arena_copy(source->arena, scanner->literals.data, scanner->literals.length),
             scanner->literals.length}};
        list_add(&source->statements, statement);
    }
    buffer_free(&scanner->text);
    buffer_free(&scanner->literals);
    list_free(&scanner->positions);
    *scanner = (Scanner){0};
}

/* A tab in the label field stands for the blanks up to column 7, or up to column 6 before a digit. */
static Card without_tab(Card card)
{
    const char *tab = memchr(card.text, '\t', MARK_COLUMN);
    if (!tab || is_comment(&card))
        return card;

    int width = tab[1] >= '1' && tab[1] <= '9' ? LAST_LABEL_COLUMN : MARK_COLUMN;
    char *text = format_text("%-*.*s%s", width, (int)(tab - card.text), card.text, tab + 1);
    card = card_make(bytes_slice(bytes_of(text), 0, CARD_COLUMNS), card.place);
    free(text);
    return card;
}

FortranSource source_read(const Card *cards, size_t count, Arena *arena)
{
    FortranSource source = {.arena = arena};
    Scanner scanner = {0};

    for (size_t i = 0; i < count; i++) {
        Card card = without_tab(cards[i]);

        list_add(&source.originals, cards[i]);
        list_add(&source.edited, card);
        if (is_comment(&card))
            continue;

        if (!is_continuation(&card)) {
            end_statement(&source, &scanner);
            scanner.first_card = i;
            if (!bytes_to_number(bytes_trim(card_columns(&card, 1, LAST_LABEL_COLUMN)), 10, HIGHEST_LABEL,
                                 &scanner.label))
                scanner.label = 0;
        }
        scan_card(&scanner, &card, i);
    }
    end_statement(&source, &scanner);
    return source;
}

void source_free(FortranSource *source)
{
    list_free(&source->originals);
    list_free(&source->edited);
    list_free(&source->statements);
    list_free(&source->insertions);
}

void source_erase(FortranSource *source, const SourceStatement *statement, size_t offset, size_t length)
{
    for (size_t i = offset; i < offset + length && i < statement->length; i++) {
        SourcePosition position = statement->positions[i];
        source->edited.items[position.card].text[position.column - 1] = ' ';
    }
}

static void add_insertion(FortranSource *source, SourcePosition position, const char *text)
{
    Insertion insertion = {position, source->insertions.count, arena_text(source->arena, text)};

    list_add(&source->insertions, insertion);
}

void source_insert(FortranSource *source, const SourceStatement *statement, size_t offset, const char *text)
{
    add_insertion(source, statement->positions[offset], text);
}

void source_insert_declaration(FortranSource *source, const SourceStatement *before, const char *text)
{
    add_insertion(source, (SourcePosition){before->first_card, AMONG_DECLARATIONS}, text);
}

void source_insert_statement(FortranSource *source, const SourceStatement *before, const char *text)
{
    add_insertion(source, (SourcePosition){before->first_card, AMONG_STATEMENTS}, text);
}

void source_remove(FortranSource *source, const SourceStatement *statement)
{
    for (size_t card = statement->first_card; card <= statement->positions[statement->length].card; card++)
        source->edited.items[card].text[0] = 'C';
}

static int compare_insertions(const void *first, const void *second)
{
    const Insertion *one = first, *other = second;

    if (one->position.card != other->position.card)
        return one->position.card < other->position.card ? -1 : 1;
    if (one->position.column != other->position.column)
        return one->position.column - other->position.column;
    return one->order < other->order ? -1 : 1;
}

/* `label_field` is columns 1 to 6. Once a line has taken them, they become those of a continuation. */
static void write_piece(HostSource *output, char *label_field, Bytes text, const Card *origin)
{
    enum { ROOM = LAST_COLUMN - MARK_COLUMN };

    for (text = bytes_trim_end(text); text.length; text = bytes_from(text, ROOM)) {
        char *line = format_text("%.*s%.*s", MARK_COLUMN, label_field, SHOW(bytes_slice(text, 0, ROOM)));

        host_source_add(output, bytes_of(line), origin);
        bytes_to_field(bytes_of("     +"), label_field, MARK_COLUMN);
        free(line);
    }
}

/* Writes what stands before the insertion and the insertion itself, and leaves the rest on the card. */
static void split_card(HostSource *output, Card *card, const Insertion *insertion, const Card *origin)
{
    int column = insertion->position.column;

    write_piece(output, card->text, card_columns(card, FIRST_COLUMN, column - 1), origin);
    write_piece(output, card->text, bytes_of(insertion->text), origin);
    memset(card->text + MARK_COLUMN, ' ', (size_t)(column - FIRST_COLUMN));
}

static void write_card(const FortranSource *source, size_t index, size_t *next_insertion, HostSource *output)
{
    Card card = source->edited.items[index];
    const Card *origin = &source->originals.items[index];
    bool split = false;

    for (; *next_insertion < source->insertions.count; ++*next_insertion) {
        const Insertion *insertion = &source->insertions.items[*next_insertion];
        if (insertion->position.card != index)
            break;

        split = insertion->position.column >= FIRST_COLUMN;
        if (split)
            split_card(output, &card, insertion, origin);
        else
            write_piece(output, (char[]){"      "}, bytes_of(insertion->text), origin);
    }

    if (split)
        write_piece(output, card.text, card_columns(&card, FIRST_COLUMN, LAST_COLUMN), origin);
    else
        host_source_add(output, bytes_trim_end(card_columns(&card, 1, LAST_COLUMN)), origin);
}

void source_write(FortranSource *source, HostSource *output)
{
    size_t next_insertion = 0;

    if (source->insertions.count)
        qsort(source->insertions.items, source->insertions.count, sizeof(Insertion), compare_insertions);
    for (size_t i = 0; i < source->edited.count; i++)
        write_card(source, i, &next_insertion, output);
}

size_t text_find_outside(const char *text, size_t offset, const char *characters)
{
    for (int depth = 0; text[offset] && (depth || !strchr(characters, text[offset])); offset++)
        depth += text[offset] == '(' ? 1 : text[offset] == ')' && depth ? -1 : 0;
    return offset;
}

size_t text_name_length(const char *text)
{
    return isupper((unsigned char)text[0]) ? strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$") : 0;
}
