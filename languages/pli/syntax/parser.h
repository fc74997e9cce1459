/* The parser's own parts. After a fault nothing more matches until the statement has been skipped, so a
 * rule need not test each step. */
#pragma once

#include "languages/pli/syntax/tree.h"

typedef struct {
    PliCompiler *compiler;
    const PliToken *token;
    bool failed;
    int depth;
    long labels_seen;
    const PliStatement *loop;
    const PliToken *closing; /* the name on an END that has yet to close its group */
} PliParser;

bool pli_sees(const PliParser *parser, const char *text);
bool pli_takes(PliParser *parser, const char *text);
void pli_expects(PliParser *parser, const char *text);
void pli_syntax_error(PliParser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
/* "expected WHAT, not ..." */
void pli_misses(PliParser *parser, const char *what);
/* Fails if the source nests too deeply. Take the level off `depth` afterwards. */
bool pli_descends(PliParser *parser, int levels);
/* The token after the parenthesis that closes this one. */
const PliToken *pli_after_parentheses(const PliToken *opening);
Syntax *pli_new_syntax(PliParser *parser, SyntaxKind kind, const PliToken *token);

typedef Syntax *ParseRule(PliParser *parser);

/* Items separated by commas, bare and in parentheses. */
Syntax *pli_parse_list(PliParser *parser, ParseRule *item);
Syntax *pli_parse_enclosed_list(PliParser *parser, ParseRule *item);

Syntax *pli_parse_name(PliParser *parser);
/* A name, perhaps with arguments. */
Syntax *pli_parse_option(PliParser *parser);
Syntax *pli_parse_reference(PliParser *parser);
Syntax *pli_parse_expression(PliParser *parser);
Syntax *pli_parse_argument(PliParser *parser);
/* Whether a string with a repetition factor comes next. */
bool pli_sees_repeated_string(const PliParser *parser);
Loop *pli_parse_loop(PliParser *parser);

Declaration *pli_parse_declarations(PliParser *parser);
Attribute *pli_parse_attributes(PliParser *parser);

Syntax *pli_parse_format_list(PliParser *parser);
/* The options of an input or output statement. */
Syntax *pli_parse_options(PliParser *parser);

/* Any statement that holds no other, without its semicolon. */
void pli_parse_simple_statement(PliParser *parser, PliStatement *statement);
bool pli_sees_assignment(const PliParser *parser);
/* Whether what comes next can only be the start of a statement. */
bool pli_sees_statement(const PliParser *parser);
