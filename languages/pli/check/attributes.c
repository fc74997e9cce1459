/* From attributes to a type, with PL/I's defaults. */
#include "languages/pli/check/checker.h"

#include "languages/pli/data/picture.h"

enum { DEFAULT_DECIMAL_DIGITS = 5, DEFAULT_BINARY_DIGITS = 15 };

/* A name has at most one attribute from each line. */
static const char *const alternatives[] = {
    "FIXED FLOAT CHARACTER BIT PICTURE LABEL ENTRY FILE BUILTIN",
    "BINARY DECIMAL CHARACTER BIT PICTURE LABEL ENTRY FILE BUILTIN",
    "VARYING FIXED FLOAT PICTURE LABEL",
    "VARYING BINARY DECIMAL",
    "AUTOMATIC STATIC DEFINED",
    "AUTOMATIC EXTERNAL DEFINED",
    "INTERNAL EXTERNAL",
    "INITIAL DEFINED",
    "ALIGNED UNALIGNED",
    "STREAM RECORD",
    "STREAM UPDATE",
    "STREAM KEYED",
    "PRINT RECORD",
    "PRINT INPUT UPDATE",
    "INPUT OUTPUT UPDATE",
    "STREAM SEQUENTIAL DIRECT",
    "BUFFERED UNBUFFERED",
};

static bool conflict(const char *first, const char *second)
{
    for (size_t i = 0; i < COUNT_OF(alternatives); i++) {
        if (pli_word_among(first, alternatives[i]) && pli_word_among(second, alternatives[i]))
            return true;
    }
    return false;
}

void pli_check_attributes_agree(Checker *checker, const Declaration *declaration)
{
    for (const Attribute *first = declaration->attributes; first; first = first->next) {
        for (const Attribute *second = first->next; second; second = second->next) {
            if (text_equal(first->name, second->name))
                pli_fail(checker, second->token, "%s is given twice", first->name);
            else if (conflict(first->name, second->name))
                pli_fail(checker, second->token, "%s conflicts with %s", second->name, first->name);
        }
    }
}

bool pli_constant_integer(Checker *checker, const Syntax *syntax, const char *what, long low, long high,
                          long *value)
{
    bool signed_number = syntax->kind == SYNTAX_PREFIX && !pli_token_is(syntax->token, "^");
    const Syntax *digits = signed_number ? syntax->left : syntax;
    long number = 0;

    if (digits->kind == SYNTAX_ERROR)
        return false;
    if (digits->kind != SYNTAX_CONSTANT || digits->token->kind != TOKEN_NUMBER ||
        !bytes_to_number(bytes_of(digits->token->text), 10, INT32_MAX, &number)) {
        pli_fail(checker, syntax->token, "%s must be a decimal integer constant", what);
        return false;
    }

    number = pli_token_is(syntax->token, "-") ? -number : number;
    if (number < low || number > high) {
        pli_fail(checker, syntax->token, "%s must be from %ld to %ld", what, low, high);
        return false;
    }
    *value = number;
    return true;
}

PliType pli_default_type(const char *name)
{
    if (name[0] >= 'I' && name[0] <= 'N')
        return pli_fixed(true, DEFAULT_BINARY_DIGITS, 0);
    return pli_float(false, SHORT_DECIMAL_DIGITS);
}

PliType picture_type(Checker *checker, const PliToken *picture)
{
    PliType type;
    const char *fault = picture_parse(&checker->compiler->arena, picture->text, &type);

    return fault ? pli_fail(checker, picture, "the picture '%s' is refused: %s", picture->text, fault)->type
                 : type;
}

static PliType string_type(Checker *checker, const Declaration *declaration, const Attribute *string)
{
    const Syntax *given = string->arguments;
    long length = given && given->kind == SYNTAX_STAR ? ANY_LENGTH : 1;

    if (given && given->next)
        pli_fail(checker, string->token, "%s has just one length", string->name);
    if (given && length != ANY_LENGTH)
        pli_constant_integer(checker, given, "a length", 0, LONGEST_STRING, &length);
    return pli_string(text_equal(string->name, "BIT") ? TYPE_BIT : TYPE_CHARACTER, length,
                      pli_attribute(declaration, "VARYING"));
}

static PliType arithmetic_type(Checker *checker, bool fixed, bool binary, const Syntax *given)
{
    long precision = binary ? SHORT_BINARY_DIGITS : SHORT_DECIMAL_DIGITS;
    long most = binary ? LONG_BINARY_DIGITS : LONG_DECIMAL_DIGITS;
    long scale = 0;

    if (fixed) {
        precision = binary ? DEFAULT_BINARY_DIGITS : DEFAULT_DECIMAL_DIGITS;
        most = pli_most_digits(binary);
    }

    if (given)
        pli_constant_integer(checker, given, "this precision", 1, most, &precision);
    if (given && given->next && (!fixed || given->next->next))
        pli_fail(checker, given->next->token, "only FIXED has a scale factor, and only one");
    else if (given && given->next)
        pli_constant_integer(checker, given->next, "a scale factor", -LARGEST_SCALE, LARGEST_SCALE, &scale);

    return fixed ? pli_fixed(binary, (int)precision, (int)scale) : pli_float(binary, (int)precision);
}

PliType pli_declared_type(Checker *checker, const Declaration *declaration, const char *name)
{
    const Syntax *precision = NULL;
    bool is_arithmetic = false;

    if (declaration->damaged)
        return (PliType){0};

    for (const Attribute *attribute = declaration->attributes; attribute; attribute = attribute->next) {
        if (pli_word_among(attribute->name, "CHARACTER BIT"))
            return string_type(checker, declaration, attribute);
        if (text_equal(attribute->name, "PICTURE"))
            return picture_type(checker, attribute->arguments->token);
        if (text_equal(attribute->name, "LABEL"))
            return (PliType){.kind = TYPE_LABEL};

        if (pli_word_among(attribute->name, "FIXED FLOAT BINARY DECIMAL REAL")) {
            if (precision && attribute->arguments)
                pli_fail(checker, attribute->token, "the precision is given twice");
            precision = attribute->arguments ? attribute->arguments : precision;
            is_arithmetic = true;
        }
    }

    if (pli_attribute(declaration, "VARYING") && !is_arithmetic)
        return pli_fail(checker, declaration->token, "only CHARACTER and BIT can be VARYING")->type;
    if (!is_arithmetic)
        return pli_default_type(name);
    return arithmetic_type(checker, pli_attribute(declaration, "FIXED"), pli_attribute(declaration, "BINARY"),
                           precision);
}

/* The DOS compiler takes a function's attributes bare in its heading, as well as inside RETURNS. */
PliType pli_returned_type(Checker *checker, const Declaration *declaration, const char *name)
{
    const Attribute *returns = pli_attribute(declaration, "RETURNS");
    const Declaration *result = returns && returns->descriptors ? returns->descriptors : declaration;

    if (result != declaration)
        pli_check_attributes_agree(checker, result);

    PliType type = pli_declared_type(checker, result, name);
    if (type.kind == TYPE_LABEL || type.length == ANY_LENGTH ||
        (result != declaration && (result->dimensions || result->next)))
        return pli_fail(checker, result->token, "a function returns one number or string of known length")
            ->type;
    return type;
}
