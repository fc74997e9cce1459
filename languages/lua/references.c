#include "languages/lua/references.h"

#include <ctype.h>
#include <string.h>

#include "base/hash_table.h"

/* The length of a long bracket, [[ ... ]] or [==[ ... ]==], that starts the text; else 0. */
static size_t long_bracket_length(Bytes text)
{
    size_t level = 0;

    while (level + 1 < text.length && text.data[level + 1] == '=')
        level++;
    if (!bytes_start_with(text, "[") || !bytes_start_with(bytes_from(text, level + 1), "["))
        return 0;

    for (size_t end = level + 2; end + level + 1 < text.length; end++) {
        if (text.data[end] == ']' && text.data[end + level + 1] == ']' &&
            memcmp(text.data + end + 1, text.data + 1, level) == 0)
            return end + level + 2;
    }
    return text.length;
}

static size_t comment_length(Bytes text)
{
    size_t bracket = long_bracket_length(bytes_from(text, 2));
    return bracket ? bracket + 2 : bytes_split(&text, '\n').length;
}

static size_t string_length(Bytes text)
{
    size_t length = 1;

    while (length < text.length && text.data[length] != text.data[0])
        length += text.data[length] == '\\' ? 2 : 1;
    return length + 1;
}

static bool is_quoted(Bytes text)
{
    return bytes_start_with(text, "\"") || bytes_start_with(text, "'");
}

static size_t token_length(Bytes text)
{
    size_t length = long_bracket_length(text);
    if (length)
        return length;
    if (is_quoted(text))
        return string_length(text);
    if (bytes_start_with(text, ".."))
        return 2;

    while (length < text.length && (isalnum((uint8_t)text.data[length]) || text.data[length] == '_'))
        length++;
    return length ? length : 1;
}

/* Empty at the end. Numbers and operators may come in pieces. */
static Bytes next_token(Bytes *rest)
{
    while (rest->length && (isspace((uint8_t)rest->data[0]) || bytes_start_with(*rest, "--")))
        *rest = bytes_from(*rest, rest->data[0] == '-' ? comment_length(*rest) : 1);

    Bytes token = bytes_slice(*rest, 0, token_length(*rest));
    *rest = bytes_from(*rest, token.length);
    return token;
}

/* `rest` follows the word `require`. Empty unless the whole argument is a quoted string. */
static Bytes required_name(Bytes rest)
{
    Bytes token = next_token(&rest);
    bool parenthesized = bytes_are(token, "(");

    if (parenthesized)
        token = next_token(&rest);
    if (!is_quoted(token) || (parenthesized && !bytes_are(next_token(&rest), ")")))
        return bytes_of("");
    return bytes_slice(token, 1, token.length - 2);
}

static void add_reference(Bytes text, Arena *arena, HashTable *seen, SymbolList *references)
{
    char *name = arena_copy(arena, text.data, text.length);

    text_to_upper(name);
    if (hash_table_find(seen, name))
        return;

    hash_table_set(seen, arena, name, name);
    list_add(references, (Symbol){name, name});
}

void lua_find_references(Bytes code, Arena *arena, SymbolList *references)
{
    HashTable seen = {0};
    bool is_field = false;

    for (Bytes token; (token = next_token(&code)).length;) {
        Bytes name = !is_field && bytes_are(token, "require") ? required_name(code) : bytes_of("");

        if (name.length)
            add_reference(name, arena, &seen, references);
        is_field = bytes_are(token, ".") || bytes_are(token, ":");
    }
}
