#include "languages/pli/data/picture.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"

/* A digit with a sign punched over it, from 0 to 9. */
static const char plus_digits[] = "{ABCDEFGHI";
static const char minus_digits[] = "}JKLMNOPQR";

static int count_of(const char *picture, const char *set)
{
    int count = 0;

    for (; *picture; picture++)
        count += character_among(*picture, set);
    return count;
}

/* CR and DB are kept as Cr and Db, so that their second letters are not taken for other picture characters.
 */
static const char *write_out(const char *written, Buffer *picture, int *scale_factor)
{
    for (const char *at = written; *at; at++) {
        char *end = NULL;
        long times = 1;

        if (toupper((unsigned char)at[0]) == 'F' && at[1] == '(') {
            long factor = strtol(at + 2, &end, 10);

            *scale_factor = (int)factor;
            return text_equal(end, ")") && labs(factor) <= LARGEST_SCALE ? NULL : "F(n) must come last";
        }
        if (*at == '(') {
            times = strtol(at + 1, &end, 10);
            if (*end != ')' || !end[1] || times < 0 || times > LONGEST_STRING)
                return "a repetition factor is a number in parentheses, before a character";
            at = end + 1;
        }

        int previous = picture->length ? picture->data[picture->length - 1] : 0;
        int character = toupper((unsigned char)*at);
        bool second = (previous == 'C' && character == 'R') || (previous == 'D' && character == 'B');
        buffer_repeat(picture, (char)(second ? tolower(character) : character), times);
    }
    return NULL;
}

/* A sign or currency symbol that is repeated drifts: all but the first of them stand for digits. */
static int drifting_symbol(const char *picture)
{
    for (const char *symbol = "S+-$"; *symbol; symbol++) {
        if (strchr(picture, *symbol) != strrchr(picture, *symbol))
            return *symbol;
    }
    return 0;
}

static bool is_digit_position(const char *picture, const char *at, int drifting)
{
    return character_among(*at, "9Z*YTIR") || (*at == drifting && at != strchr(picture, drifting));
}

static const char *check_numeric(const char *picture)
{
    int drifting = drifting_symbol(picture);
    int signs =
        count_of(picture, "TIRCD") + !!strchr(picture, 'S') + !!strchr(picture, '+') + !!strchr(picture, '-');
    const char *nine = strpbrk(picture, "9TIR");

    if (strpbrk(picture, "EK"))
        return "floating-point pictures are not supported";
    if (strpbrk(picture, "GHMP678"))
        return "sterling pictures are not supported";
    if (picture[strspn(picture, "9VZ*Y.,/BS+-$CrDbTIR")] ||
        count_of(picture, "CD") != count_of(picture, "rb"))
        return "it has a character that no picture has";
    if (count_of(picture, "V") > 1 || signs > 1)
        return "it has more than one V or sign";
    if (!!strchr(picture, 'Z') + !!strchr(picture, '*') + !!drifting > 1 ||
        (drifting != '$' && count_of(picture, "$") > 1))
        return "it mixes Z, * and drifting characters";
    if (nine && (strpbrk(nine, "Z*") || (drifting && strchr(nine, drifting))))
        return "zeros cannot be suppressed after a 9";
    return NULL;
}

static const char *describe_numeric(const char *picture, int scale_factor, PliType *type)
{
    int drifting = drifting_symbol(picture);
    const char *point = strchr(picture, 'V');

    type->kind = TYPE_PICTURE;
    type->length -= point != NULL;
    type->scale = -scale_factor;
    for (const char *at = picture; *at; at++) {
        bool digit = is_digit_position(picture, at, drifting);

        type->precision += digit;
        type->scale += digit && point && at > point;
    }

    const char *fault = check_numeric(picture);
    if (!fault && (type->precision < 1 || type->precision > MOST_DECIMAL_DIGITS))
        return "it must have from 1 to 15 digits";
    return fault;
}

const char *picture_parse(Arena *arena, const char *written, PliType *type)
{
    Buffer text = {0};
    int scale_factor = 0;
    const char *fault = write_out(written, &text, &scale_factor);
    const char *picture = arena_text(arena, buffer_text(&text));

    *type = (PliType){.kind = TYPE_CHARACTER, .length = (int)text.length, .picture = picture};
    buffer_free(&text);
    if (fault)
        return fault;
    if (type->length > LONGEST_STRING)
        return "it is too long";
    if (!strpbrk(picture, "AX"))
        return describe_numeric(picture, scale_factor, type);
    return picture[strspn(picture, "AX9")] ? "a character picture holds only A, X and 9" : NULL;
}

