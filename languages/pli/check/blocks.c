/* The first pass: a scope for each block, with its labels, entries, parameters and declared names. */
#include "languages/pli/check/checker.h"

enum { DEEPEST_FUNCTION = 30 };

static const char heading_attributes[] =
    "OPTIONS RECURSIVE RETURNS BINARY DECIMAL FIXED FLOAT REAL CHARACTER "
    "BIT VARYING PICTURE";

static void declare_statement(Checker *checker, PliStatement *statement);

static void declare_list(Checker *checker, PliStatement *statements)
{
    for (PliStatement *statement = statements; statement; statement = statement->next)
        declare_statement(checker, statement);
}

static void declare_labels(Checker *checker, const PliStatement *statement)
{
    for (const Syntax *name = statement->labels; name; name = name->next) {
        Entity *label = pli_new_entity(checker, ENTITY_LABEL, name->token);

        label->type.kind = TYPE_LABEL;
        label->statement = statement;
        label->number = pli_new_label(checker);
        pli_add_name(checker, checker->scope, label);
    }
}

static void check_heading(Checker *checker, const PliStatement *heading)
{
    for (const Attribute *attribute = heading->declarations->attributes; attribute;
         attribute = attribute->next) {
        if (!pli_word_among(attribute->name, heading_attributes))
            pli_fail(checker, attribute->token, "%s does not belong in a heading", attribute->name);
    }

    const Attribute *options = pli_attribute(heading->declarations, "OPTIONS");
    if (!options || !pli_check_options(checker, options->arguments, NULL, "MAIN ONSYSLOG REENTRANT"))
        return;

    bool is_main = pli_option(options->arguments, "MAIN");
    if (is_main && heading != checker->program->procedure->statement)
        pli_fail(checker, options->token, "only an external procedure can be MAIN");
    checker->program->is_main = checker->program->is_main || is_main;
}

/* The current scope is the procedure's; its names belong to the block round it. */
static void declare_entries(Checker *checker, const PliStatement *heading)
{
    PliScope *procedure = checker->scope;
    int number = pli_new_label(checker);
    Entity **end = &procedure->entries;

    check_heading(checker, heading);
    while (*end)
        end = &(*end)->next_entry;

    for (const Syntax *name = heading->labels; name; name = name->next) {
        Entity *entry = *end = pli_new_entity(checker, ENTITY_ENTRY, name->token);

        entry->type.kind = TYPE_ENTRY;
        entry->procedure = procedure;
        entry->statement = heading;
        entry->number = number;
        entry->signature.returns = pli_returned_type(checker, heading->declarations, entry->name);
        pli_add_owned(procedure->parent->function, entry);
        end = &entry->next_entry;
    }
}

static void declare_secondary_entry(Checker *checker, const PliStatement *statement)
{
    if (checker->scope->kind != SCOPE_PROCEDURE || statement->outer_loop)
        pli_fail(checker, statement->token, "ENTRY cannot stand in a BEGIN block, an ON-unit or a loop");
    else
        declare_entries(checker, statement);
}

static Entity *declare_parameter(Checker *checker, const Syntax *name)
{
    Entity *parameter = pli_find_in_scope(checker->scope, name->token->text);

    if (!parameter) {
        parameter = pli_new_entity(checker, ENTITY_VARIABLE, name->token);
        pli_add_name(checker, checker->scope, parameter);
    }
    if (parameter->kind != ENTITY_VARIABLE) {
        pli_fail(checker, name->token, "the parameter %s is also a label", parameter->name);
        return NULL;
    }

    if (parameter->storage != STORAGE_PARAMETER)
        pli_add_owned(checker->scope, parameter);
    parameter->storage = STORAGE_PARAMETER;
    return parameter;
}

static void declare_parameters(Checker *checker, Entity *entry)
{
    const Syntax *names = entry->statement->subject;
    Signature *signature = &entry->signature;

    signature->count = 0;
    signature->parameters =
        arena_allocate(&checker->compiler->arena, (pli_count(names) + 1) * sizeof(Entity *));
    for (const Syntax *name = names; name && name->kind == SYNTAX_NAME; name = name->next) {
        if (pli_option(name->next, name->token->text))
            pli_fail(checker, name->token, "the parameter %s is listed twice", name->token->text);
        signature->parameters[signature->count++] = declare_parameter(checker, name);
    }
}

