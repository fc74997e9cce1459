/* The statements that speak for the whole job: JOB, OUTPUT and those of JES2. */
#include <string.h>

#include "jcl/os/convert/converter.h"
#include "jcl/os/convert/keywords.h"

enum { LONGEST_PROGRAMMER = 20, HIGHEST_PRIORITY = 15 };

/* The accounting information and the programmer's name. Returns what follows them. */
static Operand *take_positionals(OsConverter *converter, Operand *operands)
{
    if (operands && !operands->keyword) {
        converter->job->accounting = operands->text[0] ? operands->value : NULL;
        operands = operands->next;
    }
    if (!operands || operands->keyword)
        return operands;

    if (strlen(operands->value) > LONGEST_PROGRAMMER)
        complain(converter->problems, WRONG, operands->spot, MSG_OS_TOO_LONG,
                 "the programmer's name is longer than %d characters", LONGEST_PROGRAMMER);
    return operands->next;
}

void convert_job_statement(OsConverter *converter, OsStatement *statement)
{
    OsJob *job = converter->job;
    Operand *operands;

    job->statement = statement;
    job->shared.name = statement->name[0] ? statement->name : "NONAME";
    admit_statement(converter, statement);
    check_label(converter, statement, true);
    read_operands(converter, statement, &operands);
    job->operands = take_positionals(converter, operands);
    keywords_check(converter, "JOB", &job->operands);

    const char *user = operand_value(job->operands, "USER");
    const char *class = operand_value(job->operands, "CLASS");
    const char *message_class = operand_value(job->operands, "MSGCLASS");
    job->shared.user = user ? user : job->shared.user;
    job->class = class ? class[0] : job->class;
    job->message_class = message_class ? message_class[0] : job->message_class;
    job->priority = (int)operand_as_number(operand_find(job->operands, "PRTY"), job->priority);
}

/* The name of a step that calls a procedure stands for the first step of that. */
static const OsStep *find_named_step(OsConverter *converter, const char *name, Spot spot, const char *code)
{
    const OsJob *job = converter->job;
    const OsStep *found = job_find_step(job, NULL, NULL, bytes_of(name));

    for (const OsStep *step = job->steps; step && !found; step = step->next)
        found = text_equal(step->step_name, name) || text_equal(step->name, name) ? step : NULL;
    if (!found)
        complain(converter->problems, gravity_of_unknown(converter), spot, code, "the job has no step %s",
                 name);
    return found;
}

static void interpret_restart(OsConverter *converter)
{
    OsJob *job = converter->job;
    const Operand *restart = operand_find(job->operands, "RESTART");
    const char *asked = job->submitted ? NULL : job->batch->restart;
    char *name = arena_text(converter->arena, asked ? asked : operand_item_value(restart, 0));

    text_to_upper(name);
    if (name[0] && !text_equal(name, "*"))
        job->restart = find_named_step(converter, name, asked ? job->statement->spot : restart->spot,
                                       MSG_OS_NO_RESTART_STEP);
    if (operand_item(restart, 1))
        complain(converter->problems, LACKING, operand_item(restart, 1)->spot, NULL,
                 "a restart from a checkpoint is not supported");
}

/* Such a job is only the records that it sends to another system. */
static bool transmits(const OsJob *job)
{
    for (size_t i = 0; i < job->statements.count; i++) {
        if (text_equal(job->statements.items[i]->operation, "XMIT"))
            return true;
    }
    return false;
}

