/* Runs of bytes, borrowed (Bytes) or owned (Buffer), and the small things done to text everywhere. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"

typedef struct {
    const char *data;
    size_t length;
} Bytes;

/* For printf: `printf("%.*s", SHOW(bytes))`. */
#define SHOW(bytes) (int)(bytes).length, (bytes).data

Bytes bytes_of(const char *text);
/* The part that exists of the given range, which counts from 0. */
Bytes bytes_slice(Bytes bytes, size_t start, size_t length);
Bytes bytes_from(Bytes bytes, size_t start);
Bytes bytes_trim_end(Bytes bytes);
Bytes bytes_trim(Bytes bytes);
bool bytes_equal(Bytes first, Bytes second);
bool bytes_are(Bytes bytes, const char *text);
bool bytes_start_with(Bytes bytes, const char *prefix);
bool bytes_are_blank(Bytes bytes);
/* Whether they are one of some words, which blanks separate, in either case. */
bool bytes_among(Bytes bytes, const char *words);
/* The same, where case matters. */
bool bytes_among_exactly(Bytes bytes, const char *words);
/* Takes the next run of non-blanks off the front of `rest`; it is empty at the end. */
Bytes bytes_next_word(Bytes *rest);
/* Takes all before the next separator, and the separator, off the front of `rest`. */
Bytes bytes_split(Bytes *rest, char separator);
/* The same, but a separator within parentheses or apostrophes does not count. */
Bytes bytes_split_list(Bytes *rest, char separator);
/* The unsigned number that up to 8 bytes hold, the highest first. */
uint64_t bytes_big_endian(Bytes bytes);
/* Stores the low bytes of a number in the same way. */
void bytes_put_big_endian(uint64_t number, void *field, size_t length);
/* False unless the bytes are all digits of the base, at least one, and the number is at most `highest`. */
bool bytes_to_number(Bytes bytes, int base, long highest, long *number);
/* Copies as a C string. False if it had to be cut to fit. */
bool bytes_to_text(Bytes bytes, char *text, size_t size);
/* Fills a field of fixed width, padding with blanks or cutting. */
void bytes_to_field(Bytes bytes, char *field, size_t width);

/* Sets a char array from a C string, cutting it to fit. */
#define SET_TEXT(array, text) ((void)bytes_to_text(bytes_of(text), array, sizeof(array)))

bool text_equal(const char *first, const char *second);
/* Unlike strchr, it does not find the zero byte. */
bool character_among(int character, const char *characters);
/* Folds the letters a to z, whatever the locale. */
void text_to_upper(char *text);

/* Finds the known word that a wrong one was meant to be. Start with {.word = wrong}, and offer each known
 * word; `best` stays NULL if none is close. */
typedef struct {
    Bytes word;
    const char *best;
    size_t distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *known);

/* A Buffer starts as {0}. Once anything is added, a zero byte follows its data. */
typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

/* Lengthens the buffer, and returns the new part for the caller to fill. */
char *buffer_extend(Buffer *buffer, size_t length) __attribute__((returns_nonnull));
void buffer_add(Buffer *buffer, Bytes bytes);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_add_byte(Buffer *buffer, char byte);
/* Two capital hexadecimal digits for each byte. */
void buffer_add_hex(Buffer *buffer, Bytes bytes);
void buffer_repeat(Buffer *buffer, char byte, size_t count);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void buffer_truncate(Buffer *buffer, size_t length);
Bytes buffer_bytes(const Buffer *buffer);
const char *buffer_text(const Buffer *buffer);
void buffer_free(Buffer *buffer);
