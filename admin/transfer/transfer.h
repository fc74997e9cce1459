/* Records between host files and data sets, for the command line, project files and the service. Nothing here
 * prints: warnings go to the Diagnostics. A caller ends its work with sharing_end. */
#pragma once

#include "admin/transfer/conversion.h"
#include "admin/transfer/framing.h"
#include "admin/transfer/layout_check.h"
#include "admin/transfer/target.h"
#include "devices/card_reader.h"

typedef LIST(const char *) TextList;

/* The options as a person writes them (docs/datasets.md). One that is left out is NULL or false. */
typedef struct {
    const char *recfm, *lrecl, *blksize;
    const char *encoding, *code_page, *tabs;
    bool binary, ebcdic, bdw, no_bdw;
    const char *copybook, *layout_text;
    TextList rules;
} TransferOptions;

/* What the host's side holds. */
typedef enum {
    TRANSFER_LINES,
    TRANSFER_BYTES, /* records as a program sees them */
    TRANSFER_IMAGE,
} TransferContent;

/* Hints for errors, in the terms of whoever asks for the transfer. */
typedef struct {
    const char *not_lines, *long_line, *not_text, *has_blocks, *has_descriptors, *no_image;
} TransferHints;

typedef struct {
    Site *site;
    const TransferHints *hints;
    TransferContent content;
    Framing framing;
    bool may_look_blocked; /* the user has said that there are no block descriptors */
    RecordFormat format;   /* as far as it is stated */
    DeckOptions text;

    FormSet forms;
    const Form *form; /* of the copybook or the layout's text; NULL if there is neither */
    bool has_copybook;

    /* What the last transfer did. */
    Target target;
    long count;
} Transfer;

/* `diagnostics` may be NULL. Call transfer_close even if this fails. */
bool transfer_open(Transfer *transfer, Site *site, const TransferOptions *options, Diagnostics *diagnostics,
                   Error *error);
void transfer_close(Transfer *transfer);
/* Fails if the copybook or layout cannot describe records of this format. */
bool transfer_check_length(const Transfer *transfer, RecordFormat format, Error *error);
/* The value of --tabs, which may be NULL, as base/tabs.h has it. */
bool read_tab_width(const char *given, int *width, Error *error);

/* Makes the data set if need be, and replaces its records; a failure leaves it as it was. The path "-" is
 * standard input, and a NULL one only catalogs a data set that is missing. */
bool transfer_import(Transfer *transfer, const char *path, const char *name, Error *error);
/* Replaces the records of `transfer->target`, which exists and keeps its format. `source` is for messages. */
bool transfer_import_bytes(Transfer *transfer, Bytes bytes, const char *source, Error *error);

/* Opens the data set of this name, as `transfer->target`, for an export. */
RecordFile *transfer_open_source(Transfer *transfer, const char *name, Error *error);
/* Sends all its records. A record whose image would be a guess is an input error. */
bool transfer_export(Transfer *transfer, RecordFile *input, Sink *sink, Error *error);

/* The same a record at a time, for a caller that chooses among them. */
typedef struct {
    Transfer *transfer;
    RecordFile *input;
    const CodePage *page;
    FrameWriter writer;
    RecordConverter converter;
    LayoutCheck check;
} Export;

/* Call export_finish even if this fails. */
bool export_start(Export *export, Transfer *transfer, RecordFile *input, Sink *sink, Error *error);
/* Takes the record that was last read from the input. */
bool export_record(Export *export, Bytes record, Error *error);
/* Sends the rest if all was `done`, and returns whether it still is. */
bool export_finish(Export *export, bool done, Error *error);
