/* The one funnel for errors. A function that can fail takes an Error last, fills it in and returns false
 * (or NULL); its callers pass that up until one reports it. The fail functions all return false.
 *
 * `code` is the historical message number from base/messages/, or NULL. The text is in lower case, has no
 * closing period, and names the thing and the cause. */
#pragma once

#include "base/card.h"

typedef enum {
    ERROR_JOB,   /* the work cannot be done: a job is cancelled */
    ERROR_INPUT, /* a wrong statement, an unreadable deck, wrong usage */
    ERROR_ABEND, /* a program ended abnormally */
    ERROR_SITE,  /* the host failed us: a full disk, a damaged database */
} ErrorKind;

enum { EXIT_JOB_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_SITE_FAILED = 3 };

typedef struct {
    ErrorKind kind;
    char code[12];
    char abend[8]; /* "S0C7", "U0013" */
    char text[512];
    char hint[256];
    char file[256];    /* empty if the error has no place */
    long line;         /* 0 if unknown */
    int column, width; /* 0 if unknown */
    char source[256];  /* the line itself, if known */
} Error;

typedef enum { READ_OK, READ_END, READ_FAULT } ReadResult;

bool fail(Error *error, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);
bool fail_input(Error *error, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);
bool fail_abend(Error *error, const char *abend, const char *code, const char *format, ...) PRINTF_LIKE(4, 5);
bool fail_site(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* A site error that ends with errno's text. */
bool fail_system(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* An input error at a card, or at a `part` that points into the card's text. */
bool fail_at(Error *error, const Card *card, const char *code, const char *format, ...) PRINTF_LIKE(4, 5);
bool fail_in(Error *error, const Card *card, Bytes part, const char *code, const char *format, ...)
    PRINTF_LIKE(5, 6);
bool fail_list(Error *error, ErrorKind kind, const char *code, const char *format, va_list arguments)
    PRINTF_LIKE(4, 0);

/* These add to an error that is already filled in. They return false too. */
bool error_hint(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* "did you mean ...?", if the spelling found a word. */
bool error_suggest(Error *error, const Spelling *spelling);
/* Puts "prefix: " before the text. */
bool error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
bool error_locate(Error *error, Place place, Bytes source, int column, int width);
/* Gives an error that has no place that of another, which may be NULL. */
bool error_locate_like(Error *error, const Error *other);

/* The Error for a call that must be made even after a failure, such as closing. Only the first failure is
 * reported, since the rest follow from it: `done = thing_close(thing, FIRST_ERROR(done, error)) && done;` */
#define FIRST_ERROR(done, error) ((done) ? (error) : &(Error){0})

int error_exit_status(const Error *error);
