/* A layout as a tree. docs/layouts.md has its syntax. */
#pragma once

#include "datasets/forms/form.h"

enum { DEEPEST_LAYOUT = 64, MOST_RULES = 1024, MOST_CONSULTED_FIELDS = 128 };

typedef enum {
    LAYOUT_FIELD,
    LAYOUT_REPEAT,
    LAYOUT_CHOICE,      /* its parts are alternatives, and it is as long as the longest */
    LAYOUT_ALTERNATIVE, /* the whole layout is one too */
} LayoutItemKind;

typedef struct LayoutItem LayoutItem;

/* An alternative is the record's if this field has this value. */
typedef struct LayoutRule {
    const LayoutItem *field; /* NULL for "otherwise" */
    const char *value;
    struct LayoutRule *next;
} LayoutRule;

struct LayoutItem {
    LayoutItemKind is;
    const char *name;      /* may be NULL */
    size_t offset, length; /* of the first occurrence, where every count is at its highest */
    LayoutItem *parent, *parts, *next;
    bool is_plain; /* it holds only text */

    /* A field. */
    FieldKind kind;
    int digits, scale; /* `digits` is 0 if unstated */
    bool is_unsigned, sign_leads, sign_is_separate;
    int consulted; /* its number from 1, if a count or a rule reads it */

    /* A repeat. */
    size_t times;
    const LayoutItem *count; /* may be NULL */

    /* An alternative. */
    LayoutRule *rules;
    size_t record_length; /* if not 0, it suits only records of this length */
};

typedef struct Layout {
    LayoutItem root;
    const char *text;
    bool has_counts;
    bool varies; /* two records may have different maps */
} Layout;

/* The text must last as long as the arena. */
const Layout *layout_parse(const char *text, Arena *arena, Error *error);
