/* VSE's symbolic parameters. A procedure sees its own, then the POWER job's, then the system's. */
#pragma once

#include "base/hash_table.h"
#include "jcl/batch.h"
#include "jcl/dos/statement.h"

enum { SYMBOL_NAME_LENGTH = 7, SYMBOL_VALUE_LENGTH = 50 };

typedef struct {
    char name[SYMBOL_NAME_LENGTH + 1];
    char value[SYMBOL_VALUE_LENGTH + 1];
    bool returned; /* the caller passed it as &NAME, and gets its last value back */
} SymbolicParameter;

/* Starts as {0}. */
typedef struct {
    Arena arena;
    HashTable by_name;
    LIST(SymbolicParameter *) list;
} Parameters;

/* Starts as {.batch = ...}. */
typedef struct {
    const Batch *batch; /* whose --set values come last */
    Parameters system, entry, job;
    LIST(Parameters) procedures; /* the innermost is last */

    /* $RC and $MRC, once the job has run a step. */
    bool has_return_code;
    int return_code, highest_code;
} DosSymbols;

/* The innermost procedure's parameters, or the job's. */
Parameters *symbols_level(const DosSymbols *symbols);
/* NULL if it is not defined. */
const char *symbol_value(const DosSymbols *symbols, Bytes name);
/* Replaces each &NAME in the operands. */
bool substitute_symbols(const DosSymbols *symbols, DosStatement *statement, Error *error);
/* The same for a part of a card, whose result is added to `text`. */
bool substitute_in_card(const DosSymbols *symbols, const Card *card, Bytes part, Buffer *text, Error *error);

/* Reads NAME=value. */
bool parameter_parse(const DosSymbols *symbols, const DosStatement *statement, Bytes operand,
                     SymbolicParameter *parameter, Error *error);
/* NULL if the list has none of that name. */
SymbolicParameter *parameter_find(const Parameters *parameters, Bytes name);
void parameter_define(Parameters *parameters, const SymbolicParameter *parameter);
void parameters_free(Parameters *parameters);

/* Reads the operands of EXEC PROC that are parameters. */
bool parameters_of_call(const DosSymbols *symbols, const DosStatement *statement, Parameters *parameters,
                        Error *error);
/* Hands the returned parameters to the level that is current, and frees the list. */
void parameters_return(DosSymbols *symbols, Parameters *parameters);
