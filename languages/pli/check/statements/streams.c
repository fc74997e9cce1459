/* GET, PUT and DISPLAY. */
#include "languages/pli/check/statements/statements.h"

typedef struct {
    bool output;
    PliNode *stream;
    const char *function; /* that moves one item */
    PliNode *source;      /* the stream, or for EDIT the cursor over its format */
    int done;             /* where a GET goes when the data has ended */
    const Syntax *items;
} StreamTransfer;

static void transfer_items(Checker *checker, const void *context);

static void put_item(Checker *checker, const void *context)
{
    const StreamTransfer *transfer = context;
    PliNode *value = pli_check_expression(checker, transfer->items);

    if (value->type.kind != TYPE_UNKNOWN && !pli_is_computational(value->type))
        pli_fail(checker, transfer->items->token, "%s data cannot be written",
                 pli_type_name(checker, value->type));
    pli_add_evaluation(checker,
                       RUN_TIME(checker, transfer->function, transfer->source, value,
                                pli_type_layout(checker, value->type), pli_conditions_node(checker)));
}

/* The run time gives false at the end of the data, and nil for an item that is to stay as it is. */
static void get_item(Checker *checker, const void *context)
{
    const StreamTransfer *transfer = context;
    AssignmentTarget target = pli_check_target(checker, transfer->items, false);
    PliType type =
        target.type.length == ANY_LENGTH ? pli_string(target.type.kind, LONGEST_STRING, true) : target.type;
    int unchanged = pli_new_label(checker);

    if (type.kind != TYPE_UNKNOWN && !pli_is_computational(type))
        pli_fail(checker, transfer->items->token, "%s data cannot be read", pli_type_name(checker, type));

    PliNode *item = RUN_TIME(checker, transfer->function, transfer->source, pli_type_layout(checker, type),
                             pli_conditions_node(checker));
    PliNode *value = pli_settle(checker, pli_typed(item, type));

    pli_add_jump(checker, transfer->done,
                 pli_operate(checker, OPERATION_EQUAL, value, pli_boolean_node(checker, false)));
    pli_add_jump_unless(checker, unchanged, value);
    pli_store(checker, &target, value);
    pli_add_label(checker, unchanged);
}

static void transfer_items(Checker *checker, const void *context)
{
    StreamTransfer transfer = *(const StreamTransfer *)context;

    for (const Syntax *item = transfer.items; item; item = item->next) {
        if (item->kind == SYNTAX_LOOP) {
            transfer.items = item->arguments;
            pli_open_group(checker, ACTION_GROUP);
            pli_check_loop(checker, item->loop, transfer_items, &transfer);
            pli_close_group(checker);
        } else {
            transfer.items = item;
            pli_expand(checker, item, transfer.output ? put_item : get_item, &transfer);
        }
    }
}

static void transfer_data(Checker *checker, StreamTransfer *transfer, const Syntax *options)
{
    for (const Syntax *option = options; option; option = option->next) {
        if (pli_token_is(option->token, "LIST")) {
            transfer->function = transfer->output ? "put_list" : "get_list";
            transfer->source = transfer->stream;
        } else if (pli_token_is(option->token, "EDIT")) {
            PliNode *format = pli_check_format(checker, option->right, transfer->output);

            transfer->function = transfer->output ? "put_edit" : "get_edit";
            transfer->source =
                pli_settle(checker, RUN_TIME(checker, "start_format", transfer->stream, format));
        } else {
            continue;
        }
        transfer->items = option->arguments;
        transfer_items(checker, transfer);
    }
}

/* They act in this order, before any data is moved, wherever they are written. */
static void add_spacing(Checker *checker, const StreamTransfer *transfer, const Syntax *options)
{
    static const char *const names[] = {"PAGE", "LINE", "SKIP"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Syntax *option = pli_option(options, names[i]);
        if (!option)
            continue;

        if (pli_option(options, "STRING"))
            pli_fail(checker, option->token, "%s does not apply to a string", names[i]);
        pli_add_evaluation(
            checker, RUN_TIME(checker, "control", transfer->stream, pli_string_node(checker, names[i]),
                              option->arguments ? pli_check_integer(checker, option->arguments) : NULL));
    }
}

