/* The built-in functions on strings. */
#include "languages/pli/check/builtins/builtins.h"

static PliNode *string_argument(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = pli_check_expression(checker, call->arguments[0]);

    return pli_to_string(checker, value, pli_string_kind(value, value));
}

static PliNode *integer_argument(Checker *checker, const BuiltinCall *call, size_t index)
{
    return index < call->count
               ? pli_to_integer(checker, pli_check_expression(checker, call->arguments[index]))
               : NULL;
}

static PliNode *character_argument(Checker *checker, const BuiltinCall *call, size_t index)
{
    if (index >= call->count)
        return NULL;
    return pli_to_string(checker, pli_check_expression(checker, call->arguments[index]), TYPE_CHARACTER);
}

static const char *function_of(Checker *checker, const BuiltinCall *call)
{
    checker->program->parts[PART_STRINGS] = true;
    return call->builtin->function;
}

PliNode *pli_string_range_node(Checker *checker)
{
    return checker->conditions & ENABLED_STRINGRANGE ? NULL : pli_boolean_node(checker, true);
}

PliNode *builtin_substr(Checker *checker, const BuiltinCall *call)
{
    PliNode *string = string_argument(checker, call);
    PliNode *start = integer_argument(checker, call, 1);
    PliNode *count = integer_argument(checker, call, 2);
    PliType type = string->type;

    if (!type.varying && start->kind == NODE_INTEGER && (!count || count->kind == NODE_INTEGER)) {
        int64_t first = start->value.integer;
        int64_t last = count ? first + count->value.integer - 1 : type.length;

        if (first >= 1 && last >= first - 1 && last <= type.length)
            return pli_typed(RUN_TIME(checker, "sub", string, start, pli_integer_node(checker, last)),
                             pli_string(type.kind, last - first + 1, false));
    }

    /* One character is by far the commonest case, and knowing its length makes comparisons cheap. */
    bool single = count && count->kind == NODE_INTEGER && count->value.integer == 1;
    PliNode *part = single ? RUN_TIME(checker, "character_at", string, start,
                                      pli_string_node(checker, type.kind == TYPE_BIT ? "0" : " "),
                                      pli_string_range_node(checker))
                           : RUN_TIME(checker, call->builtin->function, string, start,
                                      count ? count : pli_nil_node(checker), pli_string_range_node(checker));
    return pli_typed(part, pli_string(type.kind, single ? 1 : type.length, !single));
}

PliNode *builtin_search(Checker *checker, const BuiltinCall *call)
{
    PliNode *string = pli_check_expression(checker, call->arguments[0]);
    PliNode *sought = pli_check_expression(checker, call->arguments[1]);
    TypeKind kind = pli_string_kind(string, sought);

    return pli_typed(RUN_TIME(checker, function_of(checker, call), pli_to_string(checker, string, kind),
                              pli_to_string(checker, sought, kind)),
                     pli_default_type("I"));
}

PliNode *builtin_length(Checker *checker, const BuiltinCall *call)
{
    return pli_typed(pli_operate(checker, OPERATION_LENGTH, string_argument(checker, call), NULL),
                     pli_default_type("I"));
}

PliNode *builtin_repeat(Checker *checker, const BuiltinCall *call)
{
    PliNode *string = string_argument(checker, call);
    PliNode *copies =
        RUN_TIME(checker, function_of(checker, call), string, integer_argument(checker, call, 1));

    return pli_typed(copies, pli_string(string->type.kind, LONGEST_STRING, true));
}

PliNode *builtin_translate(Checker *checker, const BuiltinCall *call)
{
    PliNode *string = character_argument(checker, call, 0);

    return pli_typed(RUN_TIME(checker, function_of(checker, call), string,
                              character_argument(checker, call, 1), character_argument(checker, call, 2)),
                     string->type);
}

PliNode *builtin_bool(Checker *checker, const BuiltinCall *call)
{
    enum { CASES = 4 };

    PliNode *left = pli_check_expression(checker, call->arguments[0]);
    PliNode *right = pli_check_expression(checker, call->arguments[1]);
    PliNode *table = pli_coerce(checker, pli_check_expression(checker, call->arguments[2]),
                                pli_string(TYPE_BIT, CASES, false));

    return pli_combine_bits(checker, left, right, table);
}

