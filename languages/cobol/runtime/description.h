/* What the front pass and the run time agree on: the suffix of names, and a file's description, which travels
 * as the literal of its ASSIGN clause. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "supervisor/native/runtime/jobdeck.h"

/* Ends each name that an old program declares. */
#define COBOL_NAME_SUFFIX "_OWN"

static inline void drop_name_suffixes(char *message)
{
    for (char *suffix; (suffix = strstr(message, COBOL_NAME_SUFFIX));) {
        const char *rest = suffix + strlen(COBOL_NAME_SUFFIX);
        memmove(suffix, rest, strlen(rest) + 1);
    }
}

enum { DESCRIPTION_SIZE = 96, MODE_UNSTATED = '-' };

/* In a program of the first release, which has no layouts, the description is followed by its keys. Each has
 * this mark and then the lengths of its runs of characters and of other bytes, in turn: "| 4 3| 0 8". */
enum { KEY_MARK = '|' };

typedef enum {
    CONTROL_NONE,
    CONTROL_IN_RECORD, /* carriage control takes the place of the record's first byte */
    CONTROL_ADDED,
} Control;

/* The letter in an old system name, unless it is S. A direct file's tracks are named by their actual or their
 * relative addresses, and its records are replaced by WRITE or by REWRITE. */
enum {
    OLD_INDEXED = 'I',
    OLD_ACTUAL = 'A',
    OLD_ACTUAL_REWRITTEN = 'U',
    OLD_RELATIVE = 'D',
    OLD_RELATIVE_REWRITTEN = 'W',
};

enum { SEARCH_USUAL, SEARCH_TRACK, SEARCH_CYLINDER };

enum { OVERFLOW_UNSTATED = -1 };

typedef struct {
    char name[9];
    char unit[7]; /* "-" if there is none */
    char mode;    /* F, V, U, S or MODE_UNSTATED */
    int block_records, block_bytes;
    int labels;                              /* a JobdeckLabels */
    int control;                             /* a Control */
    int stays;                               /* the program closes it WITH NO REWIND */
    int organization;                        /* one of the letters above, or 0 */
    int entry_sequenced;                     /* the system name asks, with AS, for such a VSAM file */
    int overflow_tracks, search, is_cobol_d; /* for a file that has an `organization` */
} FileDescription;

static inline void description_to_text(const FileDescription *file, char text[DESCRIPTION_SIZE])
{
    snprintf(text, DESCRIPTION_SIZE, "%s %s %c %d %d %d %d %d %d %d %d %d %d", file->name, file->unit,
             file->mode, file->block_records, file->block_bytes, file->labels, file->control, file->stays,
             file->organization, file->entry_sequenced, file->overflow_tracks, file->search,
             file->is_cobol_d);
}

static inline bool description_from_text(const char *text, FileDescription *file)
{
    enum { FIELDS = 13 };

    return sscanf(text, "%8s %6s %c %d %d %d %d %d %d %d %d %d %d", file->name, file->unit, &file->mode,
                  &file->block_records, &file->block_bytes, &file->labels, &file->control, &file->stays,
                  &file->organization, &file->entry_sequenced, &file->overflow_tracks, &file->search,
                  &file->is_cobol_d) == FIELDS;
}
