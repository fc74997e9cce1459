/* The checker's own parts. It first declares every name in every block, then checks the statements, adding
 * actions to the current list as it goes. A fault gives an error node, which causes no further messages. */
#pragma once

#include "languages/pli/check/tree.h"

/* The conditions that a prefix can turn on or off. */
enum {
    ENABLED_CONVERSION = 1 << 0,
    ENABLED_SIZE = 1 << 1,
    ENABLED_FIXEDOVERFLOW = 1 << 2,
    ENABLED_ZERODIVIDE = 1 << 3,
    ENABLED_SUBSCRIPTRANGE = 1 << 4,
    ENABLED_STRINGRANGE = 1 << 5,
    ENABLED_OVERFLOW = 1 << 6,
    ENABLED_UNDERFLOW = 1 << 7,
    ENABLED_BY_DEFAULT = 0xFF & ~ENABLED_SIZE,
};

/* Data, perhaps with some dimensions still to be subscripted. `entity` is NULL after a fault. */
typedef struct {
    Entity *entity;
    const PliToken *token;
    PliNode *slot;
    long offset;
    int rank;
    const Dimension *free[MOST_DIMENSIONS];
} PliReference;

/* One step from an aggregate towards a scalar: subscripts for all of its dimensions, or one of its members.
 */
typedef struct PliSelection {
    PliReference shape;
    Entity *subscripts[MOST_DIMENSIONS];
    int member;
    const struct PliSelection *before;
} PliSelection;

typedef struct {
    PliCompiler *compiler;
    CheckedProgram *program;
    PliScope *scope, **scopes_end;
    const PliToken *at; /* the statement or declaration in hand */
    unsigned conditions;
    Actions *actions;
    Action *group;
    const PliSelection *selection; /* the element that aggregates stand for just now */
    int labels;
} Checker;

/* nodes.c */

PliNode *pli_fail(Checker *checker, const PliToken *token, const char *format, ...) PRINTF_LIKE(3, 4);
void pli_warn(Checker *checker, const PliToken *token, const char *format, ...) PRINTF_LIKE(3, 4);
const char *pli_type_name(Checker *checker, PliType type);
PliNode *pli_new_node(Checker *checker, NodeKind kind, PliType type);
PliNode *pli_error_node(Checker *checker);
PliNode *pli_integer_node(Checker *checker, int64_t integer);
PliNode *pli_string_node(Checker *checker, const char *text);
PliNode *pli_boolean_node(Checker *checker, bool truth);
PliNode *pli_nil_node(Checker *checker);
PliNode *pli_entity_node(Checker *checker, NodeKind kind, Entity *entity);
PliNode *pli_typed(PliNode *node, PliType type);
bool pli_is_constant(const PliNode *node);
/* The operand is copied, so a node may be used many times. An error node spoils its parent. */
PliNode *pli_add_operand(Checker *checker, PliNode *node, const PliNode *operand);
void pli_add_field(Checker *checker, PliNode *list, const char *key, const PliNode *value);
PliNode *pli_wrap_node(Checker *checker, NodeKind kind, const PliNode *operand);
/* The result has the first operand's type. The second may be NULL. */
PliNode *pli_operate(Checker *checker, PliOperation operation, const PliNode *first, const PliNode *second);
PliNode *pli_run_time_call(Checker *checker, const char *name, const PliNode *const *operands);
#define RUN_TIME(checker, name, ...)                                                                         \
    pli_run_time_call(checker, name, (const PliNode *const[]){__VA_ARGS__, NULL})
PliNode *pli_guard(Checker *checker, const char *name, const PliNode *value, int64_t low, int64_t high);

/* actions.c */

Action *pli_add_action(Checker *checker, ActionKind kind);
void pli_add_assignment(Checker *checker, PliNode *target, PliNode *value);
void pli_add_evaluation(Checker *checker, PliNode *call);
int pli_new_label(Checker *checker);
void pli_add_label(Checker *checker, int label);
void pli_add_jump(Checker *checker, int label, PliNode *condition);
void pli_add_jump_unless(Checker *checker, int label, PliNode *condition);
/* Actions go into a group or a repetition until it is closed. */
Action *pli_open_group(Checker *checker, ActionKind kind);
void pli_close_group(Checker *checker);
/* A variable of the innermost group. */
Entity *pli_new_temporary(Checker *checker, PliType type);
/* Works a value out now, and gives a node for it that has no further effects. */
PliNode *pli_settle(Checker *checker, PliNode *value);

