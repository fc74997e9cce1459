/* What can be assigned to: variables and pseudo-variables. */
#include "languages/pli/check/checker.h"

#include "languages/pli/check/builtins/builtins.h"
#include "languages/pli/data/convert.h"

static PliNode *lasting_variable(Checker *checker, const Syntax *name, bool lasting)
{
    PliReference reference = pli_check_variable(checker, name);

    if (lasting && reference.slot)
        reference.slot = pli_settle(checker, reference.slot);
    return pli_scalar_node(checker, &reference);
}

static AssignmentTarget substring_target(Checker *checker, const Syntax *arguments)
{
    AssignmentTarget target = {.kind = TARGET_SUBSTR, .variable = lasting_variable(checker, arguments, true)};
    PliType type = target.variable->type;

    target.start = pli_to_integer(checker, pli_check_expression(checker, arguments->next));
    if (arguments->next->next)
        target.count = pli_to_integer(checker, pli_check_expression(checker, arguments->next->next));

    if (pli_is_string(type) || type.kind == TYPE_PICTURE)
        target.type = pli_string(type.kind == TYPE_BIT ? TYPE_BIT : TYPE_CHARACTER, LONGEST_STRING, true);
    else if (type.kind != TYPE_UNKNOWN)
        pli_fail(checker, arguments->token, "SUBSTR can be assigned to only in a string variable");
    return target;
}

static AssignmentTarget image_target(Checker *checker, const Syntax *argument, TargetKind kind)
{
    PliReference reference = pli_check_whole_argument(checker, argument);
    AssignmentTarget target = {.kind = kind};

    if (!pli_check_has_bytes(checker, &reference))
        return target;

    target.type =
        kind == TARGET_STRING ? pli_joined_type(checker, &reference) : pli_unspec_type(checker, &reference);
    target.variable = pli_address_node(checker, &reference);
    target.layout = pli_reference_layout(checker, &reference);
    return target;
}

static AssignmentTarget pseudo_variable(Checker *checker, const Syntax *call)
{
    const char *name = call->token->text;
    size_t count = pli_count(call->arguments);

    checker->program->parts[PART_STRINGS] |= !text_equal(name, "SUBSTR");
    if (text_equal(name, "SUBSTR") && (count == 2 || count == 3))
        return substring_target(checker, call->arguments);
    if (pli_word_among(name, "STRING UNSPEC") && count == 1)
        return image_target(checker, call->arguments,
                            text_equal(name, "STRING") ? TARGET_STRING : TARGET_UNSPEC);
    if (pli_word_among(name, "ONSOURCE ONCHAR") && !count)
        return (AssignmentTarget){.kind = TARGET_ON,
                                  .type = pli_string(TYPE_CHARACTER, LONGEST_STRING, true),
                                  .name = text_equal(name, "ONCHAR") ? "set_on_character" : "set_on_source"};

    pli_fail(checker, call->token, "%s with %zu argument%s cannot be assigned to", name, count,
             count == 1 ? "" : "s");
    return (AssignmentTarget){0};
}

AssignmentTarget pli_check_target(Checker *checker, const Syntax *syntax, bool lasting)
{
    if (syntax->kind == SYNTAX_NAME) {
        const Entity *entity = pli_find_name(checker, syntax);
        bool new_variable =
            !entity && !syntax->has_arguments && !pli_word_among(syntax->token->text, "ONSOURCE ONCHAR");

        if (!new_variable && pli_means_builtin(syntax, entity))
            return pseudo_variable(checker, syntax);
    }

    PliNode *variable = lasting_variable(checker, syntax, lasting);
    if (variable->type.kind == TYPE_ENTRY || variable->type.kind == TYPE_FILE)
        variable = pli_fail(checker, syntax->token, "%s cannot be assigned to", syntax->token->text);
    return (AssignmentTarget){.kind = TARGET_VARIABLE, .type = variable->type, .variable = variable};
}

/* Long arithmetic is done in the host's wider range, and a result is held to System/360's when it is kept. */
static PliNode *limit_long(Checker *checker, PliNode *value)
{
    PliNode *largest = pli_new_node(checker, NODE_REAL, value->type);
    PliNode *checked = pli_wrap_node(checker, NODE_GUARD, value);

    checked->name = "float_overflow";
    largest->value.real = -LARGEST_FLOAT;
    pli_add_operand(checker, checked, largest);
    largest->value.real = LARGEST_FLOAT;
    return pli_add_operand(checker, checked, largest);
}

static void store_variable(Checker *checker, PliNode *variable, PliNode *value)
{
    PliType type = variable->type;
    bool computed = value->kind == NODE_OPERATION || value->kind == NODE_RUN_TIME;

    if (type.length == ANY_LENGTH)
        value = RUN_TIME(checker, type.kind == TYPE_BIT ? "fit_bits" : "fit", value,
                         pli_operate(checker, OPERATION_LENGTH, variable, NULL));
    else if (type.kind == TYPE_FLOAT && !pli_is_short(type) && computed &&
             checker->conditions & ENABLED_OVERFLOW)
        value = limit_long(checker, value);
    pli_add_assignment(checker, variable, value);
}

void pli_store(Checker *checker, const AssignmentTarget *target, PliNode *value)
{
    value = pli_coerce(checker, value, target->type);
    if (value->kind == NODE_ERROR)
        return;

    if (target->kind == TARGET_VARIABLE) {
        store_variable(checker, target->variable, value);
    } else if (target->kind == TARGET_SUBSTR) {
        PliNode *fill = pli_string_node(checker, target->type.kind == TYPE_BIT ? "0" : " ");

        pli_add_assignment(checker, target->variable,
                           RUN_TIME(checker, "splice", target->variable, value, fill, target->start,
                                    target->count ? target->count : pli_nil_node(checker),
                                    pli_string_range_node(checker)));
    } else if (target->kind == TARGET_ON) {
        pli_add_evaluation(checker, RUN_TIME(checker, target->name, value));
    } else {
        pli_note_assignment(checker, target->variable, value);
        pli_add_evaluation(checker,
                           RUN_TIME(checker, target->kind == TARGET_STRING ? "set_string" : "set_unspec",
                                    value, target->layout, target->variable));
    }
}