void interpret_job(OsConverter *converter)
{
    OsJob *job = converter->job;
    const Operand *level = operand_find(job->operands, "MSGLEVEL");
    const Operand *typrun = operand_find(job->operands, "TYPRUN");
    const Operand *code = operand_find(job->operands, "JOBRC");

    job->statement_level = (int)operand_as_number(operand_item(level, 0), 1);
    job->message_level = (int)operand_as_number(operand_item(level, 1), 1);
    job->typrun = !typrun                       ? TYPRUN_RUN
                  : operand_has(typrun, "SCAN") ? TYPRUN_SCAN
                  : operand_has(typrun, "COPY") ? TYPRUN_COPY
                                                : TYPRUN_HOLD;
    job->seconds = interpret_time(operand_find(job->operands, "TIME"));
    job->generations_per_step = operand_has(operand_find(job->operands, "GDGBIAS"), "STEP");
    job->last_code = operand_has(code, "LASTRC");
    if (operand_item(code, 1))
        job->code_step =
            find_named_step(converter, operand_item_value(code, 1), code->spot, MSG_OS_INVALID_REFERBACK);
    interpret_cond(converter, NULL, operand_find(job->operands, "COND"), &job->cond);

    if (job->is_procedure)
        return;
    interpret_restart(converter);
    if (!job->steps && !transmits(job))
        complain(converter->problems, gravity_of_unknown(converter), job->statement->spot, MSG_OS_NO_STEPS,
                 "the job has no steps");
}

void convert_output(OsConverter *converter, OsStatement *statement)
{
    const char *period = strrchr(statement->name, '.');
    Operand *operands;

    if (!period)
        check_label(converter, statement, true);
    read_operands(converter, statement, &operands);
    keywords_check(converter, "OUTPUT", &operands);

    Operand *definition = period ? hash_table_find(&converter->outputs, period + 1) : NULL;
    for (const Operand *operand = operands; definition && operand; operand = operand->next)
        operands_replace(converter, &definition->items, operand);
    if (definition)
        return;

    definition = arena_allocate(converter->arena, sizeof *definition);
    const char *preferred = operand_value(operands, "DEFAULT");
    definition->items = operands;
    hash_table_set(&converter->outputs, converter->arena, period ? period + 1 : statement->name, definition);
    if (preferred && preferred[0] == 'Y' && !converter->job->steps && !converter->default_output)
        converter->default_output = definition;
}

static void take_priority(OsConverter *converter, OsStatement *statement)
{
    Bytes rest = bytes_of(statement->field.text);
    long priority;

    if (bytes_to_number(bytes_next_word(&rest), 10, HIGHEST_PRIORITY, &priority))
        converter->job->priority = (int)priority;
    else
        complain(converter->problems, DOUBTFUL, statement->spot, MSG_OS_INVALID_JES2,
                 "the priority is not 0 to %d, and is ignored", HIGHEST_PRIORITY);
}

static void take_job_parameters(OsConverter *converter, OsStatement *statement)
{
    Operand *operands;

    operands_parse(&statement->field, converter->arena, converter->problems, &operands);
    for (Operand *operand = operands; operand; operand = operand->next) {
        if (!operand->keyword && (text_equal(operand->text, "NOLOG") || text_equal(operand->text, "J")))
            operand->keyword = operand->text;
    }
    keywords_check(converter, "JOBPARM", &operands);

    long lines = operand_as_number(operand_find(operands, "LINECT"), 0);
    if (lines)
        converter->job->shared.lines_per_page = (int)lines;
}

static void tell_operator(OsConverter *converter, OsStatement *statement)
{
    list_add(&converter->job->notices,
             arena_format(converter->arena, "$HASP104 %s %s", statement->operation, statement->field.text));
}

static void refuse(OsConverter *converter, OsStatement *statement)
{
    complain(converter->problems, LACKING, statement->spot, MSG_OS_INVALID_JES2, "/*%s is not supported",
             statement->operation);
}

/* JES2 takes any other such card for a comment. */
void convert_jes2(OsConverter *converter, OsStatement *statement)
{
    static const struct {
        const char *verb;
        void (*convert)(OsConverter *converter, OsStatement *statement);
    } verbs[] = {
        {"PRIORITY", take_priority},
        {"JOBPARM", take_job_parameters},
        {"MESSAGE", tell_operator},
        {"SETUP", tell_operator},
        {"XMIT", refuse},
        {"DEL", refuse},
        {"PURGE", refuse},
        {"SCAN", refuse},
    };

    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (text_equal(verbs[i].verb, statement->operation))
            verbs[i].convert(converter, statement);
    }
    if (statement->operation[0] == '$')
        complain(converter->problems, DOUBTFUL, statement->spot, NULL,
                 "operator commands are listed, and not carried out");
}