static void check_parameter_count(Checker *checker, const PliScope *procedure)
{
    int count = 0;

    for (const Entity *owned = procedure->owned; owned; owned = owned->next_owned)
        count += owned->storage == STORAGE_PARAMETER;
    if (count > MOST_PARAMETERS)
        pli_fail(checker, procedure->statement->token, "a procedure has at most %d parameters",
                 MOST_PARAMETERS);
}

/* A DECLARE of an internal procedure only repeats what its heading says. */
static void name_entries(Checker *checker, PliScope *procedure)
{
    for (Entity *entry = procedure->entries; entry; entry = entry->next_entry) {
        Entity *declared = pli_find_in_scope(procedure->parent, entry->name);

        if (declared && declared->declaration)
            declared->name = "";
        pli_add_name(checker, procedure->parent, entry);
        if (declared && declared->declaration)
            entry->declaration = declared->declaration;
    }
}

static void check_redeclared_entry(Checker *checker, const Entity *entry)
{
    const Declaration *declaration = entry->declaration;

    if (declaration && !pli_attribute(declaration, "ENTRY") && !pli_attribute(declaration, "RETURNS"))
        pli_fail(checker, declaration->token, "%s is a procedure of this block", entry->name);
}

static void declare_block(Checker *checker, PliScope *scope, PliStatement *body)
{
    PliScope *outer = checker->scope;

    checker->scope = scope;
    if (scope->kind != SCOPE_UNIT)
        scope->conditions = pli_apply_prefixes(checker, scope->statement->prefixes, scope->conditions);
    if (scope->kind == SCOPE_PROCEDURE)
        declare_entries(checker, scope->statement);

    declare_list(checker, body);
    for (Entity *entry = scope->entries; entry; entry = entry->next_entry)
        declare_parameters(checker, entry);
    check_parameter_count(checker, scope);

    for (Entity *entity = scope->entities; entity; entity = entity->next) {
        if (entity->kind == ENTITY_VARIABLE && entity->name[0])
            pli_describe_entity(checker, entity);
        else if (entity->procedure)
            check_redeclared_entry(checker, entity);
    }
    checker->scope = outer;
}

static PliScope *new_function(Checker *checker, ScopeKind kind, PliStatement *statement)
{
    int depth = 0;

    for (const PliScope *outer = checker->scope->function; outer->parent; outer = outer->parent->function)
        depth++;
    if (depth == DEEPEST_FUNCTION)
        pli_fail(checker, statement->token, "procedures and ON-units nest at most %d deep", DEEPEST_FUNCTION);
    return statement->scope = pli_new_scope(checker, kind, statement);
}

void pli_declare_procedure(Checker *checker, PliStatement *procedure)
{
    PliScope *scope = new_function(checker, SCOPE_PROCEDURE, procedure);

    if (!checker->program->procedure)
        checker->program->procedure = scope;
    declare_block(checker, scope, procedure->body);
    name_entries(checker, scope);

    if (scope->entries && scope->entries->next_entry)
        scope->entry_number = pli_new_entity(checker, ENTITY_VARIABLE, procedure->token);
}

static void note_units(Checker *checker)
{
    PliScope *scope = checker->scope;
    PliScope *function = scope->function;

    if (!function->units)
        function->units = pli_new_hidden_variable(checker, function, "units");
    if (!scope->units) {
        scope->units = pli_new_hidden_variable(checker, function, "units");
        function->begins_units = true;
    }
}

static void declare_statement(Checker *checker, PliStatement *statement)
{
    PliStatementKind kind = statement->kind;

    checker->at = statement->token;
    if (kind != STATEMENT_PROCEDURE && kind != STATEMENT_ENTRY)
        declare_labels(checker, statement);
    if (kind == STATEMENT_ON || kind == STATEMENT_REVERT)
        note_units(checker);

    if (kind == STATEMENT_PROCEDURE) {
        pli_declare_procedure(checker, statement);
    } else if (kind == STATEMENT_ENTRY) {
        declare_secondary_entry(checker, statement);
    } else if (kind == STATEMENT_DECLARE) {
        pli_declare_names(checker, statement->declarations);
    } else if (kind == STATEMENT_BEGIN) {
        statement->scope = pli_new_scope(checker, SCOPE_BEGIN, statement);
        declare_block(checker, statement->scope, statement->body);
    } else if (kind == STATEMENT_ON && statement->body) {
        declare_block(checker, new_function(checker, SCOPE_UNIT, statement), statement->body);
    } else {
        declare_list(checker, statement->body);
        declare_list(checker, statement->otherwise);
    }
}