/* scopes.c */

Entity *pli_new_entity(Checker *checker, EntityKind kind, const PliToken *token);
void pli_add_name(Checker *checker, PliScope *scope, Entity *entity);
void pli_add_owned(PliScope *function, Entity *entity);
Entity *pli_new_hidden_variable(Checker *checker, PliScope *function, const char *name);
PliScope *pli_new_scope(Checker *checker, ScopeKind kind, const PliStatement *statement);
Entity *pli_find_in_scope(const PliScope *scope, const char *name);
/* NULL if the name is not declared. */
Entity *pli_find_name(Checker *checker, const Syntax *name);
/* Declares the name implicitly if need be. NULL after a fault. */
Entity *pli_find_or_declare(Checker *checker, const Syntax *name);
Entity *pli_declare_external_entry(Checker *checker, const PliToken *token);

/* blocks.c, declarations.c, attributes.c, files.c, mapping.c, storage.c */

void pli_declare_procedure(Checker *checker, PliStatement *procedure);
void pli_declare_names(Checker *checker, const Declaration *declarations);
/* Gives a parameter, descriptor or variable all that its declaration says. */
void pli_describe_entity(Checker *checker, Entity *entity);
PliType pli_default_type(const char *name);
PliType pli_declared_type(Checker *checker, const Declaration *declaration, const char *name);
PliType pli_returned_type(Checker *checker, const Declaration *declaration, const char *name);
void pli_check_attributes_agree(Checker *checker, const Declaration *declaration);
bool pli_constant_integer(Checker *checker, const Syntax *syntax, const char *what, long low, long high,
                          long *value);
PliType picture_type(Checker *checker, const PliToken *picture);

bool pli_declares_file(const Declaration *declaration);
void pli_describe_file(Checker *checker, Entity *file);
/* The file that a FILE option or a condition names; or the standard file `otherwise`, if `name` is NULL. */
PliNode *pli_check_file(Checker *checker, const Syntax *name, const char *otherwise);

/* Works out where each member of a level-1 variable lies, in slots and in a record. */
void pli_map_storage(Checker *checker, Entity *root);
long pli_element_count(const PliReference *reference);
long pli_bits_in(const PliReference *reference);
PliNode *pli_type_layout(Checker *checker, PliType type);
PliNode *pli_reference_layout(Checker *checker, const PliReference *reference);

void pli_check_defined_and_initial(Checker *checker, PliScope *scope);
void pli_create_variables(Checker *checker, PliScope *scope);

/* references.c and aggregates.c */

PliReference pli_whole_reference(Entity *entity);
/* With the subscripts written, and the current selection. Only its shape is of use unless `evaluate` is set.
 */
PliReference pli_check_reference(Checker *checker, const Syntax *name, Entity *entity, bool evaluate);
PliReference pli_check_variable(Checker *checker, const Syntax *name);
bool pli_is_aggregate(const PliReference *reference);
bool pli_same_shape(const PliReference *first, const PliReference *second);
PliNode *pli_scalar_node(Checker *checker, const PliReference *reference);
/* It must lie in one piece. */
PliNode *pli_address_node(Checker *checker, const PliReference *reference);
/* Whether every scalar in it is a number or a string. The second fails if not. */
bool pli_has_bytes(const Entity *entity);
bool pli_check_has_bytes(Checker *checker, const PliReference *reference);
PliReference pli_select_element(Checker *checker, PliReference reference, const PliSelection *selection);

typedef void Visit(Checker *checker, const void *context);

/* The first array or structure in an expression. */
bool pli_find_aggregate(Checker *checker, const Syntax *expression, PliReference *shape);
/* Calls `visit` once for each scalar of an expression, inside loops for its arrays. */
void pli_expand(Checker *checker, const Syntax *expression, Visit *visit, const void *context);

/* expressions.c, arithmetic.c, conversions.c, calls.c, builtins/ */

