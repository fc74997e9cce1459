/* Array and structure expressions. A statement about them is checked once for each scalar member, inside
 * loops over the subscripts, and each aggregate in it stands for the element that is then selected. */
#include "languages/pli/check/checker.h"

static bool find_in_name(Checker *checker, const Syntax *name, PliReference *shape)
{
    Entity *entity = pli_find_name(checker, name);

    if (pli_means_builtin(name, entity)) {
        const Syntax *argument = pli_is_elemental(name->token->text) ? name->arguments : NULL;

        while (argument && !pli_find_aggregate(checker, argument, shape))
            argument = argument->next;
        return argument;
    }
    if (!entity || entity->kind != ENTITY_VARIABLE || entity->type.kind == TYPE_ENTRY)
        return false;

    *shape = pli_check_reference(checker, name, entity, false);
    return pli_is_aggregate(shape);
}

bool pli_find_aggregate(Checker *checker, const Syntax *expression, PliReference *shape)
{
    switch (expression->kind) {
    case SYNTAX_NAME:
        return find_in_name(checker, expression, shape);
    case SYNTAX_PREFIX:
    case SYNTAX_PARENTHESES:
        return pli_find_aggregate(checker, expression->left, shape);
    case SYNTAX_INFIX:
        return pli_find_aggregate(checker, expression->left, shape) ||
               pli_find_aggregate(checker, expression->right, shape);
    default:
        return false;
    }
}

void pli_expand(Checker *checker, const Syntax *expression, Visit *visit, const void *context)
{
    PliSelection selection = {.before = checker->selection};

    if (!pli_find_aggregate(checker, expression, &selection.shape)) {
        pli_open_group(checker, ACTION_GROUP);
        visit(checker, context);
        pli_close_group(checker);
        return;
    }

    checker->selection = &selection;
    for (int i = 0; i < selection.shape.rank; i++) {
        pli_open_group(checker, ACTION_REPEAT)->dimension = selection.shape.free[i];
        selection.subscripts[i] = pli_new_temporary(checker, pli_fixed(true, MOST_BINARY_DIGITS, 0));
    }

    if (selection.shape.rank) {
        pli_expand(checker, expression, visit, context);
    } else {
        for (const Entity *member = selection.shape.entity->members; member; member = member->next) {
            pli_expand(checker, expression, visit, context);
            selection.member++;
        }
    }

    for (int i = 0; i < selection.shape.rank; i++)
        pli_close_group(checker);
    checker->selection = selection.before;
}
