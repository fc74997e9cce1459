#include <unistd.h>

#include "base/files.h"
#include "datasets/tape_labels.h"
#include "tests/datasets/records.h"

enum { TODAY = 2558 }; /* 2 January 1977 */

static Tape *tape;
static TapeLabel label;
static TapeRequest request;

static int mount_blank_tape(UNUSED void **state)
{
    unlink("test.aws");
    tape = tape_open("test.aws", &(TapeOptions){0}, &error);
    label = UNSTATED_TAPE_LABEL;
    request = (TapeRequest){.name = "FILE", .label = &label, .today = TODAY, .serial = "VOL001"};
    request.format = (RecordFormat){.kind = RECORDS_FIXED, .record_length = 2, .block_size = 4};
    return !tape;
}

static int unload(UNUSED void **state)
{
    return !tape_close(tape, &error);
}

static RecordFile *open_to(FileMode mode)
{
    request.mode = mode;
    return tape_file_open(tape, &request, &error);
}

static void go_to(int marks, int blocks)
{
    assert_true(tape_rewind(tape, &error));
    while (marks--)
        assert_true(tape_forward_file(tape, &error));
    while (blocks--)
        assert_int_equal(tape_read(tape, NULL, &error), TAPE_BLOCK);
}

static Bytes next_block(void)
{
    Bytes block;
    assert_int_equal(tape_read(tape, &block, &error), TAPE_BLOCK);
    return block;
}

static void assert_label(const char *text)
{
    char host[CARD_COLUMNS + 1] = "";
    Bytes block = next_block();

    assert_int_equal(block.length, CARD_COLUMNS);
    code_page_from_ebcdic(code_page_default(), block, host);
    host[bytes_trim_end(bytes_of(host)).length] = '\0';
    assert_string_equal(host, text);
}

/* Each line becomes a label, and an empty one a tape mark. */
static void write_labels(const char *lines)
{
    for (Bytes rest = bytes_of(lines); rest.length;) {
        Bytes line = bytes_split(&rest, '\n');
        Card card = card_make(line, (Place){0});

        code_page_to_ebcdic(code_page_default(), card_bytes(&card), card.text);
        assert_true(line.length ? tape_write(tape, card_bytes(&card), &error)
                                : tape_write_mark(tape, &error));
    }
}

static void labels_have_ibms_columns(UNUSED void **state)
{
    label = (TapeLabel){"PAY.MASTER", "PAY001", true, DATE_NEVER, LABEL_UNSTATED, LABEL_UNSTATED, 7, 2};
    write_and_close(open_to(FILE_WRITE), "A1,B,C3,");

    assert_label("VOL1PAY001");
    assert_label("HDR1PAY.MASTER       PAY00100010001000702 77002 993650000000JOBDECK 2");
    assert_label("HDR2F0000400002 0                     B");
    go_to(1, 0);
    assert_bytes(next_block(), "\xC1\xF1\xC2\x40");
    assert_bytes(next_block(), "\xC3\xF3");
    go_to(2, 0);
    assert_label("EOF1PAY.MASTER       PAY00100010001000702 77002 993650000002JOBDECK 2");
}

static void variable_records_have_descriptor_words(UNUSED void **state)
{
    request.format = (RecordFormat){RECORDS_VARIABLE, 20, 16, .blocked = true, .spanned = true};
    write_and_close(open_to(FILE_WRITE), "A,BBBBBBBBBBBBB,,");

    go_to(1, 0);
    assert_bytes(next_block(), "\0\x10\0\0"
                               "\0\5\0\0\xC1"
                               "\0\7\1\0\xC2\xC2\xC2");
    assert_bytes(next_block(), "\0\x10\0\0"
                               "\0\x0C\3\0\xC2\xC2\xC2\xC2\xC2\xC2\xC2\xC2");
    assert_bytes(next_block(), "\0\x0E\0\0"
                               "\0\6\2\0\xC2\xC2"
                               "\0\4\0\0");

    request.format = (RecordFormat){0};
    assert_records(open_to(FILE_READ), "A,BBBBBBBBBBBBB,,");
    request.format = (RecordFormat){RECORDS_VARIABLE, .record_length = 10};
    assert_records(open_to(FILE_READ), "A,!");
    request.format = CARD_FORMAT;
    assert_null(open_to(FILE_READ));
}

