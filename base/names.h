/* The characters of a name, as job control, the assembler and the libraries know them. */
#pragma once

#include "base/text.h"

#define NATIONAL_CHARACTERS "$#@"
#define NAME_LETTERS        "ABCDEFGHIJKLMNOPQRSTUVWXYZ" NATIONAL_CHARACTERS
#define NAME_CHARACTERS     NAME_LETTERS "0123456789"

/* A capital or a national character, with which a name may start. */
static inline bool name_may_start_with(int character)
{
    return (character >= 'A' && character <= 'Z') || character == '$' || character == '#' || character == '@';
}

/* One of those, or a digit. */
static inline bool name_may_hold(int character)
{
    return name_may_start_with(character) || (character >= '0' && character <= '9');
}

/* How many of the first bytes a name may hold. */
size_t name_span(Bytes text);
/* From one to `longest` such characters, of which the first is no digit. */
bool name_is_valid(Bytes text, size_t longest);
