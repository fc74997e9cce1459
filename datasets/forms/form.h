/* Every record has one image: the bytes that IBM's system would hold. A record is stored as its writer made
 * it, and its form says how those bytes stand to the image.
 *
 *     whole     each byte is the image's, passed through the code page's pairing. Plain text is so
 *     mixed     text is paired, and a layout says which fields are not text and lie as they are
 *     unknown   it is mixed, and nobody has said where
 *
 * A form is written as "whole", as "unknown", or as a layout (docs/layouts.md):
 *
 *     NAME text 10, PRICE packed 5 scale 2
 *
 * After "whole:" a layout only describes the image, and every stored byte is paired. After "unknown:" its
 * text may hide other fields.
 *
 * Only this folder tells text from binary. It is also compiled into programs' run times, so it calls only the
 * parts of base/ that supervisor/native/runtime/rules.mk lists, and reads only the tables of a CodePage. */
#pragma once

#include "base/error.h"
#include "base/hash_table.h"

typedef enum {
    FIELD_TEXT,
    FIELD_ZONED,
    /* These lie as they do in the image. */
    FIELD_PACKED,
    FIELD_BINARY,
    FIELD_HEX_FLOAT,
    FIELD_BYTES,
    /* These lie as the host's processor has them. */
    FIELD_NATIVE,
    FIELD_FLOAT,
    /* The image of these is not known. The first is text unless it has control characters; the second belongs
     * to alternatives that disagree. */
    FIELD_UNKNOWN,
    FIELD_DISPUTED,
} FieldKind;

static inline bool field_is_paired(FieldKind kind)
{
    return kind <= FIELD_ZONED;
}

static inline bool field_is_kept(FieldKind kind)
{
    return kind >= FIELD_PACKED && kind <= FIELD_BYTES;
}

static inline bool field_is_known(FieldKind kind)
{
    return kind < FIELD_UNKNOWN;
}

typedef struct {
    uint32_t offset, length;
    FieldKind kind;
    uint32_t occurrence;           /* how many of its item came before it in the record */
    const struct LayoutItem *item; /* may be NULL */
} MapField;

/* The fields of one record, in order. Bytes that are in none are text. A field may end past the record. */
typedef LIST(MapField) RecordMap;

typedef enum { FORM_UNKNOWN, FORM_WHOLE, FORM_MIXED } FormKind;

enum { LONGEST_MAPPED_RECORD = 1 << 30, LONGEST_FORM_TEXT = 1 << 20, MOST_FORMS = 1 << 16 };

/* It never changes, and lasts as long as its FormSet. */
typedef struct {
    const char *text;
    uint64_t hash;
    size_t number; /* in its set */
    FormKind kind;
    const struct Layout *layout; /* NULL for the bare "whole" and "unknown" */
    bool is_uniform;             /* every record has `map`, whatever it holds */
    RecordMap map;
} Form;

/* Every set has these, as its numbers 0 and 1. */
extern const Form form_unknown, form_whole;

static inline bool form_equal(const Form *first, const Form *second)
{
    return first->hash == second->hash;
}

/* Whether every byte is paired, so that translating a record gives its image. */
static inline bool form_is_text(const Form *form)
{
    return form->is_uniform && !form->map.count;
}

/* "whole", "mixed" or "unknown". */
const char *form_kind_name(FormKind kind);
/* The word that a layout has for it. */
const char *field_kind_name(FieldKind kind);

/* Owns forms, and has each only once. It starts as {0}. */
typedef struct {
    Arena arena;
    HashTable by_text, by_hash;
    LIST(const Form *) forms;
} FormSet;

/* What is wrong with the text is an input error. A set that has MOST_FORMS gives form_unknown for any more.
 */
const Form *forms_parse(FormSet *set, Bytes text, Error *error);
/* The set's own copy of a form from any set. */
const Form *forms_keep(FormSet *set, const Form *form);
/* The form of records that have these fields, which must not overlap. */
const Form *forms_of_map(FormSet *set, const RecordMap *map);
/* The form's layout as another kind of form. A form without one gives the bare form of that kind. */
const Form *forms_recast(FormSet *set, const Form *form, FormKind kind);
size_t forms_count(const FormSet *set);
const Form *forms_at(const FormSet *set, size_t number);
void forms_free(FormSet *set);