static void files_are_found_by_sequence(UNUSED void **state)
{
    for (Labels labels = LABELS_STANDARD; labels <= LABELS_NONE; labels++) {
        request.labels = labels;
        request.rewind = REWIND_NEVER;
        label.file_sequence = LABEL_UNSTATED;
        go_to(0, 0);
        write_and_close(open_to(FILE_WRITE), "A1,");
        write_and_close(open_to(FILE_WRITE), "B1,B2,B3,");
        label.file_sequence = 3;
        write_and_close(open_to(FILE_WRITE), "C1,");

        label.file_sequence = 2;
        assert_true(record_close(open_to(FILE_READ), &error));
        label.file_sequence = LABEL_UNSTATED;
        assert_records(open_to(FILE_READ), "C1,");
        label.file_sequence = 4;
        assert_refused(open_to(FILE_READ), "4114A");
        label.file_sequence = 6;
        assert_null(open_to(FILE_READ));
        assert_null(open_to(FILE_WRITE));
    }
}

static void wrong_labels_are_put_to_the_operator(UNUSED void **state)
{
    Operator person = {{agree}};

    write_and_close(open_to(FILE_WRITE), "A1,");
    SET_TEXT(label.id, "OTHER");
    assert_refused(open_to(FILE_READ), "4132D");
    SET_TEXT(label.volume, "VOL002");
    assert_refused(open_to(FILE_READ), "4112A");
    assert_refused(open_to(FILE_WRITE), "4112A");

    label.dated = true;
    label.date = TODAY - 1;
    request.consent = &person.consent;
    assert_records(open_to(FILE_READ), "A1,");
    assert_string_equal(person.asked, "4112A=IGNORE 4132D=IGNORE 4133D=IGNORE ");
}

static void an_unexpired_file_is_safe_from_all_before_it(UNUSED void **state)
{
    write_and_close(open_to(FILE_WRITE), "A1,");
    label = (TapeLabel){"KEEP", "", true, TODAY + 1, LABEL_UNSTATED, 2, LABEL_UNSTATED, LABEL_UNSTATED};
    write_and_close(open_to(FILE_WRITE), "B1,");
    assert_refused(open_to(FILE_WRITE), "4119A");

    label = UNSTATED_TAPE_LABEL;
    assert_refused(open_to(FILE_WRITE), "4119A");
    assert_refused(open_to(FILE_APPEND), "4119A");
    request.labels = LABELS_NONE;
    assert_refused(open_to(FILE_WRITE), "4119A");

    request.today++;
    write_and_close(open_to(FILE_WRITE), "C1,");
    request.labels = LABELS_STANDARD;
    assert_refused(open_to(FILE_READ), "4111A");
    assert_refused(open_to(FILE_WRITE), "4110A");
    request.scratch = true;
    write_and_close(open_to(FILE_WRITE), "D1,");
}

static void abandoned_output_is_taken_back(UNUSED void **state)
{
    record_abandon(write_records(open_to(FILE_WRITE), "A1,A2,A3,"));
    assert_refused(open_to(FILE_READ), "4113D");

    write_and_close(open_to(FILE_WRITE), "A1,");
    write_and_close(open_to(FILE_APPEND), "A2,A3,A4,");
    record_abandon(write_records(open_to(FILE_APPEND), "X1,X2,X3,"));
    assert_records(open_to(FILE_READ), "A1,A2,A3,A4,");

    request.labels = LABELS_NONE;
    record_abandon(write_records(open_to(FILE_WRITE), "A1,A2,A3,"));
    assert_records(open_to(FILE_READ), "!");
}

#define FOREIGN_FILE                                                                                         \
    "VOL1X\nUVL1\nHDR1F                X     00010001       77002 000000000000\nUHL1\n\nAB\n\n"

static void assert_ending(const char *trailer, const char *message_number)
{
    go_to(0, 0);
    write_labels(FOREIGN_FILE);
    write_labels(trailer);

    RecordFile *file = open_to(FILE_READ);
    Bytes record;

    error = (Error){0};
    assert_int_equal(record_read(file, &record, &error), READ_OK);
    assert_bytes(bytes_trim_end(record), "AB");
    assert_int_equal(record_read(file, &record, &error), message_number[0] ? READ_FAULT : READ_END);
    assert_string_equal(error.code, message_number);
    record_abandon(file);
}

