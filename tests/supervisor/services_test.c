#include "supervisor/services/service.h"

#include <stdlib.h>

#include "supervisor/system_tables.h"
#include "tests/unit.h"

static Buffer endings;

/* Keeps the values that it is given, and answers with how many bytes it has. */
static ReadResult keep(ServiceCall *call, Error *error UNUSED)
{
    if (!*call->state)
        *call->state = allocate(sizeof(Buffer));

    Buffer *kept = *call->state;
    buffer_add(kept, call->values[0]);
    answer_number(call, (long)kept->length);
    return READ_OK;
}

static bool finish(Step *step UNUSED, void *state, bool commits, Error *error)
{
    bool spoiled = bytes_are(buffer_bytes(state), "BAD");

    buffer_format(&endings, "%s %s;", commits ? "commit" : "roll back", buffer_text(state));
    buffer_free(state);
    free(state);
    return !spoiled || fail_site(error, "cannot commit");
}

static const SystemTables tables = {
    .services = (const StepService[]){
        {"first", keep, 1, 1, .finish = finish}, {"second", keep, 1, 1, .finish = finish}, {.name = NULL}}};
static Console console;
static Job job = {.console = &console};

static void ask(Step *step, const char *service, const char *value, const char *expected)
{
    Buffer request = {0}, answer = {0};
    Error error;

    pack_text(&request, service);
    pack_text(&request, value);
    assert_int_equal(step_serve(step, buffer_bytes(&request), &answer, &error), READ_OK);
    assert_string_equal(unpack_text(&(Unpacker){.rest = buffer_bytes(&answer)}), expected);
    buffer_free(&request);
    buffer_free(&answer);
}

static void assert_endings(const char *expected)
{
    assert_string_equal(buffer_text(&endings), expected);
    buffer_free(&endings);
}

static void state_lasts_for_the_job_step(void **state UNUSED)
{
    Step step = {.job = &job, .tables = &tables}, called = {.job = &job, .tables = &tables, .caller = &step};
    Error error;

    ask(&called, "first", "AB", "2");
    assert_true(step_finish(&called, true, &error));
    assert_endings("");

    ask(&step, "second", "X", "1");
    ask(&step, "first", "C", "3");
    assert_true(step_finish(&step, true, &error));
    assert_endings("commit X;commit ABC;");
}

static void a_failed_step_rolls_back_and_keeps_its_error(void **state UNUSED)
{
    Step step = {.job = &job, .tables = &tables};
    Error error;

    ask(&step, "first", "BAD", "3");
    assert_false(step_finish(&step, fail(&error, NULL, "the program failed"), &error));
    assert_string_equal(error.text, "the program failed");
    assert_endings("roll back BAD;");
}

static void a_failed_commit_fails_the_step(void **state UNUSED)
{
    Step step = {.job = &job, .tables = &tables};
    Error error;

    ask(&step, "first", "A", "1");
    ask(&step, "second", "BAD", "3");
    assert_false(step_finish(&step, true, &error));
    assert_string_equal(error.text, "cannot commit");
    assert_endings("commit BAD;roll back A;");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(state_lasts_for_the_job_step),
        cmocka_unit_test(a_failed_step_rolls_back_and_keeps_its_error),
        cmocka_unit_test(a_failed_commit_fails_the_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
