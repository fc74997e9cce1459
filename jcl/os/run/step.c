#include "jcl/os/run/step.h"

#include <math.h>

#include "base/messages/remote.h"
#include "jcl/os/run/allocate.h"
#include "jcl/os/run/dispose.h"
#include "jcl/os/run/files.h"
#include "jcl/os/run/libraries.h"
#include "jcl/os/run/log.h"
#include "jcl/os/run/mapped.h"
#include "jcl/remote/remote.h"

enum { SEQUENCE_DIGITS = 8 };

/* Each record loses its sequence number and its trailing blanks. */
static bool read_parameter(StepFiles *files, Buffer *parameter, Error *error)
{
    RecordFile *file =
        files->table.open(&files->table, &(FileRequest){.name = files->step->parameter_dd}, error);
    ReadResult result = file ? READ_OK : READ_FAULT;
    Bytes record;
    long number;

    while (file && parameter->length <= LONGEST_RECORD &&
           (result = record_read(file, &record, error)) == READ_OK) {
        if (file->format.kind == RECORDS_FIXED && record.length > SEQUENCE_DIGITS &&
            bytes_to_number(bytes_from(record, record.length - SEQUENCE_DIGITS), 10, INT32_MAX, &number))
            record.length -= SEQUENCE_DIGITS;
        buffer_add(parameter, bytes_trim_end(record));
    }
    record_abandon(file);

    if (parameter->length > LONGEST_RECORD)
        return fail_input(error, MSG_OS_TOO_LONG, "PARMDD holds more than %d characters", LONGEST_RECORD);
    return result == READ_END;
}

/* A deck can lower the site's limit, and not raise it. */
static long seconds_allowed(const JobRun *run, const OsStep *step)
{
    long most = settings_limit(run->site->settings, "step-seconds");
    long left = run->job->seconds - lround(run->processor_seconds);

    if (step->seconds != NO_TIME_LIMIT && step->seconds < most)
        most = step->seconds;
    if (run->job->seconds != NO_TIME_LIMIT && left < most)
        most = left > 0 ? left : 1;
    return most;
}

static ReadResult run_referred_program(StepFiles *files, Step *step, StepRecord *record, Error *error)
{
    const JobDataSet *held = files->step->program_dd->held;
    ReadResult found = READ_END;
    Library library;
    Member phase;

    if (held && !held->deleted)
        found = job_data_set_library(files->run, held, LIBRARY_CORE, &library, error)
                    ? member_peek(step->job->site, &library, step->program, &phase, error)
                    : READ_FAULT;
    if (found == READ_END)
        fail(error, NULL, "program %s is not in the library of %s", step->program,
             operand_value(files->step->operands, "PGM"));
    if (found != READ_OK)
        return found;

    alphabet_meet(&step->job->alphabet, phase.page);
    found = batch_run_step(step, &(Bytes){phase.content.data, phase.content.length}, record, error);
    member_free(&phase);
    return found;
}

static ReadResult run_program(StepFiles *files, Step *step, StepRecord *record, Error *error)
{
    const Setting *mapping = settings_find(step->job->site->settings, "program", step->program);

    if (files->step->program_dd)
        return run_referred_program(files, step, record, error);
    if (!mapping)
        return batch_run_step(step, NULL, record, error);

    record->whereabouts = remote_whereabouts_at_home(step->job);
    record->seconds = -stopwatch_seconds();
    bool done = step_finish(step, run_mapped_program(files, step, mapping, error), error);
    record->seconds += stopwatch_seconds();
    record->result = (Result){.code = step->return_code};
    return done ? READ_OK : READ_FAULT;
}

/* OS cancels no step: whatever a program cannot outlive is an abend. */
static void make_abend(ReadResult outcome, Error *error)
{
    if (outcome == READ_END) {
        SET_TEXT(error->code, MSG_OS_NO_MODULE);
        SET_TEXT(error->abend, "S806");
    } else if (error->kind != ERROR_ABEND) {
        SET_TEXT(error->abend, "U4038");
    }
    error->kind = ERROR_ABEND;

    /* The supervisor numbers its own messages as DOS does. */
    if (bytes_start_with(bytes_of(error->code), "0S"))
        error->code[0] = '\0';
}

