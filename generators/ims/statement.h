/* Reads macro statements by the assembler's card rules: name, operation, operands and remarks in columns 1 to
 * 71, a mark in column 72 to go on, and the continuation from column 16. */
#pragma once

#include "base/statement.h"
#include "devices/card_reader.h"

/* All of it lives in the reader's arena. */
typedef struct {
    Bytes text;          /* the operation, then the operands of all its cards, in upper case outside quotes */
    CardColumn *origins; /* one for each character of the text, and one for its end */
    Bytes operation, operands;
    bool damaged; /* a fault in its cards is reported, and its operands are not to be trusted */
} MacroStatement;

typedef struct {
    CardReader *cards;
    Diagnostics *diagnostics;
    Arena *arena;
    const Card *put_back;
} StatementReader;

/* Passes over comments and blank cards. False at the end of the deck. */
bool read_macro_statement(StatementReader *reader, MacroStatement *statement);

/* Places an error that is filled in at a part of the statement's text. */
void locate_in_statement(Error *error, const MacroStatement *statement, Bytes part);
