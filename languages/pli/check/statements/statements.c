/* Blocks, assignment, and the statements that steer the flow of control. */
#include "languages/pli/check/statements/statements.h"

static void assign_element(Checker *checker, const void *context)
{
    const PliStatement *statement = context;
    PliNode *value = pli_check_expression(checker, statement->value);

    value = statement->subject->next ? pli_settle(checker, value) : value;
    for (const Syntax *name = statement->subject; name; name = name->next) {
        AssignmentTarget target = pli_check_target(checker, name, false);
        pli_store(checker, &target, value);
    }
}

static void check_assignment(Checker *checker, const PliStatement *statement)
{
    pli_expand(checker, statement->subject, assign_element, statement);
}

static void check_call_statement(Checker *checker, const PliStatement *statement)
{
    const Syntax *name = statement->subject;
    Entity *entry = pli_find_name(checker, name);

    if (!entry && pli_token_is(name->token, "PLIRETC") && pli_count(name->arguments) == 1) {
        pli_add_evaluation(checker,
                           RUN_TIME(checker, "set_return_code", pli_check_integer(checker, name->arguments)));
        return;
    }

    if (!entry && pli_token_is(name->token, "#CANCEL") && pli_count(name->arguments) == 1) {
        PliNode *reason = pli_to_string(checker, pli_check_scalar(checker, name->arguments), TYPE_CHARACTER);

        pli_add_evaluation(checker, RUN_TIME(checker, "cancel", reason));
        return;
    }

    if (!entry && !name->left)
        entry = pli_declare_external_entry(checker, name->token);
    if (entry && entry->type.kind == TYPE_ENTRY)
        pli_add_evaluation(checker, pli_check_call(checker, name, entry, false));
    else
        pli_fail(checker, name->token, "%s is not a procedure", name->token->text);
}

static bool is_in_loop(const PliStatement *statement, const PliStatement *loop)
{
    while (statement && statement->outer_loop != loop)
        statement = statement->outer_loop;
    return statement;
}

static void check_go_to(Checker *checker, const PliStatement *statement)
{
    const Syntax *name = statement->subject;
    const Entity *label = pli_find_name(checker, name);

    if (!label || (label->type.kind != TYPE_LABEL && label->type.kind != TYPE_UNKNOWN)) {
        pli_fail(checker, name->token, "%s is not a label that is known in this block", name->token->text);
    } else if (label->kind != ENTITY_LABEL || label->scope->function != checker->scope->function ||
               name->has_arguments || label->statement->kind == STATEMENT_FORMAT) {
        pli_add_evaluation(checker, RUN_TIME(checker, "jump", pli_check_scalar(checker, name)));
    } else if (!is_in_loop(statement, label->statement->outer_loop)) {
        pli_fail(checker, name->token, "GO TO cannot enter the loop in which %s stands", label->name);
    } else {
        pli_add_jump(checker, label->number, NULL);
    }
}

static void check_if(Checker *checker, const PliStatement *statement)
{
    int otherwise = pli_new_label(checker);
    int done = pli_new_label(checker);

    pli_open_group(checker, ACTION_GROUP);
    pli_add_jump_unless(checker, otherwise, pli_check_truth(checker, statement->value));
    pli_close_group(checker);

    pli_check_statements(checker, statement->body);
    if (statement->otherwise)
        pli_add_jump(checker, done, NULL);
    pli_add_label(checker, otherwise);

    if (statement->otherwise) {
        pli_check_statements(checker, statement->otherwise);
        pli_add_label(checker, done);
    }
}

static void add_return(Checker *checker, PliNode *value)
{
    Entity *units = checker->scope->function->units;

    if (units) {
        value = value ? pli_settle(checker, value) : NULL;
        if (checker->program->is_main && checker->scope->function == checker->program->procedure)
            pli_add_evaluation(checker, RUN_TIME(checker, "signal", pli_string_node(checker, "FINISH")));
        pli_add_evaluation(checker,
                           RUN_TIME(checker, "leave_block", pli_entity_node(checker, NODE_HOME, units)));
    }
    if (value)
        pli_note_result(checker, value);
    pli_add_action(checker, ACTION_RETURN)->value = value;
}

static PliNode *entered_at(Checker *checker, const Entity *entry)
{
    return pli_operate(checker, OPERATION_EQUAL,
                       pli_entity_node(checker, NODE_HOME, entry->procedure->entry_number),
                       pli_integer_node(checker, entry->number));
}

