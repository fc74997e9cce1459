/* A COBOL copybook as the form of a file's records. datasets/forms/ converts by it. */
#pragma once

#include "datasets/forms/form.h"
#include "devices/card_reader.h"

typedef struct Copybook Copybook;

/* A rule is "ITEM" or "ITEM:FIELD=VALUE". It says which of several items that share their bytes (REDEFINES,
 * or several 01 levels) a record holds, and the first that fits wins. Rules are needed only where the items
 * disagree about what is text; without one, such a copybook is refused. In a record that fits none, those
 * bytes are one FIELD_DISPUTED with the first item's name. */
Copybook *copybook_load(const char *path, const DeckOptions *options, const char *const *rules,
                        size_t rule_count, Error *error);
void copybook_free(Copybook *copybook);

/* It is mixed, its layout is as long as the longest record, and it lasts as long as the copybook. */
const Form *copybook_form(const Copybook *copybook);
