/* A step's description, and the other things that travel, come back as they went. */
#include <sys/socket.h>
#include <unistd.h>

#include "jcl/remote/channel.h"
#include "jcl/remote/controller.h"
#include "jcl/remote/description.h"
#include "tests/unit.h"

static void pack_sample(Buffer *packed)
{
    Error error, running = {.file = "pay.jcl", .line = 7};
    Site site = {.settings = settings_load(NULL, &error)};
    Job job = {.site = &site,
               .id = "JOB00042",
               .name = "PAY",
               .clock = {.stopped = true, .stopped_at = 221043600, .offset = 60},
               .alphabet = {code_page_find("DKOI", &error), true},
               .diagnostics = &(Diagnostics){.running = &running},
               .lines_per_page = 40,
               .day_first = true,
               .upsi = 0xA1};
    Step step = {.job = &job,
                 .files = &(FileTable){.standard_names = {"SYSIPT", "SYSLST", "SYSPCH", "SYSLNK"}},
                 .name = "STEP3",
                 .program = "PAYROLL",
                 .parameter = {"A\0B", 3},
                 .options = OPTION_DUMP,
                 .most_seconds = 5000000000};

    assert_true(settings_set(site.settings, "option", "collation", "ascii", &error));
    assert_true(settings_set(site.settings, "limit", "step-memory", "3M", &error));
    description_pack(&step, &(Bytes){"\0\xFF code", 7}, packed);
    settings_free(site.settings);
}

static void a_step_comes_back(void **state UNUSED)
{
    Buffer packed = {0};
    DescribedStep described;
    Error error;

    pack_sample(&packed);
    assert_true(description_unpack(buffer_bytes(&packed), &described, &error));
    buffer_free(&packed);

    const Step *step = &described.step;
    const Job *job = step->job;
    char now[MOMENT_TEXT_SIZE];

    moment_format(clock_now(&job->clock), now);
    assert_string_equal(now, "1977-01-02T09:01:00");
    assert_string_equal(job->id, "JOB00042");
    assert_string_equal(job->name, "PAY");
    assert_null(job->user);
    assert_string_equal(job->alphabet.page->name, "DKOI");
    assert_true(job->alphabet.settled && job->day_first);
    assert_int_equal(job->lines_per_page, 40);
    assert_int_equal(job->upsi, 0xA1);
    assert_int_equal(job->diagnostics->running->line, 7);

    assert_null(job->site->database);
    assert_true(site_collates_in_ascii(job->site));
    assert_int_equal(settings_limit(job->site->settings, "step-memory"), 3 << 20);

    assert_string_equal(step->name, "STEP3");
    assert_string_equal(step->program, "PAYROLL");
    assert_bytes(step->parameter, "A\0B");
    assert_int_equal(step->options, OPTION_DUMP);
    assert_int_equal(step->most_seconds, 5000000000);
    assert_string_equal(step->files->standard_names[STANDARD_PUNCH], "SYSPCH");
    assert_false(step_conventions(step)->describes_files);
    assert_bytes(described.phase, "\0\xFF code");
    description_free(&described);
}

static void a_short_description_is_refused(void **state UNUSED)
{
    Buffer packed = {0};
    DescribedStep described;
    Error error;

    pack_sample(&packed);
    for (size_t length = 0; length < packed.length; length += 13) {
        assert_false(description_unpack((Bytes){packed.data, length}, &described, &error));
        description_free(&described);
    }
    buffer_free(&packed);
}

static void a_request_comes_back(void **state UNUSED)
{
    Buffer packed = {0};
    Arena arena = {0};

    pack_file_request(&packed, &(FileRequest){.name = "MASTER",
                                              .unit = "SYS004",
                                              .mode = FILE_UPDATE,
                                              .format = CARD_FORMAT,
                                              .keyed = &(KeyedShape){.key = {3, 9}}});
    Unpacker unpacker = {.rest = buffer_bytes(&packed)};
    FileRequest request = unpack_file_request(&unpacker, &arena);

    assert_false(unpacker.damaged);
    buffer_free(&packed);
    assert_string_equal(request.name, "MASTER");
    assert_string_equal(request.unit, "SYS004");
    assert_null(request.member);
    assert_int_equal(request.mode, FILE_UPDATE);
    assert_int_equal(request.format.record_length, 80);
    assert_int_equal(request.keyed->key.length, 9);
    arena_free(&arena);
}

static void another_version_is_refused(void **state UNUSED)
{
    Job job = {.alphabet.page = code_page_default()};
    Controller controller = {.step = &(Step){.job = &job}};
    Buffer message = {0}, answer = {0};
    Error error;

    pack_alphabet(&message, &job.alphabet);
    pack_number(&message, CALL_BEGIN);
    pack_text(&message, "protocol 0");
    pack_text(&message, "far");
    pack_text(&message, "7");
    assert_false(controller_serve(&controller, buffer_bytes(&message), &answer, &error));
    assert_string_equal(error.abend, "S822");

    buffer_free(&message);
    controller_free(&controller);
}

static void messages_of_every_size_arrive(void **state UNUSED)
{
    static const size_t sizes[] = {0, 1, 2, 3, 720, 721, 3 << 20, 5};
    Buffer sent = {0}, received = {0};
    Error error;
    int ends[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    Channel sides[] = {{ends[0], ends[0], "."}, {ends[1], ends[1], "."}};

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        buffer_truncate(&sent, 0);
        while (sent.length < sizes[i])
            buffer_add_byte(&sent, (char)(sent.length * 7));

        assert_true(channel_send(&sides[i % 2], buffer_bytes(&sent), &error));
        assert_int_equal(channel_receive(&sides[1 - i % 2], 0, &received, &error), CHANNEL_MESSAGE);
        assert_true(bytes_equal(buffer_bytes(&sent), buffer_bytes(&received)));
    }
    assert_false(file_exists("message-1") || file_exists("message-2"));

    close(ends[0]);
    assert_true(channel_send(&sides[1], bytes_of("nobody hears"), &error));
    assert_int_equal(channel_receive(&sides[1], 0, &received, &error), CHANNEL_CLOSED);

    close(ends[1]);
    channel_free(&sides[0]);
    channel_free(&sides[1]);
    buffer_free(&sent);
    buffer_free(&received);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_comes_back),
        cmocka_unit_test(a_short_description_is_refused),
        cmocka_unit_test(a_request_comes_back),
        cmocka_unit_test(another_version_is_refused),
        cmocka_unit_test(messages_of_every_size_arrive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