static void trailers_are_checked(UNUSED void **state)
{
    request.format = (RecordFormat){0};
    assert_ending("EOF1F                X     00010001       77002 000000000001\nUTL1\n\n\n", "");
    assert_ending("EOF1F                X     00010001       77002 000000000002\n\n\n", "4131D");
    assert_ending("EOV1F                X     00010001       77002 000000000001\n\n\n", "4140A");
    assert_ending("\n", "4130A");
}

static void a_file_with_no_end_is_a_fault(UNUSED void **state)
{
    write_and_close(open_to(FILE_WRITE), "A1,A2,A3,");
    go_to(1, 1);
    assert_true(tape_erase(tape, &error));
    assert_records(open_to(FILE_READ), "A1,A2,!");
    assert_non_null(strstr(error.text, "incomplete"));
}

/* Writes a file of one record, and tells whether that was a guess. */
static bool write_one(const char *form, const char *record)
{
    RecordFile *file = open_to(FILE_WRITE);

    record_set_form(file, forms_parse(&file->forms, bytes_of(form), &error));
    assert_true(record_write(file, bytes_of(record), &error));
    bool is_guess = file->doubt;
    assert_true(record_close(file, &error));
    return is_guess;
}

static FormKind form_read_back(void)
{
    RecordFile *file = open_to(FILE_READ);
    Bytes record;

    assert_int_equal(record_read(file, &record, &error), READ_OK);
    FormKind kind = record_form(file)->kind;
    record_abandon(file);
    return kind;
}

static void a_tape_holds_the_image(UNUSED void **state)
{
    request.format = (RecordFormat){.kind = RECORDS_UNDEFINED};
    assert_false(write_one("text 1, packed 3, native 2", "A\x01\x23\x4C\x34\x12"));
    go_to(1, 0);
    assert_true(bytes_are(next_block(), "\xC1\x01\x23\x4C\x12\x34"));
    assert_int_equal(form_read_back(), FORM_WHOLE);
}

static void only_a_guess_is_a_doubt(UNUSED void **state)
{
    request.format = CARD_FORMAT;
    assert_false(write_one("unknown", "TEXT"));
    assert_false(write_one("unknown", "\2TXT\1\1"));
    assert_false(write_one("whole", "\1\x23\x4C"));
    assert_true(write_one("unknown", "\1\x23\x4C"));

    request.format.carriage = CARRIAGE_MACHINE;
    assert_false(write_one("unknown", "\1TEXT"));
    request.format = (RecordFormat){.kind = RECORDS_FIXED, .record_length = CARD_COLUMNS + 1};
    assert_false(write_one("unknown", "\1TEXT"));
}

static void the_site_keeps_unknown_records_as_they_are(UNUSED void **state)
{
    request.format = (RecordFormat){.kind = RECORDS_UNDEFINED};
    request.keeping = TAPE_KEPT;
    assert_true(write_one("unknown", "\1\x23\x4C"));
    request.keeping = TAPE_WORK_FILE;
    assert_false(write_one("unknown", "\1\x23\x4C"));

    assert_true(tape_close(tape, &error));
    tape = tape_open("test.aws", &(TapeOptions){0}, &error);
    assert_int_equal(form_read_back(), FORM_UNKNOWN);
    assert_records(open_to(FILE_READ), "\1\x23\x4C,");

    assert_false(write_one("packed 3", "\1\x23\x4C"));
    assert_int_equal(form_read_back(), FORM_WHOLE);
    assert_false(file_exists("test.aws" TAPE_NOTE_SUFFIX));
}

#define TAPE_TEST(test) cmocka_unit_test_setup_teardown(test, mount_blank_tape, unload)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TAPE_TEST(labels_have_ibms_columns),
        TAPE_TEST(variable_records_have_descriptor_words),
        TAPE_TEST(files_are_found_by_sequence),
        TAPE_TEST(wrong_labels_are_put_to_the_operator),
        TAPE_TEST(an_unexpired_file_is_safe_from_all_before_it),
        TAPE_TEST(abandoned_output_is_taken_back),
        TAPE_TEST(trailers_are_checked),
        TAPE_TEST(a_file_with_no_end_is_a_fault),
        TAPE_TEST(a_tape_holds_the_image),
        TAPE_TEST(only_a_guess_is_a_doubt),
        TAPE_TEST(the_site_keeps_unknown_records_as_they_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
