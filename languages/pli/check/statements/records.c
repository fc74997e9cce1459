/* OPEN, CLOSE, READ, WRITE and REWRITE. */
#include "languages/pli/check/statements/statements.h"

#include "languages/pli/check/forms/forms.h"

static const char open_options[] = "FILE() INPUT OUTPUT UPDATE STREAM RECORD PRINT SEQUENTIAL DIRECT KEYED "
                                   "BUFFERED UNBUFFERED PAGESIZE() LINESIZE() TITLE()";

static const Declaration *file_declaration(Checker *checker, const Syntax *name)
{
    const Entity *file = name && name->kind == SYNTAX_NAME ? pli_find_name(checker, name) : NULL;

    return file && file->type.kind == TYPE_FILE ? file->declaration : NULL;
}

void pli_refuse_file_attributes(Checker *checker, const Syntax *name, const char *attributes)
{
    const Declaration *declaration = file_declaration(checker, name);

    for (const Attribute *given = declaration ? declaration->attributes : NULL; given; given = given->next) {
        if (pli_word_among(given->name, attributes))
            pli_fail(checker, name->token, "%s is declared %s, so %s cannot use it", name->token->text,
                     given->name, checker->at->text);
    }
}

static PliNode *option_value(Checker *checker, const Syntax *option)
{
    if (!option->arguments)
        return pli_boolean_node(checker, true);
    if (pli_token_is(option->token, "TITLE"))
        return pli_to_string(checker, pli_check_scalar(checker, option->arguments), TYPE_CHARACTER);
    return pli_check_integer(checker, option->arguments);
}

static void check_each_file(Checker *checker, const PliStatement *statement, const char *allowed,
                            const char *function)
{
    const Syntax *first = statement->options;

    if (!first || !pli_token_is(first->token, "FILE")) {
        pli_fail(checker, statement->token, "%s must be followed by FILE", statement->token->text);
        return;
    }

    for (const Syntax *end; first; first = end) {
        PliNode *options = pli_new_node(checker, NODE_LIST, (PliType){0});

        end = pli_option(first->next, "FILE");
        if (!pli_check_options(checker, first, end, allowed))
            continue;

        for (const Syntax *option = first->next; option != end; option = option->next)
            pli_add_field(checker, options, option->token->text, option_value(checker, option));
        pli_add_evaluation(
            checker, RUN_TIME(checker, function, pli_check_file(checker, first->arguments, NULL), options));
    }
}

void pli_check_open(Checker *checker, const PliStatement *statement)
{
    check_each_file(checker, statement, open_options, "open_file");
}

void pli_check_close(Checker *checker, const PliStatement *statement)
{
    check_each_file(checker, statement, "FILE()", "close_file");
}

static void check_keys(Checker *checker, const PliStatement *statement, const Syntax *name)
{
    const Declaration *declaration = file_declaration(checker, name);
    const Syntax *options = statement->options;
    bool has_key = pli_option(options, "KEY") || pli_option(options, "KEYFROM");
    bool wants_key = pli_option(options, "KEYTO");

    if (has_key && wants_key)
        pli_fail(checker, statement->token, "KEY and KEYTO do not go together");
    if (!declaration || !pli_attribute(declaration, "ENVIRONMENT"))
        return;

    bool direct = pli_attribute(declaration, "DIRECT");
    if ((has_key || wants_key) && !direct && !pli_attribute(declaration, "KEYED"))
        pli_fail(checker, name->token, "%s is not KEYED", name->token->text);
    if (direct && !has_key)
        pli_fail(checker, name->token, "%s is DIRECT, so %s needs a key", name->token->text,
                 statement->token->text);
}

/* NULL after a fault. */
static PliNode *record_file(Checker *checker, const PliStatement *statement, const char *allowed,
                            const char *refused)
{
    const Syntax *option = pli_option(statement->options, "FILE");

    if (!pli_check_options(checker, statement->options, NULL, allowed))
        return NULL;
    if (!option) {
        pli_fail(checker, statement->token, "%s needs a FILE", statement->token->text);
        return NULL;
    }

    checker->program->parts[PART_RECORDS] = true;
    pli_refuse_file_attributes(checker, option->arguments, refused);
    check_keys(checker, statement, option->arguments);
    return pli_check_file(checker, option->arguments, NULL);
}

