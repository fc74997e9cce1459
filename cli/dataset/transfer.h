/* Records between host files and data sets, as the options of import and export describe them. */
#pragma once

#include "admin/transfer/lines.h"
#include "admin/transfer/target.h"
#include "base/command.h"
#include "languages/cobol/copybook/copybook.h"

/* clang-format off */
#define FORMAT_OPTIONS                                                                                       \
    {"recfm", "FORMAT", "F, FB, V, VB, U and the like; else the data set's own, or FB"},                     \
    {"lrecl", "N", "the record length, which for V counts 4 more bytes; else the data set's own, or 80"},    \
    {"blksize", "N", "the block size; else the best for the disk"}

#define FORM_OPTIONS                                                                                         \
    {"binary", NULL, "the file holds records, whose bytes are not changed"},                                 \
    {"ebcdic", NULL, "the file holds EBCDIC records that are all text"},                                     \
    {"copybook", "FILE", "the file holds EBCDIC records that this COBOL copybook describes"},                \
    {"layout", "ITEM[:FIELD=VALUE]", "which of the copybook's redefinitions a record holds"},                \
    {"code-page", "NAME", "037, 1047, 273, 500, 870, DKOI or 1025"}

/* clang-format on */

typedef enum { FORM_TEXT, FORM_BINARY, FORM_EBCDIC } FileForm;

typedef struct {
    Site *site;
    FileForm form;
    RecordFormat format; /* as far as it is stated */
    DeckOptions text;
    Copybook *copybook; /* may be NULL */
    Conversion conversion;
    Buffer record;

    /* What the last transfer did. */
    Target target;
    long count;
} Transfer;

/* The invocation's site must be open. Call transfer_close even if this fails. */
bool transfer_open(Transfer *transfer, Invocation *invocation, Error *error);
void transfer_close(Transfer *transfer);

/* Makes the data set if need be, and replaces its records; a failure leaves it as it was. The caller locks
 * the name. A NULL path only catalogs a data set that is missing. */
bool transfer_import(Transfer *transfer, const char *path, const char *name, Error *error);
/* The path "-" is standard output. */
bool transfer_export(Transfer *transfer, const char *name, const char *path, Error *error);

/* For import.c and export.c. */

/* Converts to or from EBCDIC. The first record that looks wrong gets a warning. */
bool transfer_convert(Transfer *transfer, const char *source, Bytes *record, Error *error);
/* Fails if the copybook cannot describe records of this format. */
bool transfer_check_length(const Transfer *transfer, RecordFormat format, Error *error);
