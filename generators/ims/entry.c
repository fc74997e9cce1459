#include "generators/ims/entry.h"

#include <string.h>

#include "devices/disk.h"

#include "base/names.h"

enum { LONGEST_NAME = 8, LONGEST_NODE = 35, MOST_STORAGE = 16384, LONGEST_VALUE = 64 };

static void report(const ImsEntry *entry, Bytes part, Error *error)
{
    locate_in_statement(error, &entry->statement, part);
    diagnose(entry->diagnostics, SEVERITY_ERROR, error);
}

void entry_report(const ImsEntry *entry, Bytes part, const char *format, ...)
{
    Error error;

    va_list arguments;
    va_start(arguments, format);
    fail_list(&error, ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    report(entry, part, &error);
}

static bool is_made_of(Bytes text, const char *characters, long shortest, long longest)
{
    for (size_t i = 0; i < text.length; i++) {
        if (!text.data[i] || !strchr(characters, text.data[i]))
            return false;
    }
    return (long)text.length >= shortest && (long)text.length <= longest;
}

static bool is_symbol(Bytes text, long longest)
{
    return name_is_valid(text, longest);
}

static bool is_qualifier(Bytes text)
{
    bool sound = text.length <= LONGEST_NODE && text.data[text.length - 1] != '.';

    while (sound && text.length)
        sound = is_symbol(bytes_split(&text, '.'), LONGEST_NAME);
    return sound;
}

static bool is_disk(Bytes text)
{
    char name[LONGEST_NAME + 1];
    return bytes_to_text(text, name, sizeof name) && disk_type_find(name);
}

static bool is_storage(Bytes text)
{
    long size;
    return text.data[text.length - 1] == 'K' &&
           bytes_to_number(bytes_slice(text, 0, text.length - 1), 10, MOST_STORAGE, &size) && size;
}

/* Drops the quotes around a text, and makes doubled quotes and ampersands single. */
static json_t *parse_text(const ImsEntry *entry, Bytes text, long longest)
{
    bool quoted = bytes_start_with(text, "'");
    Bytes inside = quoted ? bytes_slice(text, 1, text.length - 2) : text;
    Buffer utf8 = {0};
    long length = 0;

    for (size_t i = 0; i < inside.length; i++, length++) {
        code_page_to_printable(entry->diagnostics->alphabet->page, bytes_slice(inside, i, 1), &utf8);
        i += quoted &&
             (bytes_start_with(bytes_from(inside, i), "''") || bytes_start_with(bytes_from(inside, i), "&&"));
    }

    bool closed = !quoted || text.data[text.length - 1] == '\'';
    json_t *value = closed && length <= longest ? json_string(buffer_text(&utf8)) : NULL;
    buffer_free(&utf8);
    return value;
}

static bool is_sound(const MacroPart *part, Bytes text)
{
    switch (part->takes) {
    case TAKES_WORD:
        return bytes_among(text, part->words);
    case TAKES_SYMBOL:
        return is_symbol(text, part->highest);
    case TAKES_CODE:
        return is_made_of(text, NAME_CHARACTERS, 1, part->highest);
    case TAKES_ADDRESS:
        return is_made_of(text, "0123456789ABCDEF", part->lowest, part->highest);
    case TAKES_DISK:
        return is_disk(text);
    case TAKES_STORAGE:
        return is_storage(text);
    default:
        return is_qualifier(text);
    }
}

/* NULL if the part does not take this text, which is not empty. */
static json_t *parse_value(const ImsEntry *entry, const MacroPart *part, Bytes text)
{
    long number;

    if (part->takes == TAKES_TEXT)
        return parse_text(entry, text, part->highest);
    if (part->takes != TAKES_NUMBER)
        return is_sound(part, text) ? json_stringn(text.data, text.length) : NULL;
    return bytes_to_number(text, 10, part->highest, &number) && number >= part->lowest ? json_integer(number)
                                                                                       : NULL;
}

static void describe(const MacroPart *part, Buffer *text)
{
    static const char *const fixed[] = {
        [TAKES_DISK] = "a disk type, such as 2314 or 3330",
        [TAKES_STORAGE] = "a size, such as 52K",
        [TAKES_QUALIFIER] = "the start of a data set's name, of up to 35 characters",
    };

    buffer_add_text(text, text->length ? "; or " : "");
    if (part->takes == TAKES_NUMBER)
        buffer_format(text, "a number from %ld to %ld", part->lowest, part->highest);
    else if (part->takes == TAKES_WORD)
        buffer_format(text, "%s%s", strchr(part->words, ' ') ? "one of " : "", part->words);
    else if (part->takes == TAKES_ADDRESS && part->lowest == part->highest)
        buffer_format(text, "%ld hexadecimal digits", part->lowest);
    else if (part->takes == TAKES_ADDRESS)
        buffer_format(text, "%ld to %ld hexadecimal digits", part->lowest, part->highest);
    else if (part->takes == TAKES_TEXT)
        buffer_format(text, "up to %ld characters", part->highest);
    else if (part->takes == TAKES_SYMBOL || part->takes == TAKES_CODE)
        buffer_format(text, "up to %ld letters and digits%s", part->highest,
                      part->takes == TAKES_SYMBOL ? ", a letter first" : "");
    else
        buffer_add_text(text, fixed[part->takes]);
}

static void keep_value(ImsEntry *entry, const MacroPart *part, Bytes item, json_t *value)
{
    if (part->position == EVERY_POSITION)
        list_add(&entry->names, item);
    else if (json_object_get(entry->values, part->key))
        entry_report(entry, item, "%.*s repeats or contradicts an earlier value", SHOW(item));
    json_object_set_new(entry->values, part->key, value);
}

static void read_item(ImsEntry *entry, Bytes keyword, Bytes item, int position)
{
    Buffer wanted = {0};
    json_t *value = NULL;
    const MacroPart *part = macros[entry->kind].parts;

    for (; part->keyword; part++) {
        if (!bytes_are(keyword, part->keyword) || (part->position > 0 && part->position != position))
            continue;
        if (part->takes == TAKES_ANYTHING || (value = parse_value(entry, part, item)))
            break;
        describe(part, &wanted);
    }

    Bytes owner = keyword.length ? keyword : entry->statement.operation;
    if (value)
        keep_value(entry, part, item, value);
    else if (!part->keyword && wanted.length)
        entry_report(entry, item, "%.*s takes %s, not %.*s", SHOW(owner), wanted.data, SHOW(item));
    else if (!part->keyword)
        entry_report(entry, item, "%.*s takes no %s", SHOW(owner),
                     keyword.length ? "more values" : "positional operand");
    buffer_free(&wanted);
}

/* Takes KEYWORD= off the front of an operand. It is empty for a positional one. */
static Bytes take_keyword(Bytes *operand)
{
    Bytes rest = *operand, keyword = bytes_split(&rest, '=');
    if (keyword.length == operand->length || !is_made_of(keyword, NAME_CHARACTERS, 1, LONGEST_VALUE))
        return bytes_slice(*operand, 0, 0);

    *operand = rest;
    return keyword;
}

static bool check_keyword(const ImsEntry *entry, Bytes keyword)
{
    const Macro *macro = &macros[entry->kind];
    Spelling spelling = {.word = keyword};
    Error error;

    for (const MacroPart *part = macro->parts; part->keyword; part++) {
        if (bytes_are(keyword, part->keyword))
            return true;
        spelling_offer(&spelling, part->keyword);
    }
    fail_input(&error, NULL, "%s has no keyword %.*s", macro->name, SHOW(keyword));
    error_suggest(&error, &spelling);
    report(entry, keyword, &error);
    return false;
}

static Bytes find_operand(const ImsEntry *entry, Bytes keyword)
{
    for (Bytes rest = entry->statement.operands; rest.length;) {
        Bytes operand = bytes_split_list(&rest, ','), value = operand;
        if (bytes_equal(take_keyword(&value), keyword))
            return operand;
    }
    return entry->statement.operation;
}

static void read_operand(ImsEntry *entry, Bytes operand)
{
    Bytes keyword = take_keyword(&operand);

    if (keyword.length && !check_keyword(entry, keyword))
        return;
    if (keyword.length && find_operand(entry, keyword).data != keyword.data) {
        entry_report(entry, keyword, "%.*s is given twice", SHOW(keyword));
        return;
    }

    if (bytes_start_with(operand, "(") && operand.data[operand.length - 1] == ')')
        operand = bytes_slice(operand, 1, operand.length - 2);
    for (int position = 1; operand.length; position++) {
        Bytes item = bytes_split_list(&operand, ',');
        if (item.length)
            read_item(entry, keyword, item, position);
    }
}

void entry_read_operands(ImsEntry *entry)
{
    const Macro *macro = &macros[entry->kind];
    long earlier_errors = entry->diagnostics->errors;

    entry->values = json_object();
    for (Bytes rest = entry->statement.operands; rest.length && !entry->statement.damaged;)
        read_operand(entry, bytes_split_list(&rest, ','));
    entry->faulty = entry->statement.damaged || entry->diagnostics->errors > earlier_errors;

    for (const MacroPart *part = macro->parts; part->keyword; part++) {
        if (part->fallback)
            entry_default(entry, part->key, parse_value(entry, part, bytes_of(part->fallback)));
        if (part->required && !entry->faulty && !entry_has(entry, part->key)) {
            entry_report(entry, entry->statement.operation, "%s needs %s%s", macro->name, part->keyword,
                         part->keyword[0] ? "=" : "a name");
            entry->faulty = true;
        }
    }
}

void entry_free(ImsEntry *entry)
{
    json_decref(entry->values);
    list_free(&entry->names);
}

static const json_t *find_value(const ImsEntry *entry, const char *key)
{
    const json_t *value = NULL;

    for (; entry && !value; entry = entry->parent)
        value = json_object_get(entry->values, key);
    return value;
}

const char *entry_text(const ImsEntry *entry, const char *key)
{
    const char *text = json_string_value(find_value(entry, key));
    return text ? text : "";
}

long entry_number(const ImsEntry *entry, const char *key)
{
    return json_integer_value(find_value(entry, key));
}

bool entry_has(const ImsEntry *entry, const char *key)
{
    return find_value(entry, key);
}

void entry_default(ImsEntry *entry, const char *key, json_t *value)
{
    if (json_object_get(entry->values, key))
        json_decref(value);
    else
        json_object_set_new(entry->values, key, value);
}

Bytes entry_operand(const ImsEntry *entry, const char *keyword)
{
    return find_operand(entry, bytes_of(keyword));
}

long entry_line(const ImsEntry *entry)
{
    return entry->statement.origins[0].card->place.line;
}
