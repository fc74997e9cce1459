/* A layout in the making. A span describes a run of a record's bytes by data items. Spans that cover the same
 * bytes are overlaid: those that agree become one, and the others become alternatives. */
#pragma once

#include "datasets/forms/form.h"
#include "languages/cobol/data/items.h"

typedef struct Span Span;

typedef enum { PART_FIELD, PART_TABLE, PART_CHOICE } SpanPartKind;

typedef struct SpanPart {
    SpanPartKind is;
    size_t offset, end;
    bool is_text;
    const DataItem *item; /* a field without one has no name and no digits */
    FieldKind kind;       /* of a field */
    Span *within;         /* a table's first occurrence, or a choice's first alternative */
    size_t times;
    const DataItem *count; /* of a table; may be NULL */
    struct SpanPart *next;
} SpanPart;

/* What is done to a byte on its way to the image. Other values stand for the bytes of numbers. */
enum { TREATED_ANYHOW, TREATED_AS_TEXT };

static const uint32_t TREATED_AS_IT_IS = 1U << 30, TREATED_BY_RECORD = 1U << 31;

struct Span {
    size_t offset, end;   /* in the record */
    SpanPart *parts;      /* in order; what lies between them is text */
    uint32_t *treatments; /* one for each byte */
    const char *rules;    /* of an alternative, as a layout writes them; may be NULL */
    Span *next;           /* in a list of alternatives */
};

/* A field that a count or a rule reads, and its place in the record. */
typedef struct {
    const DataItem *item;
    size_t offset;
} ConsultedField;

typedef struct SpanMaker SpanMaker;

/* Makes the span of an item and its alternatives. `shift` turns an item's offset into the record's. */
typedef Span *SpanOfAlternatives(SpanMaker *maker, const DataItem *first, long shift);

/* It starts with the first five fields, and needs span_maker_free. */
struct SpanMaker {
    Arena *arena;
    size_t from, to; /* the bytes of the record that are wanted */
    SpanOfAlternatives *settle;
    void *context;

    /* Says of a text item that it only carries bytes which something else describes. May be NULL. */
    bool (*is_carrier)(const SpanMaker *maker, const DataItem *item);
    bool counts_every_table; /* and not only those that move later items */
    bool omits_cut_numbers;

    bool is_unsure; /* it has met something that no layout can say */
    LIST(ConsultedField) consulted;
};

void span_maker_free(SpanMaker *maker);

/* These give NULL for no bytes. The first leaves out the item's own alternatives. */
Span *span_of_item(SpanMaker *maker, const DataItem *item, long shift);
Span *span_of_alternatives(SpanMaker *maker, const DataItem *first, long shift);
Span *span_of_bytes(Arena *arena, FieldKind kind, size_t offset, size_t end);

/* Adds a span, unless it is NULL, at the end of a list. */
void spans_add(Span **list, Span *span);
/* These use up the list. The second keeps every span as an alternative. */
Span *spans_overlay(Arena *arena, Span *list);
Span *spans_choose(Arena *arena, Span *list);

bool span_is_text(const Span *span);
/* The text of the record's layout (docs/layouts.md), which starts at byte 0. */
const char *span_to_layout(const SpanMaker *maker, const Span *span);

/* For the files behind this header: a span with no parts, which treats every byte anyhow. */
Span *span_new(Arena *arena, size_t offset, size_t end);
/* The same for two treatments that depend on the record together. */
uint32_t treatments_mix(uint32_t first, uint32_t second);
