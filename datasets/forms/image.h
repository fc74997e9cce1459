/* The one place where stored bytes become their image, and an image becomes stored bytes. */
#pragma once

#include "base/code_page.h"
#include "base/decimal.h"
#include "datasets/forms/form.h"

typedef enum {
    DOUBT_NONE,
    DOUBT_UNKNOWN,  /* the bytes have no layout, and are not plain text */
    DOUBT_DISPUTED, /* a layout's alternatives disagree about them, and the record does not decide */
    DOUBT_RANGE,    /* a floating-point number does not fit the other kind */
    DOUBT_HIDDEN,   /* binary data reached a program that has not said where its own binary fields are */
    DOUBT_MINGLED,  /* a program wrote binary data as text, and had read such data in two forms */
} DoubtKind;

/* The first bytes for which a result rests on a guess. It starts as {0}. */
typedef struct {
    DoubtKind kind;
    uint32_t offset, length;
} Doubt;

void doubt_note(Doubt *doubt, DoubtKind kind, size_t offset, size_t length);
/* Says which bytes of which file, and what to do about it. `record` counts from 1, or is 0 if it is not
 * known. Returns false. */
bool fail_doubt(Error *error, Doubt doubt, const char *name, long record);

/* A stored record, with what is needed to know its image. `map` comes from form_map. */
typedef struct {
    Bytes bytes;
    const RecordMap *map;
    const CodePage *page;
} MappedRecord;

/* Writes the image of a range that lies within the record. `told` is what the caller knows the range to be,
 * as a sort's PD says packed, or else FIELD_UNKNOWN; it counts only where the map does not know. A guess is
 * taken for text, and noted. */
void image_of_range(const MappedRecord *record, size_t offset, size_t length, FieldKind told, char *image,
                    Doubt *doubt);
/* The same for the whole record, of which the caller knows nothing. */
void image_of_record(const MappedRecord *record, char *image, Doubt *doubt);
/* Writes the stored bytes of one field, which do not overlap its image. False if it is out of range. */
bool image_to_field(const CodePage *page, FieldKind kind, Bytes image, char *stored);

/* The value of an integer or decimal field's image, without its scale. False if it is no number. */
bool image_to_number(const struct LayoutItem *field, Bytes image, Decimal *value);

/* Whether stored bytes have a control character other than the tab, and so are not plain text. */
bool looks_binary(const CodePage *page, Bytes stored);
/* Whether they have one that text does not have even where a program has padded it or ended its lines. */
bool has_odd_controls(const CodePage *page, Bytes stored);
/* Whether it makes a difference to take stored bytes for text or for binary. It makes none to the lowest and
 * the highest value. */
bool pairing_matters(const CodePage *page, Bytes stored);
/* Whether a packed field holds characters, as it does after blanks were moved to its group. They are then
 * paired like any text. */
bool packed_holds_text(const CodePage *page, Bytes stored);
