/* Answers a request about a text of any length, in memory that does not grow with it. The request asks either
 * for `count` lines `from` one that counts from 1, or to `find` the lines that hold some words. */
#pragma once

#include "base/pattern.h"
#include "server/route.h"

enum { UNCOUNTED = -1 };

typedef struct {
    Sink sink; /* takes UTF-8, cut up in any way. It fails once the window is full, so that no more is read */
    long from, count, total;
    Pattern *sought;

    json_t *taken; /* the lines, or the numbers of those that match */
    bool full;
    long lines;     /* passed so far */
    long page, row; /* at `from`: the page, and how many of its lines came before */
    Buffer partial;
} LineWindow;

/* `total` is how many lines the text has. If it is UNCOUNTED, the sink takes the whole text and counts them.
 * If this succeeds, call line_window_answer. */
bool line_window_open(LineWindow *window, Request *request, long total, Error *error);
/* `sent` is the result of writing to the sink. */
bool line_window_answer(LineWindow *window, Request *request, bool sent);
