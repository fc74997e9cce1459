/* A stream of cards from a deck, a tape, a file or a member. A card can be put back, and other cards can be
 * inserted ahead of the rest. A CardStream starts as {0}, which is empty. */
#pragma once

#include "datasets/record_file.h"
#include "devices/card_reader.h"
#include "devices/tape.h"

typedef struct {
    struct CardSource *top;
    int depth; /* sources not yet used up */
    bool holding;
    Card held;
    long count; /* cards taken */

    /* Sees each card once, as it first comes; may be NULL. */
    void (*watch)(void *watcher, const Card *card);
    void *watcher;
} CardStream;

/* Each of these inserts a source ahead of what is left. A `name` must outlive the cards' places. */
void card_stream_insert_reader(CardStream *stream, CardReader *reader); /* which stays the caller's */
void card_stream_insert_file(CardStream *stream, RecordFile *file, Arena *names); /* takes over the file */
void card_stream_insert_text(CardStream *stream, Bytes cards, const char *name);  /* 80-byte cards, copied */
/* 80-byte cards that stay the caller's, and the place of the first. */
void card_stream_insert_borrowed(CardStream *stream, Bytes cards, Place first);
/* For cards that were read ahead; the watcher has seen them. */
void card_stream_insert_cards(CardStream *stream, const Card *cards, size_t count);
/* Reads from where the tape stands up to a tape mark, passing over header labels or a leading tape mark.
 * A block may hold any number of 80-byte or 81-byte records. */
void card_stream_insert_tape(CardStream *stream, Tape *tape, const CodePage *page, const char *name);

/* After an input error, *card holds what could be read, and the stream goes on. */
ReadResult card_stream_read(CardStream *stream, Card *card, Error *error);
/* The form of the card that was just read, until the next is. Only a file has cards that are not whole. */
const Form *card_stream_form(const CardStream *stream, const Card *card);
void card_stream_put_back(CardStream *stream, const Card *card);
/* Drops the sources above the given depth, and a card put back. Depth 0 frees the stream. */
void card_stream_drop(CardStream *stream, int depth);
