/* Data description entries as a tree, with the sizes and offsets that IBM's compilers give them. Copybooks
 * and programs are both read by this.
 *
 * Reading goes on after a fault. The tree keeps the first, and marks the area that has it. */
#pragma once

#include "base/hash_table.h"
#include "languages/cobol/data/picture.h"
#include "languages/cobol/front/token.h"

enum { LEVEL_RENAMES = 66, LEVEL_ALONE = 77, LEVEL_CONDITION = 88 };

typedef enum {
    USAGE_DISPLAY,
    USAGE_PACKED,
    USAGE_BINARY,
    USAGE_NATIONAL,
    USAGE_NATIVE,
    USAGE_SHORT_FLOAT,
    USAGE_LONG_FLOAT,
    USAGE_INDEX,
    USAGE_POINTER,
} DataUsage;

typedef struct DataItem DataItem;

/* The bytes of a record, and of all that redefine it or belong to its file. */
typedef struct DataArea {
    size_t number;
    DataItem *records;               /* the first; the others are its alternatives */
    const char *file;                /* may be NULL */
    const struct DataArea *namesake; /* the last one before it whose file has that name */
    size_t program;
    bool is_foreign; /* it is in the linkage section, or EXTERNAL */
    bool is_global, is_faulty;
} DataArea;

struct DataItem {
    Token name; /* FILLER, at the level number, if it has none */
    long level;
    size_t number;                 /* in the tree's list */
    size_t first_token, end_token; /* its level number and its period */

    DataArea *area;
    DataItem *parent; /* an item of level 66 or 88 has one, and is not among its parts */
    DataItem *parts, *last_part, *next;
    DataItem *alternative; /* the next item that shares these bytes */
    DataItem *namesake;    /* the last one before it with its name */

    DataUsage usage;
    DataPicture picture;
    Token usage_word, picture_text, redefines, count_name; /* a text is NULL if it is not given */
    bool sign_leads, sign_is_separate, is_synchronized;
    bool has_literal;      /* as its VALUE */
    long occurs;           /* the most; 1 if it is no table */
    const DataItem *count; /* of OCCURS DEPENDING ON; NULL also if it is not in the tree */
    const DataItem *renamed, *last_renamed;

    size_t offset;                     /* of the first occurrence, where every count is at its highest */
    size_t size;                       /* of one occurrence */
    size_t slack_before, slack_within; /* the second is at the end of each occurrence, and within `size` */
    bool is_text;                      /* all of it has USAGE DISPLAY */
};

/* Start with the first two or three fields. */
typedef struct {
    Arena *arena;
    long longest;        /* of an item */
    bool aligns_numbers; /* as if each were SYNCHRONIZED */

    LIST(DataItem *) items;
    size_t area_count;
    LIST(size_t) program_starts;
    HashTable by_name, by_file;
    bool has_fault;
    Error fault;
} DataTree;

/* The tokens are only entries, whose records all share their bytes. */
void data_read_copybook(DataTree *tree, const TokenList *tokens);
/* Reads the data divisions of all programs in the tokens. */
void data_read_programs(DataTree *tree, const TokenList *tokens);
void data_tree_free(DataTree *tree);

/* The item that the name at `*position` means there, or NULL. If there is one, the position moves past the
 * name and its qualifiers. */
const DataItem *data_find(const DataTree *tree, const TokenList *tokens, size_t *position);
/* The area of the file that is named there, or NULL. */
const DataArea *data_find_file(const DataTree *tree, const TokenList *tokens, size_t position);
/* The last item of that name, in any program. Its `namesake` leads to the others. */
const DataItem *data_named(const DataTree *tree, const char *name);
/* The item whose entry starts at this token, or NULL. */
const DataItem *data_at(const DataTree *tree, size_t position);

static inline bool item_is_filler(const DataItem *item)
{
    return text_equal(item->name.text, "FILLER");
}

/* With all its occurrences. */
static inline size_t item_end(const DataItem *item)
{
    return item->offset + item->size * item->occurs;
}

/* The same for the longest of an item and the alternatives after it. */
size_t alternatives_end(const DataItem *item);
