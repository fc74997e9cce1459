#include "programs/librarian/libr/flow.h"

enum { BELOW = 1, EQUAL = 2, ABOVE = 4, HIGHEST_CODE = 9999 };

static const char end_of_input[] = "$EOJ";

/* A sign comes before those that start it. */
static const struct {
    const char *text;
    unsigned outcomes;
} comparisons[] = {
    {">=", ABOVE | EQUAL}, {"<=", BELOW | EQUAL}, {"\xAC=", BELOW | ABOVE},
    {">", ABOVE},          {"<", BELOW},          {"=", EQUAL},
    {"GE", ABOVE | EQUAL}, {"LE", BELOW | EQUAL}, {"NE", BELOW | ABOVE},
    {"GT", ABOVE},         {"LT", BELOW},         {"EQ", EQUAL},
};

static bool take_prefix(Bytes *rest, const char *prefix)
{
    Bytes trimmed = bytes_trim(*rest);
    bool found = bytes_start_with(trimmed, prefix);

    if (found)
        *rest = bytes_from(trimmed, bytes_of(prefix).length);
    return found;
}

static bool parse_label(const LibrCommand *command, Bytes rest, LibrWord *label, Error *error)
{
    LibrWord name = {bytes_next_word(&rest), command->verb.card};

    if (!vse_name_is_valid(name.text, VSE_NAME_LENGTH))
        return fail_word(error, command->verb, NULL, "a label is 1 to 8 letters and digits");
    *label = name;
    return true;
}

static bool parse_watch(const LibrCommand *command, Watch *watch, Error *error)
{
    Bytes rest = command->free_text;
    bool valid = take_prefix(&rest, "$RC");

    for (size_t i = 0; !watch->outcomes && i < COUNT_OF(comparisons); i++) {
        if (take_prefix(&rest, comparisons[i].text))
            watch->outcomes = comparisons[i].outcomes;
    }
    valid =
        valid && watch->outcomes && bytes_to_number(bytes_next_word(&rest), 10, HIGHEST_CODE, &watch->number);

    Bytes action = bytes_next_word(&rest);
    if (valid && bytes_are(action, "GOTO"))
        return parse_label(command, rest, &watch->label, error);
    return (valid && abbreviates(action, "CONTinue")) ||
           fail_word(error, command->verb, NULL,
                     "write ON $RC, a comparison, a number, and GOTO label or CONTINUE");
}

bool flow_obey(Flow *flow, const LibrCommand *command, Error *error)
{
    bool skipping = flow->sought.text.length;
    Watch watch = {0};

    if (bytes_are(command->verb.text, "ON")) {
        bool valid = parse_watch(command, &watch, error);

        if (valid && !skipping)
            list_add(&flow->watches, watch);
        return valid;
    }
    if (!parse_label(command, command->free_text, &watch.label, error))
        return false;

    if (bytes_are(command->verb.text, "GOTO"))
        flow->sought = skipping ? flow->sought : watch.label;
    else if (skipping && bytes_equal(watch.label.text, flow->sought.text))
        flow->sought = (LibrWord){0};
    return true;
}

void flow_follow(Flow *flow, int code)
{
    for (size_t i = flow->watches.count; i--;) {
        const Watch *watch = &flow->watches.items[i];

        if (watch->outcomes & (code < watch->number ? BELOW : code > watch->number ? ABOVE : EQUAL)) {
            flow->sought = watch->label;
            return;
        }
    }
}

bool flow_finish(const Flow *flow, Error *error)
{
    return !flow->sought.text.length || bytes_are(flow->sought.text, end_of_input) ||
           fail_word(error, flow->sought, NULL, "no label /. %.*s follows", SHOW(flow->sought.text));
}
