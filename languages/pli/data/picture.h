/* PICTURE data: numbers and characters held as they would be printed. */
#pragma once

#include "languages/pli/data/digits.h"

/* Makes a type from a picture as it was written. Returns what is wrong with it, or NULL. */
const char *picture_parse(Arena *arena, const char *written, PliType *type);

/* Adds a number as the picture shows it. False if high digits or a minus sign were lost. */
bool picture_edit(PliType type, const Digits *number, Buffer *text);

/* On failure these set `bad` to the offset of the character at fault. */
bool picture_value(PliType type, Bytes text, Digits *number, size_t *bad);
bool picture_accepts(PliType type, Bytes characters, size_t *bad);
