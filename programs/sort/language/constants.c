/* Strings and decimal numbers in operands. */
#include <string.h>

#include "programs/sort/language/compiler.h"

enum { MOST_REPEATS = 4095 };

bool is_string(const SortNode *node)
{
    return node && node->word.length > 1 && node->word.data[node->word.length - 1] == '\'';
}

static bool read_characters(Bytes body, char *bytes, size_t *length)
{
    for (size_t i = 0; i < body.length; i++) {
        bytes[(*length)++] = body.data[i];
        if (body.data[i] == '\'' && (++i == body.length || body.data[i] != '\''))
            return false;
    }
    return true;
}

static bool read_digits(Bytes body, int base, size_t each, char *bytes, size_t *length)
{
    for (size_t at = 0; at < body.length; at += each) {
        long value;
        if (!bytes_to_number(bytes_slice(body, at, each), base, 255, &value))
            return false;
        bytes[(*length)++] = (char)value;
    }
    return body.length && body.length % each == 0;
}

/* Graphic characters, tabs and line ends make text. Any other byte shows the string to be binary data. */
static bool spells_text(Bytes ebcdic)
{
    for (size_t i = 0; i < ebcdic.length; i++) {
        uint8_t code = ebcdic.data[i];
        if (code < 0x40 && code != 0x05 && code != 0x0D && code != 0x15 && code != 0x25)
            return false;
    }
    return true;
}

bool compile_image(SortCompiler *compiler, const SortNode *node, Bytes *image)
{
    if (!is_string(node))
        return fail_expected(compiler, node, node, "a string");

    Bytes body = bytes_slice(node->word, 0, node->word.length - 1), prefix = bytes_split(&body, '\'');
    char kind = prefix.length && prefix.data[prefix.length - 1] > '9' ? prefix.data[--prefix.length] : 'C';
    long repeats = 1;
    size_t length = 0;

    bool valid = !prefix.length || (bytes_to_number(prefix, 10, MOST_REPEATS, &repeats) && repeats);
    char *data = arena_allocate(compiler->arena, (valid ? repeats : 1) * body.length + 1);

    valid = valid && (kind == 'X'   ? read_digits(body, 16, 2, data, &length)
                      : kind == 'B' ? read_digits(body, 2, 8, data, &length)
                                    : kind == 'C' && read_characters(body, data, &length));
    if (!valid)
        return fail_node(compiler->error, node, MSG_SORT_SYNTAX, "%.*s is not a valid string",
                         SHOW(node->word));

    if (kind == 'C')
        code_page_to_ebcdic(compiler->coding->page, (Bytes){data, length}, data);
    for (long i = 1; i < repeats; i++)
        memcpy(data + i * length, data, length);
    *image = (Bytes){data, repeats * length};
    return true;
}

static bool is_in_digits(const SortNode *string)
{
    const char *apostrophe = memchr(string->word.data, '\'', string->word.length);

    return apostrophe > string->word.data && character_among(apostrophe[-1], "XB");
}

/* Turns the image into text, where it is. */
static void pair_constant(SortCompiler *compiler, const SortNode *node, Bytes image)
{
    const CodePage *page = compiler->coding->page;

    code_page_from_ebcdic(page, image, (char *)image.data);
    compiler->coding->forms->may_pair_binary |=
        is_in_digits(node) && pairing_matters(page, image) && !bytes_are_blank(image);
}

bool compile_string(SortCompiler *compiler, const SortNode *node, Bytes *text)
{
    if (!compile_image(compiler, node, text))
        return false;

    pair_constant(compiler, node, *text);
    return true;
}

bool compile_constant(SortCompiler *compiler, const SortNode *node, SortRecord *constant)
{
    Bytes image = {"", 0};
    if (!compile_image(compiler, node, &image))
        return false;

    *constant = text_record(image);
    if (is_in_digits(node) && !spells_text(image))
        constant->form = form_of_kind(compiler->coding->forms, FIELD_BYTES, image.length);
    else
        pair_constant(compiler, node, image);
    return true;
}

SortField constant_field(SortCompiler *compiler, SortRecord constant)
{
    SortRecord *own = arena_allocate(compiler->arena, sizeof *own);

    *own = constant;
    return (SortField){.length = constant.length, .own = own};
}

bool compile_bit_pattern(SortCompiler *compiler, const SortNode *node, Bytes *wanted, Bytes *tested)
{
    char *bits = arena_copy(compiler->arena, node->word.data, node->word.length);
    char *mask = arena_text(compiler->arena, bits);
    SortNode bits_node = *node, mask_node = *node;

    for (size_t i = 2; i + 1 < node->word.length; i++) {
        mask[i] = bits[i] == '.' ? '0' : '1';
        bits[i] = bits[i] == '.' ? '0' : bits[i];
    }
    bits_node.word.data = bits;
    mask_node.word.data = mask;
    return compile_image(compiler, &bits_node, wanted) && compile_image(compiler, &mask_node, tested);
}

bool string_operand(SortCompiler *compiler, const SortNode *operand, Bytes *bytes)
{
    if (!operand)
        return true;
    if (!operand->first || operand->first->next)
        return fail_expected(compiler, NULL, operand, "a single string");
    return compile_string(compiler, operand->first, bytes);
}

const bool *compile_class(SortCompiler *compiler, const SortNode *name)
{
    bool *members = arena_allocate(compiler->arena, 256);

    for (int code = 0; code < 256; code++)
        members[code] = node_is(name, "NONBLANK")    ? code != ' '
                        : code >= 'A' && code <= 'Z' ? node_is(name, "UC MC UN MN")
                        : code >= 'a' && code <= 'z'
                            ? node_is(name, "LC MC LN MN")
                            : code >= '0' && code <= '9' && node_is(name, "NUM UN LN MN");
    return members;
}

bool read_decimal(const SortNode *node, Decimal *value)
{
    if (!node || node->first || node->is_column)
        return false;

    bool negative = bytes_start_with(node->word, "-");
    Bytes digits = bytes_from(node->word, negative || bytes_start_with(node->word, "+"));

    *value = 0;
    for (size_t i = 0; i < digits.length && i < MOST_DIGITS; i++) {
        if (digits.data[i] < '0' || digits.data[i] > '9')
            return false;
        *value = *value * 10 + (negative ? '0' - digits.data[i] : digits.data[i] - '0');
    }
    return digits.length && digits.length <= MOST_DIGITS;
}
