#include "languages/fortran/runtime/hollerith.h"

#include <stdio.h>
#include <string.h>

#include "languages/fortran/runtime/forms.h"

enum { LONGEST_WORD = sizeof(double), MOST_CONVERTED = 1 << 21 };

/* A key is a type and then an item's bytes. */
typedef struct {
    char bytes[1 + LONGEST_WORD];
    size_t length;
} WordKey;

typedef struct {
    char text[LONGEST_WORD];
    bool is_ambiguous; /* another text gave the same number */
} Converted;

static struct {
    Arena arena;
    HashTable read;               /* by A formats */
    HashTable by_number, by_text; /* what was converted */
    long converted_count;
} words;

static WordKey key_of(ListItem item, const char *bytes)
{
    WordKey key = {{(char)item.type}, 1 + item.size};

    memcpy(key.bytes + 1, bytes, item.size);
    return key;
}

static void *find(const HashTable *table, WordKey key)
{
    return hash_table_get(table, (Bytes){key.bytes, key.length});
}

static void keep(HashTable *table, WordKey key, void *value)
{
    hash_table_put(table, &words.arena, (Bytes){arena_copy(&words.arena, key.bytes, key.length), key.length},
                   value);
}

static bool is_word(ListItem item)
{
    return item.type != TYPE_CHARACTER && item.size <= LONGEST_WORD;
}

bool hollerith_may_be(Bytes bytes)
{
    return !looks_binary(jobdeck_code_page(NULL), bytes);
}

/* Few words start as a constant does, and those answers are kept, because a search for a mark is slow. */
static bool starts_a_constant(const unsigned char *word)
{
    static enum { NOT_ASKED, DOES, DOES_NOT } __attribute__((packed)) answers[1 << 16];

    size_t start = word[0] << 8 | word[1];
    char name[sizeof MARK_TEXT "4142_"];

    if (answers[start] == NOT_ASKED) {
        snprintf(name, sizeof name, MARK_TEXT "%02x%02x_", word[0], word[1]);
        answers[start] = program_has_symbol(name) ? DOES : DOES_NOT;
    }
    return answers[start] == DOES;
}

/* The translator has marked each word of the constants, padded with blanks. */
static bool is_constant(ListItem item)
{
    for (size_t at = 0; at < item.size; at += TEXT_WORD_LENGTH) {
        unsigned char word[] = "    ";
        char name[sizeof MARK_TEXT "41424344_"];

        memcpy(word, item.data + at, item.size < TEXT_WORD_LENGTH ? item.size : TEXT_WORD_LENGTH);
        if (at && text_equal((char *)word, "    "))
            continue;
        if (!starts_a_constant(word))
            return false;

        snprintf(name, sizeof name, MARK_TEXT "%02x%02x%02x%02x_", word[0], word[1], word[2], word[3]);
        if (!program_has_symbol(name))
            return false;
    }
    return true;
}

static bool ends_in_blanks(ListItem item, size_t count)
{
    return item.size >= TEXT_WORD_LENGTH &&
           bytes_trim_end((Bytes){item.data, item.size}).length + count <= item.size;
}

bool hollerith_is_known(ListItem item)
{
    if (!is_word(item) || !hollerith_may_be((Bytes){item.data, item.size}))
        return false;
    if (item.type == TYPE_LOGICAL || (item.type == TYPE_INTEGER && ends_in_blanks(item, item.size - 1)))
        return true;
    return find(&words.read, key_of(item, item.data)) || (item.size > 1 && is_constant(item));
}

/* The host has a number's high bytes last, so two blanks there make one that no program computes. */
bool hollerith_is_held(ListItem item)
{
    return hollerith_is_known(item) ||
           (ends_in_blanks(item, 2) && hollerith_may_be((Bytes){item.data, item.size}));
}

/* Text that came earlier as a number would not compare equal to this. */
void hollerith_note_read(const FortranTransfer *transfer, ListItem item)
{
    if (!is_word(item) || find(&words.read, key_of(item, item.data)))
        return;

    keep(&words.read, key_of(item, item.data), &words);
    if (find(&words.by_text, key_of(item, item.data)))
        transfer_doubt(transfer, (Doubt){DOUBT_HIDDEN, transfer->column, item.size});
}

void hollerith_note_converted(ListItem item, const char *text)
{
    if (!hollerith_may_be((Bytes){text, item.size}) || find(&words.by_text, key_of(item, text)) ||
        ++words.converted_count > MOST_CONVERTED)
        return;

    Converted *converted = arena_allocate(&words.arena, sizeof *converted);
    memcpy(converted->text, text, item.size);
    converted->is_ambiguous = find(&words.by_number, key_of(item, item.data));
    keep(&words.by_number, key_of(item, item.data), converted);
    keep(&words.by_text, key_of(item, text), converted);
}

ListItem hollerith_to_show(const FortranTransfer *transfer, ListItem item)
{
    if (!words.converted_count || !is_word(item) || hollerith_is_held(item))
        return item;

    Converted *converted = find(&words.by_number, key_of(item, item.data));
    if (converted ? converted->is_ambiguous : words.converted_count > MOST_CONVERTED)
        transfer_doubt(transfer, (Doubt){DOUBT_HIDDEN, transfer->column, item.size});
    item.data = converted ? converted->text : item.data;
    return item;
}
