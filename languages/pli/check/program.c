/* The checker's passes over one external procedure. */
#include "languages/pli/check/checker.h"

CheckedProgram pli_check(PliCompiler *compiler, PliStatement *procedure)
{
    CheckedProgram program = {0};
    Checker checker = {
        .compiler = compiler, .program = &program, .scopes_end = &program.module, .at = procedure->token};

    checker.scope = pli_new_scope(&checker, SCOPE_MODULE, procedure);
    pli_declare_procedure(&checker, procedure);

    for (PliScope *scope = program.module; scope; scope = scope->next)
        pli_check_defined_and_initial(&checker, scope);
    pli_check_function(&checker, procedure);
    if (compiler->errors)
        return program;

    pli_settle_forms(&checker);
    for (PliScope *scope = program.module; scope; scope = scope->next)
        pli_create_variables(&checker, scope);
    pli_define_entries(&checker);
    return program;
}
