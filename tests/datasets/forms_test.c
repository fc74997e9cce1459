/* The images are worked out from code page 037 and the number formats of IBM's Principles of Operation. */
#include <string.h>

#include "datasets/forms/program.h"
#include "datasets/forms/runs.h"
#include "tests/unit.h"

#define RECORD(text) ((Bytes){text, sizeof(text) - 1})

static FormSet forms;
static ProgramForms program;
static Doubt doubt;

static int start_afresh(UNUSED void **state)
{
    forms_free(&forms);
    program_forms_free(&program);
    doubt = (Doubt){0};
    return 0;
}

static const Form *form(const char *text)
{
    Error error;
    const Form *parsed = forms_parse(&forms, bytes_of(text), &error);

    if (!parsed)
        print_error("%s\n", error.text);
    assert_non_null(parsed);
    return parsed;
}

static Bytes image(const Form *stored, Bytes record)
{
    char *output = arena_allocate(&forms.arena, record.length);
    RecordMap scratch = {0};
    MappedRecord mapped = {record, form_map(stored, code_page_default(), record, &scratch),
                           code_page_default()};

    image_of_record(&mapped, output, &doubt);
    list_free(&scratch);
    return (Bytes){output, record.length};
}

static Bytes paired(Bytes ebcdic)
{
    char *output = arena_allocate(&forms.arena, ebcdic.length);

    code_page_from_ebcdic(code_page_default(), ebcdic, output);
    return (Bytes){output, ebcdic.length};
}

static Bytes takes(const char *own, const char *stored, Bytes record)
{
    return program_takes(&program, form(own), code_page_default(), form(stored), record, &doubt);
}

static const Form *gives(const char *own, Bytes record)
{
    return program_gives(&program, form(own), code_page_default(), record, &doubt);
}

static void each_type_has_its_image(UNUSED void **state)
{
    char record[] = "A1L\x12\x3C\x01\x41........Z";

    memcpy(record + 7, &(int32_t){0x01020341}, 4);
    memcpy(record + 11, &(float){59.25F}, 4);
    assert_bytes(image(form("text 1, zoned 2, packed 2, binary 2, native 4, float 4"), RECORD(record)),
                 "\xC1\xF1\xD3\x12\x3C\x01\x41\x01\x02\x03\x41\x42\x3B\x40\x00\xE9");
    assert_bytes(image(form("packed 3"), RECORD("   ")), "\x40\x40\x40");
    assert_int_equal(doubt.kind, DOUBT_NONE);
}

static void a_count_moves_what_follows(UNUSED void **state)
{
    const Form *counted = form("N zoned 1, 3 times by N (text 1, packed 1), binary 1");

    assert_bytes(image(counted, RECORD("2A\x1C"
                                       "B\x4C"
                                       "A")),
                 "\xF2\xC1\x1C\xC2\x4C\x41");
    assert_bytes(image(counted, RECORD("0A")), "\xF0\x41");
    assert_int_equal(doubt.kind, DOUBT_NONE);
    image(counted, RECORD("4ABC"));
    assert_int_equal(doubt.kind, DOUBT_DISPUTED);
}

static void a_rule_or_the_record_chooses(UNUSED void **state)
{
    const Form *open = form("text 1, either (text 2) or (packed 2)");
    const Form *ruled = form("either (T text 1, text 2) when T = 'H' or (text 1, packed 2) otherwise");

    assert_bytes(image(open, RECORD("HAB")), "\xC8\xC1\xC2");
    assert_bytes(image(open, RECORD("L\x01\x2C")), "\xD3\x01\x2C");
    assert_bytes(image(ruled, RECORD("HAL")), "\xC8\xC1\xD3");
    assert_bytes(image(ruled, RECORD("LAL")), "\xD3\x41\x4C");
    assert_int_equal(doubt.kind, DOUBT_NONE);

    image(open, RECORD("HAL"));
    assert_true(doubt.kind == DOUBT_DISPUTED && doubt.offset == 1 && doubt.length == 2);
}

static void unknown_bytes_are_text_unless_they_look_binary(UNUSED void **state)
{
    assert_bytes(image(&form_unknown, RECORD("A\tB")), "\xC1\x05\xC2");
    assert_int_equal(doubt.kind, DOUBT_NONE);
    image(&form_unknown, RECORD("A LONGER TEXT \x01\x2C"));
    assert_int_equal(doubt.kind, DOUBT_UNKNOWN);
}

