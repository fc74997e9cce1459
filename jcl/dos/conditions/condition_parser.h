/* The syntax of IF, GOTO, ON and labels. Unlike other statements, these have blanks between their words. */
#pragma once

#include "jcl/dos/conditions/conditions.h"

bool parse_if(const DosSymbols *symbols, const DosStatement *statement, DosCondition *condition,
              Error *error);
bool parse_go_to(const DosSymbols *symbols, const DosStatement *statement, Jump *jump, Error *error);
bool parse_on(const DosSymbols *symbols, const DosStatement *statement, OnUnit *unit, Error *error);
bool parse_label(const Card *card, char label[STATEMENT_LABEL_SIZE], Error *error);