static void check_return(Checker *checker, const PliStatement *statement)
{
    const PliScope *function = checker->scope->function;
    PliNode *value = statement->value ? pli_check_scalar(checker, statement->value) : NULL;

    if (function->kind == SCOPE_UNIT)
        pli_fail(checker, statement->token, "an ON-unit cannot RETURN");
    if (!value)
        add_return(checker, NULL);
    else if (function->entry_number)
        value = pli_settle(checker, value);

    /* The value takes the type of whichever entry was called. */
    for (const Entity *entry = function->entries; value && entry; entry = entry->next_entry) {
        int other = pli_new_label(checker);

        if (entry->next_entry)
            pli_add_jump_unless(checker, other, entered_at(checker, entry));
        add_return(checker, pli_coerce(checker, value, entry->signature.returns));
        if (entry->next_entry)
            pli_add_label(checker, other);
    }
}

static void check_stop(Checker *checker, const PliStatement *statement)
{
    (void)statement;
    pli_add_evaluation(checker, RUN_TIME(checker, "stop", NULL));
}

static void enter_block(Checker *checker, PliScope *scope)
{
    checker->scope = scope;
    pli_add_action(checker, ACTION_ENTER)->scope = scope;
    if (scope->units)
        pli_add_assignment(checker, pli_entity_node(checker, NODE_HOME, scope->units),
                           RUN_TIME(checker, "enter_block", NULL));
}

static void check_begin(Checker *checker, const PliStatement *statement)
{
    PliScope *scope = statement->scope;

    enter_block(checker, scope);
    pli_check_statements(checker, statement->body);
    if (scope->units)
        pli_add_evaluation(
            checker, RUN_TIME(checker, "leave_block", pli_entity_node(checker, NODE_HOME, scope->units)));
    checker->scope = scope->parent;
}

void pli_check_function(Checker *checker, const PliStatement *statement)
{
    Checker outer = *checker;
    PliScope *scope = statement->scope;

    checker->scope = scope;
    checker->group = NULL;
    checker->actions = &scope->prologue;
    if (scope->units)
        pli_add_assignment(checker, pli_entity_node(checker, NODE_HOME, scope->units),
                           RUN_TIME(checker, "enter_block", NULL));

    checker->actions = &scope->body;
    for (const Entity *entry = scope->entries; entry; entry = entry->next_entry) {
        if (entry->statement != statement)
            pli_add_jump(checker, entry->number, entered_at(checker, entry));
    }
    pli_check_statements(checker, statement->body);
    add_return(checker, NULL);

    outer.labels = checker->labels;
    *checker = outer;
}

/* A jump may have left BEGIN blocks, whose ON-units are then no longer in force. */
static void place_labels(Checker *checker, const PliStatement *statement)
{
    const PliScope *scope = checker->scope;

    for (const Syntax *name = statement->labels; name; name = name->next) {
        const Entity *label =
            pli_find_in_scope(statement->kind == STATEMENT_ENTRY ? scope->parent : scope, name->token->text);

        if (label && label->statement == statement && (label->kind == ENTITY_LABEL || !name->next))
            pli_add_label(checker, label->number);
    }

    if (scope->function->begins_units) {
        while (!scope->units)
            scope = scope->parent;
        pli_add_evaluation(
            checker, RUN_TIME(checker, "resume_block", pli_entity_node(checker, NODE_HOME, scope->units)));
    }
}

static StatementCheck *const checks[STATEMENT_KINDS] = {
    [STATEMENT_ASSIGN] = check_assignment,
    [STATEMENT_BEGIN] = check_begin,
    [STATEMENT_CALL] = check_call_statement,
    [STATEMENT_CLOSE] = pli_check_close,
    [STATEMENT_DISPLAY] = pli_check_display,
    [STATEMENT_DO] = pli_check_do,
    [STATEMENT_FORMAT] = pli_check_format_statement,
    [STATEMENT_GET] = pli_check_get,
    [STATEMENT_GOTO] = check_go_to,
    [STATEMENT_IF] = check_if,
    [STATEMENT_ON] = pli_check_on,
    [STATEMENT_OPEN] = pli_check_open,
    [STATEMENT_PROCEDURE] = pli_check_function,
    [STATEMENT_PUT] = pli_check_put,
    [STATEMENT_READ] = pli_check_read,
    [STATEMENT_RETURN] = check_return,
    [STATEMENT_REVERT] = pli_check_revert,
    [STATEMENT_REWRITE] = pli_check_rewrite,
    [STATEMENT_SIGNAL] = pli_check_signal,
    [STATEMENT_STOP] = check_stop,
    [STATEMENT_WRITE] = pli_check_write,
};

void pli_check_statements(Checker *checker, const PliStatement *statements)
{
    for (const PliStatement *statement = statements; statement; statement = statement->next) {
        checker->at = statement->token;
        checker->conditions = pli_apply_prefixes(checker, statement->prefixes, checker->scope->conditions);
        if (statement->labels && statement->kind != STATEMENT_PROCEDURE)
            place_labels(checker, statement);

        if (checks[statement->kind]) {
            pli_open_group(checker, ACTION_GROUP)->open = statement->holds_labels;
            checks[statement->kind](checker, statement);
            pli_close_group(checker);
        }
    }
}
