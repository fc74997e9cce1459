/* How ICETOOL reads and shows numbers. */
#include <string.h>

#include "programs/sort/icetool/tool.h"

/* A mask's letter gives the decimal places and how minus is shown, and its digit the punctuation. */
static const Mask whole_styles[] = {
    {.lead = " -"},       {" -", .group = ','},  {" -", .group = '.'},
    {" -", .group = ' '}, {" -", .group = '\''}, {.trail = " -", ' ', ','},
};

static const Mask decimal_styles[] = {
    {" -", .group = ',', '.'},  {" -", .group = '.', ','},  {" -", .group = ' ', ','},
    {" -", .group = '\'', '.'}, {" -", .group = '\'', ','}, {.trail = " -", ' ', ','},
};

static const struct {
    const Mask *styles;
    int decimals;
    char first, last;
    bool parenthesized;
} families[] = {
    {whole_styles, 0, '0', '5', false},   {decimal_styles, 1, '1', '6', false},
    {decimal_styles, 2, '1', '6', false}, {decimal_styles, 3, '1', '6', false},
    {decimal_styles, 0, '1', '4', true},  {decimal_styles, 2, '1', '5', true},
    {decimal_styles, 4, '1', '6', false},
};

static const struct {
    const char *name;
    long divisor;
} scales[] = {{"/D", 10},      {"/C", 100},        {"/K", 1000},     {"/DK", 10000},   {"/CK", 100000},
              {"/M", 1000000}, {"/G", 1000000000}, {"/KB", 1 << 10}, {"/MB", 1 << 20}, {"/GB", 1 << 30}};

bool on_field_number(const Coding *coding, const SortField *field, SortRecord record, Decimal *value,
                     Error *error)
{
    if (field_number(coding, field, record, value, error))
        return true;

    if (error->kind == ERROR_ABEND) {
        error->kind = ERROR_JOB;
        SET_TEXT(error->code, MSG_TOOL_BAD_VALUE);
    }
    return false;
}

static bool choose_mask(Bytes name, Mask *mask)
{
    size_t family = name.length == 2 ? (size_t)(name.data[0] - 'A') : SIZE_MAX;

    if (family >= COUNT_OF(families) || name.data[1] < families[family].first ||
        name.data[1] > families[family].last)
        return false;

    *mask = families[family].styles[name.data[1] - families[family].first];
    mask->decimals = families[family].decimals;
    if (families[family].parenthesized) {
        mask->lead = " (";
        mask->trail = " )";
    }
    return true;
}

static bool take_text(SortCompiler *compiler, const SortNode *node, Presentation *presentation,
                      Bytes *pattern)
{
    char kind = node->word.data[0];
    Bytes *text = kind == 'E'   ? pattern
                  : kind == 'L' ? &presentation->lead
                  : kind == 'F' ? &presentation->floating
                  : kind == 'T' ? &presentation->trail
                                : NULL;
    SortNode quoted = *node;

    quoted.word = bytes_from(node->word, 1);
    return text ? compile_string(compiler, &quoted, text) : fail_unknown(compiler, node, "");
}

static bool take_formatting(SortCompiler *compiler, const SortNode *node, Presentation *presentation,
                            Bytes *pattern)
{
    bool gives_digits = bytes_start_with(node->word, "N") || bytes_start_with(node->word, "U");
    long digits;

    if (is_string(node))
        return take_text(compiler, node, presentation, pattern);
    if (gives_digits && bytes_to_number(bytes_from(node->word, 1), 10, MOST_DIGITS, &digits) && digits) {
        bool too_few = node->word.data[0] == 'N' && digits < presentation->field_digits;

        presentation->digits = too_few ? presentation->field_digits : (int)digits;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        if (node_is(node, scales[i].name)) {
            presentation->divisor = scales[i].divisor;
            return true;
        }
    }
    return node_is(node, "LZ NOST") || choose_mask(node->word, &presentation->mask) ||
           fail_unknown(compiler, node, "NOST");
}

bool take_presentation(SortCompiler *compiler, Cursor cursor, Presentation *presentation)
{
    Bytes pattern = {0};
    bool keeps_zeros = false;

    presentation->lead = presentation->floating = presentation->trail = bytes_of("");
    presentation->divisor = 1;
    for (const SortNode *node = cursor; node; node = node->next) {
        keeps_zeros |= node_is(node, "LZ");
        presentation->no_statistics |= node_is(node, "NOST");
        if (!take_formatting(compiler, node, presentation, &pattern))
            return false;
    }
    presentation->mask.keeps_zeros |= keeps_zeros;
    edit_from_mask(&presentation->edit, presentation->mask, presentation->digits);
    return !pattern.data || edit_from_pattern(&presentation->edit, pattern, (char[]){0, '9', 0}) ||
           fail_expected(compiler, cursor, cursor, "a pattern with 1 to 31 nines");
}

size_t presentation_width(const Presentation *presentation)
{
    return presentation->lead.length + presentation->floating.length + presentation->edit.length +
           presentation->trail.length;
}

void presentation_write(const Presentation *presentation, Decimal value, Buffer *text)
{
    char edited[LONGEST_PATTERN];
    Bytes shown = {edited, presentation->edit.length};

    if (!edit_write(&presentation->edit, value / presentation->divisor, edited))
        memset(edited, '*', shown.length);
    while (shown.length && shown.data[0] == ' ')
        shown = bytes_from(shown, 1);

    buffer_add(text, presentation->lead);
    buffer_repeat(text, ' ', presentation->lead.length ? presentation->edit.length - shown.length : 0);
    buffer_add(text, presentation->floating);
    buffer_add(text, shown);
    buffer_add(text, presentation->trail);
}
