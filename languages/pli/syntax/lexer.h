/* Columns 2 to 72 of the cards, as tokens. PL/I reserves no words, so a keyword is just a name. */
#pragma once

#include "languages/pli/compiler.h"

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_CHARACTERS, TOKEN_BITS, TOKEN_SYMBOL } PliTokenKind;

typedef struct {
    PliTokenKind kind;
    /* A name or number in capitals, a string's value, or a symbol as the 60-character set spells it, with ^
     * for the not sign. */
    const char *text;
    size_t length;
    PliPosition position;
} PliToken;

typedef LIST(PliToken) PliTokenList;

/* The list ends with TOKEN_END. There must be at least one card. A source that ends its statements with ",."
 * and never with ";" is taken to be in the 48-character set, whatever `small_set` says. */
void pli_scan(PliCompiler *compiler, const Card *cards, size_t count, bool small_set, PliTokenList *tokens);

bool pli_token_is(const PliToken *token, const char *name_or_symbol);
