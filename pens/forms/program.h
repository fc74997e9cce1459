/* What a program's form tells of itself: its language and its author. */
#pragma once

#include "pens/pens.h"

/* How a translator treats columns 73-80. */
typedef enum {
    NEVER_CODE,
    UNLESS_NUMBERED, /* they are code, unless they hold capitals and digits */
    UNLESS_APART,    /* and unless blanks also stand before those */
} Margin;

typedef struct {
    const char *translator; /* the program that job control runs */
    char sublibrary;        /* of its source books */
    Margin margin;
    const char *names; /* other words for it, and its files' extensions */
    const char *sign;  /* a pattern that only its programs match */
} ProgramLanguage;

/* By a translator's name, a language's or an extension. NULL if jobdeck cannot translate it. */
const ProgramLanguage *language_named(const char *name, Error *error);
/* By the file's extension, else by the filed deck's cards. NULL if neither tells. */
const ProgramLanguage *language_detect(const char *path, const char *deck, Error *error);

typedef struct {
    const char *author, *organisation; /* NULL if they are not given */
} Heading;

/* Reads "C     PAY - AUTHOR, ORGANISATION" from a filed deck's first card. */
Heading heading_read(Pens *pens, const char *deck, const char *program);