static bool execute(StepFiles *files, Bytes parameter, StepRecord *record, Error *error)
{
    JobRun *run = files->run;
    const OsStep *own = files->step;
    Step step = {.job = &run->job->shared,
                 .files = &files->table,
                 .name = own->name,
                 .program = own->program,
                 .parameter = parameter,
                 .most_seconds = seconds_allowed(run, own),
                 .options = OPTION_LIST | OPTION_ERRS | (step_find_dd(own, "SYSLIN") ? OPTION_LINK : 0)};
    ReadResult outcome = run_program(files, &step, record, error);

    if (record->whereabouts)
        system_message(run, MSG_REMOTE_WHEREABOUTS " %s %s", step_title(run, own), record->whereabouts);
    run->processor_seconds += record->processor_seconds;
    record->result.code &= HIGHEST_RETURN_CODE;
    if (outcome != READ_OK && error->kind != ERROR_SITE)
        make_abend(outcome, error);
    return outcome == READ_OK;
}

static void report_abend(JobRun *run, const char *title, const Error *error)
{
    bool system = error->abend[0] == 'S';
    const char *system_code = system ? error->abend + 1 : "000",
               *user_code = system ? "0000" : error->abend + 1;

    log_line(run, "IEF450I %s - ABEND=S%s U%s", title, system_code, user_code);
    system_message(run, "IEF472I %s - COMPLETION CODE - SYSTEM=%s USER=%s", title, system_code, user_code);
}

/* `problem` is NULL if the step ended normally. */
static void report_ending(JobRun *run, const OsStep *step, Error *problem)
{
    const char *title = step_title(run, step);
    Result result = step->result;
    char code[RESULT_TEXT_SIZE] = "FLUSH";

    if (problem && !problem->file[0])
        error_at_spot(problem, step->program_spot);
    if (problem && problem->kind != ERROR_SITE)
        log_error(run, SEVERITY_ERROR, title, problem);

    if (!problem) {
        system_message(run, "IEF142I %s - STEP WAS EXECUTED - COND CODE %04d", title, result.code);
        snprintf(code, sizeof code, "%04d", result.code);
    } else if (result.outcome == OUTCOME_ABEND) {
        report_abend(run, title, problem);
        SET_TEXT(code, result.abend);
    } else {
        system_message(run, "IEF272I %s - STEP WAS NOT EXECUTED.", title);
    }
    log_line(run, "-%-8s %-8s %-8s %5s", step->step_name, step->call ? step->own_name : "", step->program,
             code);
}

static StepEnding ending_of(const OsStep *step)
{
    const Operand *threshold = operand_find(step->operands, "ABDISPCC");
    long lowest_bad =
        operand_as_number(operand_item(threshold, 0), INT32_MAX) + !operand_has(threshold, "GE");

    if (step->result.outcome == OUTCOME_JCL_ERROR)
        return NEVER_STARTED;
    return step->result.outcome == OUTCOME_CODE && step->result.code < lowest_bad ? ENDED_NORMALLY
                                                                                  : ENDED_ABNORMALLY;
}

static bool prepare(StepFiles *files, Buffer *parameter, Error *error)
{
    buffer_add_text(parameter, files->step->parameter);
    if (allocate_step(files, error) &&
        (!files->step->parameter_dd || read_parameter(files, parameter, error)))
        return true;

    error->abend[0] = 0;
    if (error->kind != ERROR_SITE)
        error->kind = ERROR_INPUT;
    return false;
}

bool run_os_step(JobRun *run, OsStep *step, Error *error)
{
    JobLog *log = run->job->batch->log;
    StepFiles files = step_files(run, step);
    StepRecord record = {step->name, step->program, .started = clock_now(&run->job->shared.clock)};
    Buffer parameter = {0};

    bool done = log->begin_step(log, step->name, step->program, error) &&
                prepare(&files, &parameter, error) &&
                execute(&files, buffer_bytes(&parameter), &record, error);
    bool sound = done || error->kind != ERROR_SITE;

    step->result = record.result = done ? record.result : result_of_error(error);
    report_ending(run, step, done ? NULL : error);
    buffer_free(&parameter);

    /* A step whose data sets could not be kept has not done its work. */
    bool disposed = dispose_step(&files, ending_of(step), FIRST_ERROR(sound, error));
    if (done && !disposed)
        step->result = record.result = result_of_error(error);
    log->add_step(log, &record);
    return disposed && sound;
}
