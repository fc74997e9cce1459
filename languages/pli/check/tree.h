/* The checked tree: every name is resolved, every conversion is explicit, and structured statements have
 * become labels and jumps. What is left maps directly onto Lua. Lists are linked by `next`.
 *
 * Storage is counted in slots, one for each scalar, so an array or a structure is a flat run of them. */
#pragma once

#include "base/hash_table.h"
#include "languages/pli/data/type.h"
#include "languages/pli/syntax/tree.h"

enum { MOST_DIMENSIONS = 8, MOST_LEVELS = 15, MOST_PARAMETERS = 32, UNKNOWN_COUNT = -1 };

typedef struct Action Action;
typedef struct Entity Entity;
typedef struct FlowLink FlowLink;
typedef struct PendingForm PendingForm;
typedef struct PliNode PliNode;
typedef struct PliScope PliScope;

typedef enum { ENTITY_VARIABLE, ENTITY_ENTRY, ENTITY_LABEL, ENTITY_FILE, ENTITY_BUILTIN } EntityKind;

typedef enum {
    STORAGE_AUTOMATIC,
    STORAGE_STATIC,
    STORAGE_EXTERNAL,
    STORAGE_PARAMETER,
    STORAGE_DEFINED,
    STORAGE_TEMPORARY,
} PliStorage;

typedef struct {
    long low, high;
    long slots, bits; /* from one element to the next */
} Dimension;

typedef struct {
    int count;           /* UNKNOWN_COUNT if nothing describes the parameters */
    Entity **parameters; /* NULL where one is not described */
    PliType returns;
} Signature;

/* Whatever a name can stand for. */
struct Entity {
    EntityKind kind;
    const char *name;
    const PliToken *token;
    const Declaration *declaration; /* NULL if it is implicit */
    PliScope *scope;
    Entity *next, *namesake, *next_owned;

    PliType type;
    PliStorage storage;
    Entity *root, *parent, *members;
    int rank; /* its structures' dimensions come first */
    Dimension *dimensions;
    long slot, bit;   /* where its first element lies in the root, from 0 */
    long slots, bits; /* of one element */
    bool aligned;
    bool addressed; /* something else may refer to it, so a Lua local will not do */
    bool in_bytes;  /* it is held as the bytes of a record */
    PliNode *value; /* a file's description; a DEFINED variable's view of its base */

    FlowLink *links;       /* to the variables that share its characters, or exchange them with it */
    bool is_reinterpreted; /* it has an overlay, and one of the two has binary fields */
    bool is_given_text;    /* characters other than blanks are assigned to it */

    Signature signature;
    PliScope *procedure; /* that an entry leads into; NULL if it is in another module */
    Entity *next_entry;

    const PliStatement *statement; /* that a label or an entry stands before */
    int number;                    /* of that place in the code */
    bool landing;                  /* a label that is reached through its value */

    const char *home, *index; /* the generator's: where it is kept, and its first slot there */
};

typedef struct {
    Action *first, **end;
} Actions;

typedef enum { SCOPE_MODULE, SCOPE_PROCEDURE, SCOPE_UNIT, SCOPE_BEGIN } ScopeKind;

/* A block. All but BEGIN blocks become Lua functions, and own the variables of the BEGIN blocks in them. */
struct PliScope {
    ScopeKind kind;
    const PliStatement *statement;
    PliScope *parent, *function, *next;
    PliScope *children, *sibling; /* the functions that are defined in a function */
    HashTable names;              /* the last entity of each name, which leads to its namesakes */
    Entity *entities, **entities_end;
    unsigned conditions;
    Entity *units;     /* holds its ON-units, if it has an ON or a REVERT */
    bool begins_units; /* some BEGIN block in this function has them */

    Entity *owned, **owned_end;
    Entity *itself, *entries;
    Entity *entry_number; /* a hidden parameter, if there are several entries */
    bool lands;
    bool is_called_indirectly; /* it is an argument, so its callers are not known */
    Actions creation, prologue, body;

    const char *frame; /* the generator's */
};