static PliNode *key_value(Checker *checker, const PliStatement *statement, const char *name)
{
    const Syntax *option = pli_option(statement->options, name);

    return option ? pli_to_string(checker, pli_check_scalar(checker, option->arguments), TYPE_CHARACTER)
                  : pli_nil_node(checker);
}

static bool holds_coded_numbers(const Entity *entity)
{
    bool found = entity->type.kind == TYPE_FIXED || entity->type.kind == TYPE_FLOAT;

    for (const Entity *member = entity->members; member && !found; member = member->next)
        found = holds_coded_numbers(member);
    return found;
}

/* A record with packed or binary fields is kept as bytes, so that fields which are never used pass through
 * untouched, whatever they hold. */
static PliReference record_variable(Checker *checker, const PliStatement *statement, const char *name)
{
    const Syntax *option = pli_option(statement->options, name);
    if (!option) {
        pli_fail(checker, statement->token, "%s needs %s", statement->token->text, name);
        return (PliReference){0};
    }

    PliReference record = pli_check_variable(checker, option->arguments);
    if (!pli_check_has_bytes(checker, &record))
        return (PliReference){0};

    if (pli_is_aggregate(&record) && holds_coded_numbers(record.entity))
        record.entity->root->in_bytes = true;
    return record;
}

static void read_into(Checker *checker, const PliStatement *statement, const PliNode *file,
                      const PliReference *record)
{
    const Syntax *key_to = pli_option(statement->options, "KEYTO");
    PliNode *key = key_value(checker, statement, "KEY");
    PliNode *read = RUN_TIME(checker, "read_into", file, key, pli_reference_layout(checker, record),
                             pli_address_node(checker, record), pli_record_form(checker, record, true),
                             pli_key_form(checker, key));

    if (!key_to) {
        pli_add_evaluation(checker, read);
        return;
    }

    PliNode *found = pli_settle(checker, pli_typed(read, pli_string(TYPE_CHARACTER, LONGEST_STRING, true)));
    AssignmentTarget target = pli_check_target(checker, key_to->arguments, false);
    int done = pli_new_label(checker);

    pli_add_jump_unless(checker, done, found);
    pli_store(checker, &target, found);
    pli_add_label(checker, done);
}

void pli_check_read(Checker *checker, const PliStatement *statement)
{
    PliNode *file =
        record_file(checker, statement, "FILE() INTO() IGNORE() KEY() KEYTO()", "STREAM PRINT OUTPUT");
    const Syntax *ignore = pli_option(statement->options, "IGNORE");
    if (!file)
        return;

    if (ignore && pli_count(statement->options) > 2) {
        pli_fail(checker, ignore->token, "IGNORE goes only with FILE");
    } else if (ignore || !statement->options->next) {
        PliNode *count =
            ignore ? pli_check_integer(checker, ignore->arguments) : pli_integer_node(checker, 1);
        pli_add_evaluation(checker, RUN_TIME(checker, "ignore_records", file, count));
    } else {
        PliReference record = record_variable(checker, statement, "INTO");
        if (record.entity)
            read_into(checker, statement, file, &record);
    }
}

static void write_from(Checker *checker, const PliStatement *statement, const PliNode *file,
                       const char *function, const char *key_option)
{
    PliReference record = record_variable(checker, statement, "FROM");
    if (!record.entity)
        return;

    PliNode *image = pli_is_plain_string(&record)
                         ? pli_scalar_node(checker, &record)
                         : RUN_TIME(checker, "image", pli_reference_layout(checker, &record),
                                    pli_address_node(checker, &record));
    PliNode *key = key_value(checker, statement, key_option);

    pli_add_evaluation(checker,
                       RUN_TIME(checker, function, file, image, key, pli_record_form(checker, &record, false),
                                pli_key_form(checker, key)));
}

void pli_check_write(Checker *checker, const PliStatement *statement)
{
    PliNode *file = record_file(checker, statement, "FILE() FROM() KEYFROM()", "STREAM PRINT INPUT");

    if (file)
        write_from(checker, statement, file, "write_record", "KEYFROM");
}

void pli_check_rewrite(Checker *checker, const PliStatement *statement)
{
    PliNode *file = record_file(checker, statement, "FILE() FROM() KEY()", "STREAM PRINT INPUT OUTPUT");

    if (file)
        write_from(checker, statement, file, "rewrite_record", "KEY");
}
