/* The values are the examples of PACK, UNPK and the number formats in IBM's Principles of Operation. */
#include "base/code_page.h"
#include "base/decimal.h"
#include "base/hex_float.h"
#include "tests/unit.h"

static void reads_and_writes_packed(UNUSED void **state)
{
    char field[16];
    Decimal wide = (Decimal)1234567890123456789 * 1000000000000 + 12345678901;

    assert_true(decimal_value(packed_read("\x12\x3C", 2)) == 123);
    assert_true(decimal_value(packed_read("\x04\x32\x1B", 3)) == -4321);
    assert_false(packed_is_valid("\x12\x34", 2));
    assert_true(packed_read("\x1A\x3C", 2).has_bad_digit);

    assert_true(packed_write(-4321, DECIMAL_MINUS, field, 3));
    assert_memory_equal(field, "\x04\x32\x1D", 3);
    assert_false(packed_write(4321, DECIMAL_PLUS, field, 2));
    assert_memory_equal(field, "\x32\x1C", 2);

    assert_true(packed_write(wide, DECIMAL_UNSIGNED, field, 16));
    assert_memory_equal(field, "\x12\x34\x56\x78\x90\x12\x34\x56\x78\x90\x12\x34\x56\x78\x90\x1F", 16);
    assert_true(packed_read(field, 16).magnitude == wide);
}

static void reads_and_writes_zoned(UNUSED void **state)
{
    const CodePage *page = code_page_default();
    char field[4];

    assert_true(decimal_value(zoned_read("\xF4\xF3\xF2\xD1", 4, 3, NULL)) == -4321);
    assert_true(decimal_value(zoned_read(" 12L", 4, 3, page->to_ebcdic)) == -123);
    assert_true(decimal_value(zoned_read("12345678901234567R", 18, 17, page->to_ebcdic)) ==
                -123456789012345679);
    assert_true(zoned_read("1234567:9", 9, 8, page->to_ebcdic).has_bad_digit);
    assert_false(zoned_write(1234, DECIMAL_PLUS, field, 3, 2, NULL));
    assert_true(zoned_write(123, DECIMAL_PLUS, field, 4, 3, NULL));
    assert_memory_equal(field, "\xF0\xF1\xF2\xC3", 4);
    assert_true(zoned_write(-123, DECIMAL_MINUS, field, 3, 0, page->from_ebcdic));
    assert_memory_equal(field, "J23", 3);
}

static void packs_and_unpacks(UNUSED void **state)
{
    char field[5];

    assert_true(decimal_pack(bytes_of("\xF1\xF2\xF3\xC4"), NULL, field, 4));
    assert_memory_equal(field, "\x00\x01\x23\x4C", 4);
    assert_false(decimal_pack(bytes_of("\xF1\xF2\xF3\xC4"), NULL, field, 2));

    assert_true(decimal_unpack(bytes_of("\x12\x34\x5D"), NULL, field, 5));
    assert_memory_equal(field, "\xF1\xF2\xF3\xF4\xD5", 5);
    assert_false(decimal_unpack(bytes_of("\x12\x34\x5D"), NULL, field, 4));
}

static void converts_floating_point(UNUSED void **state)
{
    static const struct {
        double value;
        const char *bytes;
    } cases[] = {{1, "\x41\x10\0\0"},   {0.5, "\x40\x80\0\0"},     {1.0 / 64, "\x3F\x40\0\0"},
                 {-15, "\xC1\xF0\0\0"}, {59.25, "\x42\x3B\x40\0"}, {0, "\0\0\0\0"}};

    char field[4];

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(hex_float_write(cases[i].value, field, 4), HEX_FLOAT_OK);
        assert_memory_equal(field, cases[i].bytes, 4);
        assert_true(hex_float_read(field, 4) == cases[i].value);
    }
    assert_int_equal(hex_float_write(1e76, field, 4), HEX_FLOAT_OVERFLOW);
    assert_int_equal(hex_float_write(1e-80, field, 4), HEX_FLOAT_UNDERFLOW);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_and_writes_packed),
        cmocka_unit_test(reads_and_writes_zoned),
        cmocka_unit_test(packs_and_unpacks),
        cmocka_unit_test(converts_floating_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
