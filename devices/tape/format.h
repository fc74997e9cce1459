/* How blocks and tape marks are laid out in an image. Each format is in a file of its own. */
#pragma once

#include "devices/tape.h"
#include "devices/tape/stretches.h"

/* The drive counts the marks. If a move fails, it also puts the position back. */
typedef struct {
    /* Whether a non-empty image starts as this format does. It may settle the tape's compression. */
    bool (*recognise)(Tape *tape);
    /* `block` is NULL if the data is not wanted. */
    TapeRead (*forward)(Tape *tape, Bytes *block, Error *error);
    TapeRead (*backward)(Tape *tape, Error *error);
    /* Adds to the image's pending bytes. An empty block is a tape mark. */
    void (*write)(Tape *tape, Bytes block);
} TapeFormat;

struct Tape {
    TapeImage image;
    const TapeFormat *format;
    TapeOptions options;
    TapePosition position;
    TapeStretches translated;
    const char *user;
    Buffer joined;    /* the chunks of one block */
    Buffer converted; /* a block after expansion or compression */
};

extern const TapeFormat aws_format, simh_format;
