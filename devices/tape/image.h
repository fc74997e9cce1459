/* The host file under a tape: buffered reads anywhere, and buffered writes at the end. Readers share the
 * file, and the first write needs it alone. */
#pragma once

#include "base/error.h"

typedef struct {
    char *path;
    int descriptor; /* -1 until a missing file is made */
    bool protected, claimed, unsynced;
    bool has_note;  /* see stretches.h */
    long stored;    /* bytes in the host file */
    Buffer pending; /* those that follow them */
    Buffer window;
    long window_start;
} TapeImage;

/* Close the image even if opening it fails. */
bool image_open(TapeImage *image, const char *path, bool read_only, Error *error);
/* Opens a plain file for a look at its start, whoever else has it open. */
bool image_inspect(TapeImage *image, const char *path);
bool image_close(TapeImage *image, Error *error);

long image_size(const TapeImage *image);
/* The bytes stay valid until the next call. Reading past the end means that the image was cut short. */
const uint8_t *image_read(TapeImage *image, long offset, size_t length, Error *error);
bool fail_damaged(Error *error, const TapeImage *image, long offset, const char *cause);

/* Makes the image end at `offset`, ready for one whole block to be added to `pending`. */
bool image_end_at(TapeImage *image, long offset, Error *error);
/* If this fails, the host file still ends with a whole block. */
bool image_flush(TapeImage *image, Error *error);
