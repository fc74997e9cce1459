/* FORTRAN IV keeps text in numeric variables, and an unformatted list does not say which those are. So text
 * is known by its value: it is what the program has as constants, or has read by an A format. */
#pragma once

#include "languages/fortran/runtime/transfer.h"

#pragma GCC visibility push(hidden)

/* Whether it has no control characters. */
bool hollerith_may_be(Bytes bytes);
/* Whether an item that is to be written holds text. */
bool hollerith_is_held(ListItem item);
/* Whether an item's bytes, just copied from a whole record, are text that the program knows. */
bool hollerith_is_known(ListItem item);

/* An A format has filled the item. */
void hollerith_note_read(const FortranTransfer *transfer, ListItem item);
/* The item was made a number from these bytes of a whole record, which may have been meant as text. */
void hollerith_note_converted(ListItem item, const char *text);
/* What an A format is to show for the item: the text that it was converted from, or else itself. */
ListItem hollerith_to_show(const FortranTransfer *transfer, ListItem item);

#pragma GCC visibility pop
