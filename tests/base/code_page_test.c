#include "base/code_page.h"

#include <iconv.h>
#include <stdio.h>

#include "tests/unit.h"

static void assert_ebcdic(const char *page_name, const char *utf8, const char *ebcdic)
{
    Error error;
    const CodePage *page = code_page_find(page_name, &error);
    Buffer text = {0};

    assert_true(code_page_from_utf8(page, bytes_of(utf8), &text, &error));
    code_page_to_ebcdic(page, buffer_bytes(&text), text.data);
    assert_string_equal(text.data, ebcdic);
    buffer_free(&text);
}

/* The code points are those of IBM's charts, and of GOST 19768-74 for DKOI. */
static void letters_have_their_published_codes(UNUSED void **state)
{
    assert_ebcdic("037", "A9 /¬[", "\xC1\xF9\x40\x61\x5F\xBA");
    assert_ebcdic("IBM-1047", "[]^", "\xAD\xBD\x5F");
    assert_ebcdic("037", "ÿ", "\xDF");
    assert_ebcdic("cp273", "Äß", "\x4A\xA1");
    assert_ebcdic("dkoi", "ЮБЖЯ¬¤", "\xB8\xBA\xEC\xDD\x5F\x5B");
    assert_ebcdic("IBM-1141", "€Ä", "\x9F\x4A");
    assert_ebcdic("1142", "€Æ", "\x5A\x7B");
    assert_ebcdic("285", "£$", "\x5B\x4A");
}

static void every_character_of_a_page_can_be_stored(UNUSED void **state)
{
    static const int numbers[] = {37,   273,  277,  278,  280,  284,  285,  297,  500,  871,  1140,
                                  1141, 1142, 1143, 1144, 1145, 1146, 1147, 1148, 1149, 1112, 1156};

    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        char name[16], codes[256] = "", utf8[3 * sizeof codes] = "", *input = codes, *output = utf8;
        size_t input_left = sizeof codes - 1, output_left = sizeof utf8;

        snprintf(name, sizeof name, "IBM%03d", numbers[i]);
        for (size_t code = 1; code < sizeof codes; code++)
            codes[code - 1] = (char)code;

        iconv_t converter = iconv_open("UTF-8", name);
        assert_int_equal(iconv(converter, &input, &input_left, &output, &output_left), 0);
        iconv_close(converter);
        assert_ebcdic(name, utf8, codes);
    }
}

static void every_byte_survives_a_round_trip(UNUSED void **state)
{
    static const char *const names[] = {"037", "1047", "273", "500", "870", "DKOI", "1025"};
    Error error;

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const CodePage *page = code_page_find(names[i], &error);
        for (int code = 0; code < 256; code++)
            assert_int_equal(page->from_ebcdic[page->to_ebcdic[code]], code);
        assert_int_equal(page->to_ebcdic[0x00], 0x00);
        assert_int_equal(page->to_ebcdic[0xFF], 0xFF);
    }
}

static void a_text_chooses_its_page(UNUSED void **state)
{
    assert_string_equal(code_page_for_text(bytes_of("Höbel §"))->name, "037");
    assert_string_equal(code_page_for_text(bytes_of("Vrdenský Dvořák"))->name, "870");
    assert_string_equal(code_page_for_text(bytes_of("§A ПЕНСИЯ"))->name, "DKOI");
    assert_string_equal(code_page_for_text(bytes_of("5 € für"))->name, "1140");
    assert_string_equal(code_page_for_text(bytes_of("Rīga, Ķekava"))->name, "1112");
}

static void letters_sort_before_digits(UNUSED void **state)
{
    const CodePage *page = code_page_default();

    assert_true(code_page_compare(page, bytes_of("z"), bytes_of("A")) < 0);
    assert_true(code_page_compare(page, bytes_of("Z"), bytes_of("0")) < 0);
    assert_int_equal(code_page_compare(page, bytes_of("AB  "), bytes_of("AB")), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters_have_their_published_codes),
        cmocka_unit_test(every_character_of_a_page_can_be_stored),
        cmocka_unit_test(every_byte_survives_a_round_trip),
        cmocka_unit_test(a_text_chooses_its_page),
        cmocka_unit_test(letters_sort_before_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