static bool check_stream_options(Checker *checker, const PliStatement *statement, const char *allowed)
{
    const Syntax *options = statement->options;

    if (!pli_check_options(checker, options, NULL, allowed))
        return false;
    if (!options || (!options->next && pli_word_among(options->token->text, "FILE STRING")))
        pli_fail(checker, statement->token, "this %s has nothing to do", statement->token->text);
    if (pli_option(options, "FILE") && pli_option(options, "STRING"))
        pli_fail(checker, statement->token, "FILE and STRING do not go together");
    if (pli_option(options, "LIST") && pli_option(options, "EDIT"))
        pli_fail(checker, statement->token, "LIST and EDIT do not go together");
    return true;
}

static PliNode *stream_file(Checker *checker, const Syntax *options, const char *standard,
                            const char *refused)
{
    const Syntax *option = pli_option(options, "FILE");

    pli_refuse_file_attributes(checker, option ? option->arguments : NULL, refused);
    return pli_check_file(checker, option ? option->arguments : NULL, standard);
}

void pli_check_get(Checker *checker, const PliStatement *statement)
{
    const Syntax *string = pli_option(statement->options, "STRING");
    StreamTransfer transfer = {.done = pli_new_label(checker)};

    if (!check_stream_options(checker, statement, "FILE() STRING() SKIP? LIST() EDIT()"))
        return;

    PliNode *source =
        string ? pli_to_string(checker, pli_check_scalar(checker, string->arguments), TYPE_CHARACTER)
               : stream_file(checker, statement->options, "SYSIN", "RECORD OUTPUT PRINT UPDATE");

    checker->program->parts[PART_STREAM_INPUT] = true;
    transfer.stream = pli_settle(checker, RUN_TIME(checker, string ? "string_input" : "file_input", source));
    add_spacing(checker, &transfer, statement->options);
    transfer_data(checker, &transfer, statement->options);
    pli_add_label(checker, transfer.done);
}

static void put_string(Checker *checker, const Syntax *options, const Syntax *variable)
{
    AssignmentTarget target = pli_check_target(checker, variable, true);
    StreamTransfer transfer = {.output = true};

    if (target.type.kind != TYPE_CHARACTER && target.type.kind != TYPE_UNKNOWN)
        pli_fail(checker, variable->token, "PUT STRING needs a CHARACTER variable");

    PliNode *room = target.type.length == ANY_LENGTH
                        ? pli_operate(checker, OPERATION_LENGTH, target.variable, NULL)
                        : pli_integer_node(checker, target.type.length);
    transfer.stream = pli_settle(checker, RUN_TIME(checker, "string_output", room));
    add_spacing(checker, &transfer, options);
    transfer_data(checker, &transfer, options);

    PliNode *text = RUN_TIME(checker, "string_written", transfer.stream);
    pli_store(checker, &target, pli_typed(text, pli_string(TYPE_CHARACTER, LONGEST_STRING, true)));
}

void pli_check_put(Checker *checker, const PliStatement *statement)
{
    const Syntax *string = pli_option(statement->options, "STRING");
    StreamTransfer transfer = {.output = true};

    if (!check_stream_options(checker, statement, "FILE() STRING() PAGE LINE() SKIP? LIST() EDIT()"))
        return;

    checker->program->parts[PART_STREAM_OUTPUT] = true;
    if (string) {
        put_string(checker, statement->options, string->arguments);
        return;
    }

    PliNode *file = stream_file(checker, statement->options, "SYSPRINT", "RECORD INPUT UPDATE");
    transfer.stream = pli_settle(checker, RUN_TIME(checker, "file_output", file));
    add_spacing(checker, &transfer, statement->options);
    transfer_data(checker, &transfer, statement->options);
}

void pli_check_display(Checker *checker, const PliStatement *statement)
{
    PliNode *text = pli_to_string(checker, pli_check_scalar(checker, statement->value), TYPE_CHARACTER);

    if (!statement->options) {
        pli_add_evaluation(checker, RUN_TIME(checker, "display", text));
    } else if (pli_check_options(checker, statement->options, NULL, "REPLY()")) {
        AssignmentTarget target = pli_check_target(checker, statement->options->arguments, false);

        pli_store(
            checker, &target,
            pli_typed(RUN_TIME(checker, "ask", text), pli_string(TYPE_CHARACTER, LONGEST_STRING, true)));
    }
}
