/* A macro statement with its operands read: the formal check. */
#pragma once

#include "generators/ims/macros.h"
#include "generators/ims/statement.h"

typedef struct ImsEntry {
    MacroKind kind;
    MacroStatement statement;
    Diagnostics *diagnostics;
    json_t *values;    /* by the keys of its macro's parts; a part that is left out has its default or none */
    LIST(Bytes) names; /* of a macro that defines several things at once */
    bool faulty;       /* an operand was wrong, so a value that is missing proves nothing */

    struct ImsEntry *parent;
    long child_count;
} ImsEntry;

/* Reports each operand that is wrong, and fills in the values. */
void entry_read_operands(ImsEntry *entry);
void entry_free(ImsEntry *entry);

/* These look in the entry's parents too. What is missing is "" or 0. */
const char *entry_text(const ImsEntry *entry, const char *key);
long entry_number(const ImsEntry *entry, const char *key);
bool entry_has(const ImsEntry *entry, const char *key);
/* Gives the key a value, which it takes over, unless it has one. */
void entry_default(ImsEntry *entry, const char *key, json_t *value);

/* The operand with this keyword, else the operation. */
Bytes entry_operand(const ImsEntry *entry, const char *keyword);
long entry_line(const ImsEntry *entry);
void entry_report(const ImsEntry *entry, Bytes part, const char *format, ...) PRINTF_LIKE(3, 4);