static void a_program_gets_its_fields_from_a_whole_record(UNUSED void **state)
{
    Bytes tape = paired(RECORD("\xC1\x01\x23\x4C"));

    assert_bytes(takes("text 1, packed 3", "whole", tape), "A\x01\x23\x4C");
    assert_bytes(takes("unknown", "whole: text 1, packed 3", tape), "A\x01\x23\x4C");
    assert_bytes(takes("text 1, packed 3", "unknown", RECORD("A\x01\x23\x4C")), "A\x01\x23\x4C");
    assert_int_equal(doubt.kind, DOUBT_NONE);

    takes("unknown", "whole", tape);
    assert_int_equal(doubt.kind, DOUBT_HIDDEN);
}

static void a_program_passes_hidden_fields_on(UNUSED void **state)
{
    const char *stored = "KEY text 1, AMOUNT packed 2";

    assert_bytes(takes("whole", stored, RECORD("K\x45\x6C")), "K\x45\x6C");
    takes("whole", stored, RECORD("M\x01\x2C"));

    assert_string_equal(gives("whole", RECORD("K\x45\x6C"))->text, stored);
    assert_bytes(image(gives("whole", RECORD("X\x01\x2C")), RECORD("X\x01\x2C")), "\xE7\x01\x2C");
    assert_bytes(image(gives("whole", RECORD("END")), RECORD("END")), "\xC5\xD5\xC4");
    assert_int_equal(doubt.kind, DOUBT_NONE);

    image(gives("whole", RECORD("X\x45\x6C")), RECORD("X\x45\x6C"));
    assert_int_equal(doubt.kind, DOUBT_DISPUTED);
}

static void a_heading_among_details_stays_text(UNUSED void **state)
{
    const char *detail = "text 1, binary 2 digits 4", *heading = "TITLE text 3";

    assert_bytes(takes(detail, heading, RECORD("HAB")), "HAB");
    assert_bytes(image(gives(detail, RECORD("HAB")), RECORD("HAB")), "\xC8\xC1\xC2");
    assert_bytes(image(gives(detail, RECORD("D\x01\x41")), RECORD("D\x01\x41")), "\xC4\x01\x41");
    assert_bytes(takes(detail, heading, paired(RECORD("\xC4\x01\x41"))), "D\x01\x41");
    assert_int_equal(doubt.kind, DOUBT_NONE);
}

static void runs_come_back_as_they_were_stored(UNUSED void **state)
{
    FormRuns runs = {0}, again = {0};
    Buffer packed = {0};
    Error error;

    form_runs_put(&runs, 0, 10, &form_whole);
    form_runs_put(&runs, 4, 1, form("packed 2"));
    form_runs_put(&runs, 12, 1, form("packed 2"));
    form_runs_pack(&runs, &packed);
    assert_string_equal(packed.data, "whole\npacked 2\nunknown\n\n1 4\n2 1\n1 5\n3 2\n2 1");

    assert_true(form_runs_unpack(&again, &forms, buffer_bytes(&packed), &error));
    for (long i = 0; i < 14; i++)
        assert_ptr_equal(form_run_at(&again, i).form, form_run_at(&runs, i).form);
    assert_false(form_runs_unpack(&again, &forms, bytes_of("whole\n\n2 1"), &error));

    list_free(&runs);
    list_free(&again);
    buffer_free(&packed);
}

static void a_wrong_layout_is_refused(UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"", "the layout ends where it needs a type and a length"},
        {"A pakced 3", "the layout has \"pakced\" where it needs a type and a length"},
        {"text 2, pakced 3", "the layout has \"pakced\", which is no type"},
        {"packed 20", "the layout has \"20\" where it needs a length from 1 to 19"},
        {"float 3", "a float field of a layout has 4 or 8 bytes"},
        {"2 times by N (text 1)", "the layout has no field N"},
        {"either (text 1", "the layout ends where it needs \",\" or \")\""},
        {"1000000 times (1000000 times (text 1))", "the layout is longer than any record"},
    };
    Error error;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(forms_parse(&forms, bytes_of(cases[i][0]), &error));
        assert_string_equal(error.text, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(each_type_has_its_image, start_afresh),
        cmocka_unit_test_teardown(a_count_moves_what_follows, start_afresh),
        cmocka_unit_test_teardown(a_rule_or_the_record_chooses, start_afresh),
        cmocka_unit_test_teardown(unknown_bytes_are_text_unless_they_look_binary, start_afresh),
        cmocka_unit_test_teardown(a_program_gets_its_fields_from_a_whole_record, start_afresh),
        cmocka_unit_test_teardown(a_program_passes_hidden_fields_on, start_afresh),
        cmocka_unit_test_teardown(a_heading_among_details_stays_text, start_afresh),
        cmocka_unit_test_teardown(runs_come_back_as_they_were_stored, start_afresh),
        cmocka_unit_test_teardown(a_wrong_layout_is_refused, start_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
