/* The options of the commands that move records in and out. */
#pragma once

#include "admin/transfer/transfer.h"
#include "base/code_page_names.h"
#include "base/command.h"

/* clang-format off */
#define FORMAT_OPTIONS                                                                                       \
    {"recfm", "FORMAT", "F, FB, V, VB, U and the like; else the data set's own, or FB"},                     \
    {"lrecl", "N", "the record length, which for V counts 4 more bytes; else the data set's own, or 80"},    \
    {"blksize", "N", "the block size; else the best for the disk"}

#define LAYOUT_OPTIONS                                                                                       \
    {"copybook", "FILE", "a COBOL copybook that describes the records"},                                     \
    {"layout", "ITEM[:FIELD=VALUE]", "which of the copybook's redefinitions a record holds"},                \
    {"layout-text", "TEXT", "a layout in place of a copybook, as in 'NAME text 10, PRICE packed 5'"}

#define CONTENT_OPTIONS                                                                                      \
    {"ebcdic", NULL, "the file holds the mainframe's bytes; a copybook or a layout implies this"},           \
    {"binary", NULL, "the file holds records as programs here see them"},                                    \
    {"bdw", NULL, "the variable records are in blocks, each with its block descriptor"},                     \
    LAYOUT_OPTIONS,                                                                                          \
    {"code-page", "NAME", CODE_PAGE_NAMES}

/* clang-format on */

/* Opens the site, and a transfer as the options ask. Call transfer_close even if this fails. */
bool open_transfer(Invocation *invocation, SiteUse use, Transfer *transfer, Error *error);