typedef enum {
    NODE_ERROR,
    NODE_INTEGER,
    NODE_REAL,
    NODE_STRING,
    NODE_NIL,
    NODE_BOOLEAN,   /* `value.integer` */
    NODE_VARIABLE,  /* the slot `value.integer`, plus the operand if there is one, of the root `entity` */
    NODE_ADDRESS,   /* the same, as two values: storage and slot */
    NODE_HOME,      /* the `entity` as a whole: its storage, or its function */
    NODE_LABEL,     /* the value of the label `entity` */
    NODE_OPERATION, /* on the operands */
    NODE_RUN_TIME,  /* the run-time function `name`, of the operands */
    NODE_CALL,      /* the first operand, of the others; `value.integer` is true if it must give a value */
    NODE_GUARD,     /* the first operand; if it is outside the other two, or 0 if there are none, what the
                       run-time function `name` makes of them */
    NODE_LIST,      /* a table of the operands, which may have keys */
    NODE_SHARED,    /* the operand, worked out once when the module is loaded */
    NODE_LATER,     /* a function that gives the operand */
} NodeKind;

typedef enum {
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_QUOTIENT,          /* of integers, towards zero */
    OPERATION_POSITIVE_QUOTIENT, /* the same, for a divisor above zero */
    OPERATION_FLOOR_QUOTIENT,
    OPERATION_MODULO,
    OPERATION_NEGATE,
    OPERATION_ABSOLUTE,
    OPERATION_SIGN,
    OPERATION_LARGER,
    OPERATION_SMALLER,
    OPERATION_REAL,
    OPERATION_JOIN,
    OPERATION_LENGTH,
    /* These give Lua's booleans, which BIT_OF turns into PL/I's bits. */
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_LESS,
    OPERATION_NOT_MORE,
    OPERATION_MORE,
    OPERATION_NOT_LESS,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_NOT,
    OPERATION_BIT_OF,
} PliOperation;

struct PliNode {
    NodeKind kind;
    PliType type;
    const PliToken *token;
    Datum value;
    Entity *entity;
    PliOperation operation;
    const char *name, *key;
    PliNode *operands, *last, *next;
};

typedef enum {
    ACTION_ASSIGN,   /* `target` = `value` */
    ACTION_EVALUATE, /* `value` is a call */
    ACTION_LABEL,    /* `number` */
    ACTION_JUMP,     /* to `number`, if `value` is true or NULL */
    ACTION_RETURN,   /* `value`, which may be NULL */
    ACTION_GROUP,    /* `body`, with `temporaries` */
    ACTION_REPEAT,   /* `body`, for each subscript of `dimension` in its one temporary */
    ACTION_ENTER,    /* the creation and the prologue of `scope` */
} ActionKind;

struct Action {
    ActionKind kind;
    Place place;
    PliNode *target, *value;
    int number;
    Actions body;
    Entity *temporaries;
    bool open; /* a group that may be entered by a jump */
    const Dimension *dimension;
    PliScope *scope;
    Action *outer, *next;
    Actions *resumed; /* the checker's: where actions go when this one is complete */
};

/* Parts of the run time that are loaded only for a module that needs them. */
typedef enum {
    PART_FILES,
    PART_STREAM_INPUT,
    PART_STREAM_OUTPUT,
    PART_RECORDS,
    PART_MATHEMATICS,
    PART_STRINGS,
    PART_LINKAGE,
    PART_COUNT,
} PliPart;

/* An external procedure. */
typedef struct {
    PliScope *module, *procedure;
    bool is_main;
    bool parts[PART_COUNT];
    SymbolList references;
    PliNode *definitions; /* what the module gives the other modules */

    /* The checker's. */
    HashTable referenced; /* the external entries that are among `references` */
    PendingForm *forms;
    Entity *elsewhere, *results; /* they stand for other modules' data, and for what functions return */
} CheckedProgram;

/* The tree is of use only if the compiler has found no error. Free the references afterwards. */
CheckedProgram pli_check(PliCompiler *compiler, PliStatement *procedure);
