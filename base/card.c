#include "base/card.h"

#include <string.h>

#include "base/names.h"

enum { NUMBER_DIGITS = 4 };

Card card_make(Bytes text, Place place)
{
    Card card = {.place = place};
    bytes_to_field(text, card.text, CARD_COLUMNS);
    return card;
}

Bytes card_bytes(const Card *card)
{
    return (Bytes){card->text, CARD_COLUMNS};
}

Bytes card_columns(const Card *card, int first, int last)
{
    return bytes_slice(card_bytes(card), first - 1, last - first + 1);
}

bool card_is_numbered(const Card *card)
{
    Bytes field = bytes_trim(card_columns(card, SEQUENCE_COLUMN, CARD_COLUMNS));

    return field.length >= NUMBER_DIGITS && strspn(field.data, NAME_CHARACTERS " ") >= field.length &&
           strspn(field.data + field.length - NUMBER_DIGITS, "0123456789") == NUMBER_DIGITS;
}

int card_column_of(const Card *card, Bytes part)
{
    return (int)(part.data - card->text) + 1;
}
