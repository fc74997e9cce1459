/* The clauses of one entry. Only those that bear on its bytes are kept. */
#include "languages/cobol/data/reading.h"

static const struct {
    const char *words;
    DataUsage usage;
} usages[] = {
    {"DISPLAY DISPLAY-1", USAGE_DISPLAY},
    {"COMP-3 COMPUTATIONAL-3 PACKED-DECIMAL", USAGE_PACKED},
    {"BINARY COMP COMPUTATIONAL COMP-4 COMPUTATIONAL-4", USAGE_BINARY},
    {"NATIONAL", USAGE_NATIONAL},
    {"COMP-5 COMPUTATIONAL-5", USAGE_NATIVE},
    {"COMP-1 COMPUTATIONAL-1", USAGE_SHORT_FLOAT},
    {"COMP-2 COMPUTATIONAL-2", USAGE_LONG_FLOAT},
    {"INDEX", USAGE_INDEX},
    {"POINTER PROCEDURE-POINTER FUNCTION-POINTER", USAGE_POINTER},
};

static const char clause_words[] = "PIC PICTURE USAGE REDEFINES RENAMES OCCURS SIGN LEADING TRAILING VALUE "
                                   "VALUES SYNC SYNCHRONIZED JUST JUSTIFIED BLANK EXTERNAL GLOBAL";
static const char idle_words[] =
    "USAGE IS SIGN CHARACTER LEFT RIGHT JUST JUSTIFIED BLANK WHEN ZERO ZEROS ZEROES VOLATILE EXTERNAL GLOBAL";

static Token peek(const EntryReader *reader)
{
    return token_at(reader->tokens, reader->position);
}

static bool at_entry_end(const EntryReader *reader)
{
    return peek(reader).kind == TOKEN_END || token_is(peek(reader), ".");
}

static Token take(EntryReader *reader)
{
    Token token = peek(reader);

    reader->position += !at_entry_end(reader);
    return token;
}

static bool accept(EntryReader *reader, const char *words)
{
    bool found = token_is_among(peek(reader), words);

    reader->position += found;
    return found;
}

static bool find_usage(Token token, DataUsage *usage)
{
    for (size_t i = 0; i < COUNT_OF(usages); i++) {
        if (token_is_among(token, usages[i].words)) {
            *usage = usages[i].usage;
            return true;
        }
    }
    return false;
}

static bool at_clause(const EntryReader *reader)
{
    DataUsage usage;

    return at_entry_end(reader) || find_usage(peek(reader), &usage) ||
           token_is_among(peek(reader), clause_words);
}

static bool take_word(EntryReader *reader, const char *what, Token *word, Error *error)
{
    *word = take(reader);
    return token_is_word(*word) || fail_token(error, *word, "%s is missing", what);
}

static bool take_count(EntryReader *reader, DataItem *item, Error *error)
{
    Token count = take(reader);
    long longest = reader->tree->longest;

    return bytes_to_number(bytes_of(count.text), 10, longest, &item->occurs) ||
           fail_token(error, count, "OCCURS needs a number up to %ld", longest);
}

static bool read_occurs(EntryReader *reader, DataItem *item, Error *error)
{
    if (!take_count(reader, item, error) || (accept(reader, "TO") && !take_count(reader, item, error)))
        return false;

    accept(reader, "TIMES");
    if (accept(reader, "DEPENDING")) {
        accept(reader, "ON");

        size_t name = reader->position;
        item->count = data_find(reader->tree, reader->tokens, &name);
        if (!take_word(reader, "the name of the count", &item->count_name, error))
            return false;
    }
    if (token_is_among(peek(reader), "OF IN ASCENDING DESCENDING INDEXED")) {
        while (!at_clause(reader))
            reader->position++;
    }
    return true;
}

static bool read_picture(EntryReader *reader, DataItem *item, Error *error)
{
    long longest = reader->tree->longest;

    accept(reader, "IS");
    if (!take_word(reader, "the picture", &item->picture_text, error))
        return false;
    return data_picture_parse(item->picture_text.text, longest, &item->picture) ||
           fail_token(error, item->picture_text, "a picture repeats a symbol up to %ld times", longest);
}

static void read_value(EntryReader *reader, DataItem *item)
{
    accept(reader, "IS ARE");
    accept(reader, "ALL");
    do
        item->has_literal |= take(reader).kind == TOKEN_LITERAL;
    while (accept(reader, "&") || (item->level == LEVEL_CONDITION && !at_entry_end(reader)));
}

static void read_renames(EntryReader *reader, DataItem *item)
{
    item->renamed = item->last_renamed = data_find(reader->tree, reader->tokens, &reader->position);
    if (accept(reader, "THRU THROUGH"))
        item->last_renamed = data_find(reader->tree, reader->tokens, &reader->position);
    while (!at_entry_end(reader))
        reader->position++;
}

static bool read_clause(EntryReader *reader, DataItem *item, Error *error)
{
    Token word = take(reader);

    if (token_is_among(word, "PIC PICTURE"))
        return read_picture(reader, item, error);
    if (token_is(word, "REDEFINES"))
        return take_word(reader, "the name after REDEFINES", &item->redefines, error);
    if (token_is(word, "OCCURS"))
        return read_occurs(reader, item, error);

    if (token_is_among(word, "VALUE VALUES")) {
        read_value(reader, item);
    } else if (token_is(word, "RENAMES")) {
        read_renames(reader, item);
    } else if (token_is_among(word, "LEADING TRAILING")) {
        item->sign_leads = token_is(word, "LEADING");
        item->sign_is_separate = accept(reader, "SEPARATE");
    } else if (token_is_among(word, "SYNC SYNCHRONIZED")) {
        item->is_synchronized = true;
    } else if (find_usage(word, &item->usage)) {
        item->usage_word = word;
    } else if (!token_is_among(word, idle_words)) {
        fail_token(error, word, "%s does not start a clause", word.text);
        return error_hint(error, "perhaps the entry before it lacks its period");
    }
    return true;
}

bool read_clauses(EntryReader *reader, DataItem *item, Error *error)
{
    bool read = at_clause(reader) || take_word(reader, "the item's name", &item->name, error);

    while (read && !at_entry_end(reader))
        read = read_clause(reader, item, error);
    while (!at_entry_end(reader))
        reader->position++;
    return read;
}
