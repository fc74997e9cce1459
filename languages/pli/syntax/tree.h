/* The syntax tree: the program as it was written, with no meaning attached. Lists are linked by `next`. */
#pragma once

#include "languages/pli/syntax/lexer.h"

typedef enum {
    SYNTAX_ERROR,
    SYNTAX_CONSTANT, /* `left` is a string's repetition factor, if it has one */
    SYNTAX_NAME,     /* with `arguments`, and qualified by `left`; options and format items are names too */
    SYNTAX_PREFIX,   /* the token, then `left` */
    SYNTAX_INFIX,    /* `left`, the token, `right` */
    SYNTAX_PARENTHESES, /* round `left` */
    SYNTAX_STAR,
    SYNTAX_BOUNDS, /* `left` : `right` */
    SYNTAX_REPEAT, /* `arguments`, `left` times over: in INITIAL and in formats */
    SYNTAX_LOOP,   /* `arguments` DO `loop`: in a data list */
} SyntaxKind;

typedef struct Syntax {
    SyntaxKind kind;
    const PliToken *token;
    struct Syntax *left, *right, *arguments, *next;
    bool has_arguments; /* even if the parentheses are empty */
    struct Loop *loop;
} Syntax;

/* One specification of a DO. Any part may be NULL. The first in the list has the variable. */
typedef struct Loop {
    Syntax *variable, *start, *limit, *step, *condition;
    struct Loop *next;
} Loop;

typedef struct Attribute {
    const PliToken *token;
    const char *name; /* not abbreviated */
    Syntax *arguments;
    struct Declaration *descriptors; /* of ENTRY and RETURNS */
    struct Attribute *next;
} Attribute;

/* One name, with the attributes that were factored out of it. A descriptor has no name of its own. */
typedef struct Declaration {
    const PliToken *token;
    int level; /* 0 if there is none */
    Syntax *dimensions;
    Attribute *attributes;
    bool damaged; /* by a fault that has been reported */
    struct Declaration *next;
} Declaration;

typedef enum {
    STATEMENT_NULL,
    STATEMENT_ASSIGN,    /* `subject` is the list of targets */
    STATEMENT_BEGIN,     /* `body` */
    STATEMENT_CALL,      /* `subject` */
    STATEMENT_CLOSE,     /* `options`, in which each FILE starts another file */
    STATEMENT_DECLARE,   /* `declarations` */
    STATEMENT_DISPLAY,   /* `value`, `options` */
    STATEMENT_DO,        /* `loop`, `body` */
    STATEMENT_ENTRY,     /* `subject` is the list of parameters; `declarations` has the attributes */
    STATEMENT_FORMAT,    /* `value` is the list of items */
    STATEMENT_GET,       /* `options`; EDIT has its data in `arguments` and its format in `right` */
    STATEMENT_GOTO,      /* `subject` */
    STATEMENT_IF,        /* `value`, `body`, `otherwise` */
    STATEMENT_ON,        /* `subject` is the condition; `body` is NULL for SYSTEM */
    STATEMENT_OPEN,      /* as CLOSE */
    STATEMENT_PROCEDURE, /* as ENTRY, with a `body` */
    STATEMENT_PUT,       /* as GET */
    STATEMENT_READ,      /* `options` */
    STATEMENT_RETURN,    /* `value` */
    STATEMENT_REVERT,    /* `subject` */
    STATEMENT_REWRITE,   /* `options` */
    STATEMENT_SIGNAL,    /* `subject` */
    STATEMENT_STOP,
    STATEMENT_WRITE, /* `options` */
    STATEMENT_KINDS,
} PliStatementKind;

typedef struct PliStatement {
    PliStatementKind kind;
    const PliToken *token;
    Syntax *prefixes, *labels;
    Syntax *subject, *value, *options;
    Loop *loop;
    Declaration *declarations;
    struct PliStatement *body, *otherwise, *next; /* a group's body ends with its END, as a null statement */
    bool holds_labels;                            /* some statement inside it has a label */
    const struct PliStatement *outer_loop;
    struct PliScope *scope; /* the checker's, for a block or an ON-unit */
} PliStatement;

/* The external procedures. The tree points into the tokens. */
PliStatement *pli_parse(PliCompiler *compiler, const PliToken *tokens);

size_t pli_count(const Syntax *list);
/* The first option of this name, or NULL. */
const Syntax *pli_option(const Syntax *options, const char *name);
const Attribute *pli_attribute(const Declaration *declaration, const char *name);
