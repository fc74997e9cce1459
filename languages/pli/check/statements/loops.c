/* DO. The body is written once, and each specification has its own start, test and step round it. */
#include "languages/pli/check/statements/statements.h"

typedef struct Range {
    const Loop *loop;
    PliNode *limit, *step;
    int start, test, advance; /* labels */
    struct Range *next;
} Range;

typedef struct {
    AssignmentTarget variable;
    PliNode *which; /* says which specification is running, if there are several */
    int body, done;
} LoopControl;

static PliNode *one(Checker *checker)
{
    return pli_typed(pli_integer_node(checker, 1), pli_fixed(false, 1, 0));
}

static int after(const LoopControl *control, const Range *range)
{
    return range->next ? range->next->start : control->done;
}

static PliNode *past_limit(Checker *checker, PliNode *variable, const Range *range)
{
    PliNode *step = range->step;
    PliNode *above = pli_compare(checker, OPERATION_MORE, variable, range->limit);
    PliNode *below = pli_compare(checker, OPERATION_LESS, variable, range->limit);

    if (step->kind == NODE_INTEGER || step->kind == NODE_REAL)
        return step->value.integer < 0 || step->value.real < 0 ? below : above;

    PliNode *downwards = pli_operate(checker, OPERATION_LESS, step, pli_integer_node(checker, 0));
    PliNode *upwards = pli_operate(checker, OPERATION_NOT, downwards, NULL);
    return pli_operate(checker, OPERATION_OR, pli_operate(checker, OPERATION_AND, upwards, above),
                       pli_operate(checker, OPERATION_AND, downwards, below));
}

/* The limit and the step are worked out once, before the variable is set. */
static void add_start(Checker *checker, const LoopControl *control, Range *range)
{
    const Loop *loop = range->loop;
    PliNode *start = pli_check_scalar(checker, loop->start);

    start = loop->limit || loop->step ? pli_settle(checker, start) : start;
    if (loop->limit)
        range->limit = pli_settle(checker, pli_check_scalar(checker, loop->limit));
    if (loop->step)
        range->step = pli_settle(checker, pli_to_arithmetic(checker, pli_check_scalar(checker, loop->step)));
    else if (loop->limit)
        range->step = one(checker);

    pli_store(checker, &control->variable, start);
    if (control->which)
        pli_add_assignment(checker, control->which, pli_integer_node(checker, range->advance));
}

static void add_head(Checker *checker, const LoopControl *control, Range *range)
{
    if (control->which)
        pli_add_label(checker, range->start);
    if (range->loop->start)
        add_start(checker, control, range);

    pli_add_label(checker, range->test);
    if (range->limit)
        pli_add_jump(checker, after(control, range), past_limit(checker, control->variable.variable, range));
    if (range->loop->condition)
        pli_add_jump_unless(checker, after(control, range), pli_check_truth(checker, range->loop->condition));
    if (range->next)
        pli_add_jump(checker, control->body, NULL);
}

static bool is_integer(PliType type)
{
    return type.kind == TYPE_FIXED && !type.scale;
}

/* A binary counter stops just past its limit, so checking each step for overflow would only cost time. */
static void add_step(Checker *checker, const AssignmentTarget *target, const Range *range)
{
    PliNode *variable = target->variable;
    bool counts =
        range->limit && variable->type.binary && is_integer(variable->type) && is_integer(range->step->type);

    if (counts && !(checker->conditions & ENABLED_SIZE))
        pli_add_assignment(checker, variable, pli_operate(checker, OPERATION_ADD, variable, range->step));
    else
        pli_store(checker, target, pli_arithmetic(checker, OPERATION_ADD, variable, range->step));
}

static void add_tail(Checker *checker, const LoopControl *control, const Range *range)
{
    if (control->which)
        pli_add_label(checker, range->advance);
    if (range->step)
        add_step(checker, &control->variable, range);
    pli_add_jump(checker, range->step || !range->loop->start ? range->test : after(control, range), NULL);
}

static Range *new_ranges(Checker *checker, const Loop *loop)
{
    Range *first = NULL;

    for (Range **end = &first; loop; loop = loop->next, end = &(*end)->next) {
        Range *range = *end = NEW(checker->compiler, Range);

        range->loop = loop;
        range->start = pli_new_label(checker);
        range->test = pli_new_label(checker);
        range->advance = pli_new_label(checker);
    }
    return first;
}

static LoopControl new_control(Checker *checker, const Loop *loop)
{
    LoopControl control = {0};

    control.body = pli_new_label(checker);
    control.done = pli_new_label(checker);
    if (loop->variable)
        control.variable = pli_check_target(checker, loop->variable, true);
    if (control.variable.kind != TARGET_VARIABLE)
        pli_fail(checker, loop->variable->token, "a pseudo-variable cannot control a loop");
    if (control.variable.kind != TARGET_VARIABLE || !control.variable.variable)
        control.variable = (AssignmentTarget){.variable = pli_error_node(checker)};
    if (loop->next)
        control.which = pli_entity_node(checker, NODE_HOME, pli_new_temporary(checker, (PliType){0}));
    return control;
}

void pli_check_loop(Checker *checker, const Loop *loop, Visit *body, const void *context)
{
    const PliToken *at = checker->at;
    unsigned conditions = checker->conditions;
    LoopControl control = new_control(checker, loop);
    Range *ranges = new_ranges(checker, loop);

    for (Range *range = ranges; range; range = range->next)
        add_head(checker, &control, range);
    if (control.which)
        pli_add_label(checker, control.body);

    body(checker, context);
    checker->at = at;
    checker->conditions = conditions;

    for (const Range *range = ranges; control.which && range; range = range->next)
        pli_add_jump(
            checker, range->advance,
            pli_operate(checker, OPERATION_EQUAL, control.which, pli_integer_node(checker, range->advance)));
    for (const Range *range = ranges; range; range = range->next)
        add_tail(checker, &control, range);
    pli_add_label(checker, control.done);
}

static void check_body(Checker *checker, const void *statements)
{
    pli_check_statements(checker, statements);
}

void pli_check_do(Checker *checker, const PliStatement *statement)
{
    if (statement->loop)
        pli_check_loop(checker, statement->loop, check_body, statement->body);
    else
        pli_check_statements(checker, statement->body);
}