PliNode *builtin_string_type(Checker *checker, const BuiltinCall *call)
{
    TypeKind kind = call->builtin->detail;
    PliNode *string = pli_to_string(checker, pli_check_expression(checker, call->arguments[0]), kind);
    PliNode *length = integer_argument(checker, call, 1);

    if (!length)
        return string;
    return pli_typed(RUN_TIME(checker, kind == TYPE_BIT ? "fit_bits" : "fit", string, length),
                     pli_string(kind, LONGEST_STRING, true));
}

PliNode *builtin_extreme_characters(Checker *checker, const BuiltinCall *call)
{
    PliNode *characters = RUN_TIME(checker, "ebcdic_run", pli_integer_node(checker, call->builtin->detail),
                                   integer_argument(checker, call, 0));

    checker->program->parts[PART_STRINGS] = true;
    return pli_typed(characters, pli_string(TYPE_CHARACTER, LONGEST_STRING, true));
}

PliReference pli_check_whole_argument(Checker *checker, const Syntax *argument)
{
    const PliSelection *selection = checker->selection;

    checker->selection = NULL;
    PliReference reference = pli_check_variable(checker, argument);
    checker->selection = selection;
    return reference;
}

/* The length of one element, or -1 unless it is all fixed-length strings of this kind. */
static long joined_length(const Entity *entity, TypeKind kind)
{
    TypeKind own = entity->type.kind == TYPE_PICTURE ? TYPE_CHARACTER : entity->type.kind;
    long length = 0;

    if (!entity->members)
        return own == kind && !entity->type.varying ? entity->type.length : -1;

    for (const Entity *member = entity->members; member && length >= 0; member = member->next) {
        long part = joined_length(member, kind);

        for (int i = entity->rank; i < member->rank && part > 0 && part <= LONGEST_STRING; i++)
            part *= member->dimensions[i].high - member->dimensions[i].low + 1;
        length = part < 0 ? -1 : length + part;
    }
    return length;
}

PliType pli_joined_type(Checker *checker, const PliReference *reference)
{
    TypeKind kind = joined_length(reference->entity, TYPE_BIT) < 0 ? TYPE_CHARACTER : TYPE_BIT;
    long length = joined_length(reference->entity, kind);

    if (length < 0 || length > LONGEST_STRING || length * pli_element_count(reference) > LONGEST_STRING)
        return pli_fail(checker, reference->token,
                        "STRING needs strings of one kind and fixed length, up to %d in all", LONGEST_STRING)
            ->type;
    return pli_string(kind, length * pli_element_count(reference), false);
}

PliNode *builtin_string(Checker *checker, const BuiltinCall *call)
{
    PliReference reference = pli_check_whole_argument(checker, call->arguments[0]);
    if (!reference.entity)
        return pli_error_node(checker);

    return pli_typed(RUN_TIME(checker, function_of(checker, call), pli_reference_layout(checker, &reference),
                              pli_address_node(checker, &reference)),
                     pli_joined_type(checker, &reference));
}

PliType pli_unspec_type(Checker *checker, const PliReference *reference)
{
    PliType type = reference->entity->type;

    if (pli_is_aggregate(reference) || type.length == ANY_LENGTH || pli_bits_of(type) > LONGEST_STRING)
        return pli_fail(checker, reference->token, "UNSPEC needs a scalar of known length, up to %d bits",
                        LONGEST_STRING)
            ->type;
    return pli_string(TYPE_BIT, pli_bits_of(type), false);
}

PliNode *builtin_unspec(Checker *checker, const BuiltinCall *call)
{
    PliNode *value = pli_check_scalar(checker, call->arguments[0]);
    PliType type = value->type;

    if (type.kind == TYPE_BIT || type.kind == TYPE_UNKNOWN)
        return value;
    if (!pli_is_computational(type))
        return pli_fail(checker, call->token, "UNSPEC needs a number or a string");

    return pli_typed(RUN_TIME(checker, function_of(checker, call), value, pli_type_layout(checker, type)),
                     pli_string(TYPE_BIT, pli_bits_of(type), type.varying));
}
