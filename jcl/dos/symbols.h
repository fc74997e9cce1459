/* VSE's symbolic parameters. A procedure sees its own, then the POWER job's, then the system's. */
#pragma once

#include "jcl/dos/statement.h"

enum { SYMBOL_NAME_LENGTH = 7, SYMBOL_VALUE_LENGTH = 50 };

typedef struct {
    char name[SYMBOL_NAME_LENGTH + 1];
    char value[SYMBOL_VALUE_LENGTH + 1];
    bool returned; /* the caller passed it as &NAME, and gets its last value back */
} SymbolicParameter;

typedef LIST(SymbolicParameter) Parameters;

struct JobControl;

/* NULL if it is not defined. */
const char *symbol_value(const struct JobControl *control, Bytes name);
/* Replaces each &NAME in the operands. */
bool substitute_symbols(const struct JobControl *control, DosStatement *statement, Error *error);
/* The same for a part of a card, whose result is added to `text`. */
bool substitute_in_card(const struct JobControl *control, const Card *card, Bytes part, Buffer *text,
                        Error *error);

/* Reads the operands of EXEC PROC that are parameters. */
bool parameters_of_call(const struct JobControl *control, const DosStatement *statement,
                        Parameters *parameters, Error *error);
/* Hands the returned parameters to the level that is current, and frees the list. */
void parameters_return(struct JobControl *control, Parameters *parameters);