PliNode *pli_check_expression(Checker *checker, const Syntax *syntax);
/* These take a scalar, whatever the current selection. */
PliNode *pli_check_scalar(Checker *checker, const Syntax *syntax);
PliNode *pli_check_integer(Checker *checker, const Syntax *syntax);
PliNode *pli_check_truth(Checker *checker, const Syntax *syntax);
/* A Lua boolean. */
PliNode *pli_compare(Checker *checker, PliOperation operation, PliNode *left, PliNode *right);
PliNode *pli_combine_bits(Checker *checker, PliNode *left, PliNode *right, PliNode *truth_table);

PliNode *pli_arithmetic(Checker *checker, PliOperation operation, PliNode *left, PliNode *right);
PliNode *pli_exponentiate(Checker *checker, PliNode *base, PliNode *exponent);
PliNode *pli_negate(Checker *checker, PliNode *operand);
/* Brings two operands to one base and scale attribute. False if either is an error. */
bool pli_match_operands(Checker *checker, PliNode **left, PliNode **right);
/* Gives matched fixed-point operands one scale factor. Returns the most digits that either then has. */
int pli_align_operands(Checker *checker, PliNode **left, PliNode **right);
PliNode *pli_nonzero(Checker *checker, PliNode *divisor);
/* Gives a result its type, with the check for overflow or the truncation that the type calls for. */
PliNode *pli_fixed_result(Checker *checker, PliNode *value, int precision, int scale);
PliNode *pli_float_result(Checker *checker, PliNode *value, PliType type);

PliNode *pli_coerce(Checker *checker, PliNode *value, PliType to);
PliNode *pli_to_arithmetic(Checker *checker, PliNode *value);
PliNode *pli_to_float(Checker *checker, PliNode *value);
PliNode *pli_to_string(Checker *checker, PliNode *value, TypeKind kind);
PliNode *pli_to_integer(Checker *checker, PliNode *value);
/* BIT for bit strings and binary numbers, else CHARACTER. */
TypeKind pli_string_kind(const PliNode *first, const PliNode *second);
PliNode *pli_conditions_node(Checker *checker);

PliNode *pli_check_call(Checker *checker, const Syntax *name, Entity *entry, bool for_value);
void pli_define_entries(Checker *checker);

bool pli_is_builtin(const char *name);
/* Whether a name, undeclared or declared BUILTIN, stands for a built-in function here. */
bool pli_means_builtin(const Syntax *name, const Entity *entity);
/* Whether the function works on an aggregate element by element. */
bool pli_is_elemental(const char *name);
PliNode *pli_check_builtin(Checker *checker, const Syntax *call);

/* targets.c */

typedef enum { TARGET_VARIABLE, TARGET_SUBSTR, TARGET_UNSPEC, TARGET_STRING, TARGET_ON } TargetKind;

/* A variable or a pseudo-variable. Its type is unknown after a fault. */
typedef struct {
    TargetKind kind;
    PliType type;
    const char *name;
    PliNode *variable, *layout, *start, *count;
} AssignmentTarget;

/* If `lasting`, its subscripts are worked out now, so that it can be used again and again. */
AssignmentTarget pli_check_target(Checker *checker, const Syntax *syntax, bool lasting);
void pli_store(Checker *checker, const AssignmentTarget *target, PliNode *value);

/* forms/ */

/* These are told wherever characters may move. A NULL parameter or result is one of an unknown procedure. */
void pli_note_assignment(Checker *checker, const PliNode *target, const PliNode *value);
void pli_note_argument(Checker *checker, const PliReference *argument, Entity *parameter);
void pli_note_dummy(Checker *checker, const PliNode *value, Entity *parameter);
void pli_note_result(Checker *checker, const PliNode *value);
void pli_note_defined(Checker *checker, Entity *defined, const PliReference *base, long position);

/* These give a form's text, which is filled in by pli_settle_forms when all statements have been checked. */
PliNode *pli_record_form(Checker *checker, const PliReference *record, bool reading);
PliNode *pli_key_form(Checker *checker, const PliNode *key);
void pli_settle_forms(Checker *checker);

/* statements/ */

typedef void StatementCheck(Checker *checker, const PliStatement *statement);

/* A procedure or an ON-unit. */
StatementCheck pli_check_function;

unsigned pli_apply_prefixes(Checker *checker, const Syntax *prefixes, unsigned enabled);

/* `allowed` lists the options; one that takes a value has "()" after it, and one that may has "?". */
bool pli_check_options(Checker *checker, const Syntax *options, const Syntax *end, const char *allowed);