typedef struct {
    const char *picture;
    int drifting;
    bool negative;
    char fill;
    bool suppressing; /* a zero has been suppressed, and no digit has been shown since */
    bool significant;
    Buffer *text;
} Editor;

static char shown_symbol(int symbol, bool negative)
{
    if (symbol == '$')
        return '$';
    if (negative)
        return symbol == '+' ? ' ' : '-';
    return symbol == '-' ? ' ' : '+';
}

/* A drifting symbol lands just before the first thing that is shown. */
static void start_significance(Editor *editor)
{
    if (editor->suppressing && editor->drifting)
        editor->text->data[editor->text->length - 1] = shown_symbol(editor->drifting, editor->negative);
    editor->significant = true;
    editor->suppressing = false;
}

static char edit_digit(Editor *editor, int position, int digit)
{
    if (!digit && !editor->significant && !character_among(position, "9YTIR")) {
        editor->suppressing = true;
        return editor->fill;
    }

    start_significance(editor);
    if (position == 'Y' && !digit)
        return ' ';
    if (character_among(position, editor->negative ? "TR" : "TI"))
        return (editor->negative ? minus_digits : plus_digits)[digit];
    return (char)('0' + digit);
}

static char edit_other(Editor *editor, int position)
{
    if (position == editor->drifting) {
        editor->suppressing = true;
        return ' ';
    }
    if (character_among(position, "S+-$"))
        return shown_symbol(position, editor->negative);
    if (character_among(position, "CrDb"))
        return (char)(editor->negative ? toupper(position) : ' ');
    if (position == 'B')
        return ' ';
    return (char)(editor->suppressing ? editor->fill : position);
}

bool picture_edit(PliType type, const Digits *number, Buffer *text)
{
    int64_t kept;
    bool fits = digits_to_decimal(number, type, &kept);
    Editor editor = {.picture = type.picture,
                     .drifting = drifting_symbol(type.picture),
                     .negative = kept < 0,
                     .fill = strchr(type.picture, '*') ? '*' : ' ',
                     .text = text};

    if (!kept && !strpbrk(type.picture, "9YTIR")) {
        buffer_repeat(text, editor.fill, type.length);
        return fits;
    }

    int power = type.precision - type.scale;
    for (const char *at = type.picture; *at; at++) {
        if (*at == 'V')
            start_significance(&editor);
        else if (is_digit_position(type.picture, at, editor.drifting))
            buffer_add_byte(text, edit_digit(&editor, *at, digits_at(number, --power)));
        else
            buffer_add_byte(text, edit_other(&editor, *at));
    }
    return fits && (kept >= 0 || strpbrk(type.picture, "S+-CDTIR"));
}

/* The digit that a character shows, or -1. */
static int read_digit(int position, int character, Digits *number)
{
    if (isdigit(character)) {
        number->negative = number->negative || position == 'I';
        return character - '0';
    }
    if (character_among(position, "TI") && character_among(character, plus_digits))
        return (int)(strchr(plus_digits, character) - plus_digits);
    if (character_among(position, "TR") && character_among(character, minus_digits)) {
        number->negative = true;
        return (int)(strchr(minus_digits, character) - minus_digits);
    }

    bool suppressed = character == ' ' || (character == position && position != 'Z' && !isalpha(position)) ||
                      (position == 'S' && character_among(character, "+-"));
    return suppressed ? 0 : -1;
}

bool picture_value(PliType type, Bytes text, Digits *number, size_t *bad)
{
    int drifting = drifting_symbol(type.picture);
    size_t index = 0;

    *number = (Digits){.exponent = -type.scale};
    for (const char *at = type.picture; *at && index < text.length; at++) {
        if (*at == 'V')
            continue;

        int character = (unsigned char)text.data[ *bad = index++];
        if (character == '-' || (character_among(*at, "CD") && character == *at))
            number->negative = true;
        if (!is_digit_position(type.picture, at, drifting))
            continue;

        int digit = read_digit(*at, character, number);
        if (digit < 0)
            return false;
        digits_append(number, digit);
    }

    if (strchr(type.picture, '+') && !memchr(text.data, '+', text.length))
        number->negative = true;
    return true;
}

bool picture_accepts(PliType type, Bytes characters, size_t *bad)
{
    for (*bad = 0; *bad < characters.length && type.picture[*bad]; ++*bad) {
        int position = (unsigned char)type.picture[*bad];
        int character = (unsigned char)characters.data[*bad];
        bool letter =
            isalpha(character) || character > INT8_MAX || character_among(character, NATIONAL_CHARACTERS);

        if (character != ' ' && ((position == '9' && !isdigit(character)) || (position == 'A' && !letter)))
            return false;
    }
    return true;
}
