/* Adding actions to the list that is being built. */
#include "languages/pli/check/checker.h"

Action *pli_add_action(Checker *checker, ActionKind kind)
{
    Action *action = NEW(checker->compiler, Action);
    Actions *list = checker->actions;

    action->kind = kind;
    action->place = checker->at->position.card->place;
    *(list->end ? list->end : &list->first) = action;
    list->end = &action->next;
    return action;
}

void pli_add_assignment(Checker *checker, PliNode *target, PliNode *value)
{
    Action *action = pli_add_action(checker, ACTION_ASSIGN);

    action->target = target;
    action->value = value;
    pli_note_assignment(checker, target, value);
}

void pli_add_evaluation(Checker *checker, PliNode *call)
{
    pli_add_action(checker, ACTION_EVALUATE)->value = call;
}

int pli_new_label(Checker *checker)
{
    return ++checker->labels;
}

void pli_add_label(Checker *checker, int label)
{
    pli_add_action(checker, ACTION_LABEL)->number = label;
}

void pli_add_jump(Checker *checker, int label, PliNode *condition)
{
    Action *action = pli_add_action(checker, ACTION_JUMP);

    action->number = label;
    action->value = condition;
}

void pli_add_jump_unless(Checker *checker, int label, PliNode *condition)
{
    pli_add_jump(checker, label, pli_operate(checker, OPERATION_NOT, condition, NULL));
}

Action *pli_open_group(Checker *checker, ActionKind kind)
{
    Action *group = pli_add_action(checker, kind);

    group->outer = checker->group;
    group->resumed = checker->actions;
    checker->group = group;
    checker->actions = &group->body;
    return group;
}

void pli_close_group(Checker *checker)
{
    checker->actions = checker->group->resumed;
    checker->group = checker->group->outer;
}

Entity *pli_new_temporary(Checker *checker, PliType type)
{
    Entity *temporary = pli_new_entity(checker, ENTITY_VARIABLE, checker->at);

    temporary->storage = STORAGE_TEMPORARY;
    temporary->type = type;
    temporary->next = checker->group->temporaries;
    checker->group->temporaries = temporary;
    return temporary;
}

PliNode *pli_settle(Checker *checker, PliNode *value)
{
    if (pli_is_constant(value) || value->kind == NODE_ERROR)
        return value;

    PliNode *temporary = pli_entity_node(checker, NODE_HOME, pli_new_temporary(checker, value->type));
    pli_add_assignment(checker, temporary, value);
    return temporary;
}
