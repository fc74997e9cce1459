#include "languages/pli/syntax/lexer.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"

enum { LEFT_MARGIN = 2, RIGHT_MARGIN = 72, CARD_WIDTH = RIGHT_MARGIN - LEFT_MARGIN + 1, LONGEST_NAME = 31 };

enum {
    NOT_SIGN = 0xAC,
    BROKEN_BAR = 0xA6,
    CURRENCY_SIGN = 0xA4,
    FIRST_CYRILLIC = 0x410,
    LAST_CYRILLIC = 0x44F
};

typedef struct {
    PliCompiler *compiler;
    const Card *cards;
    Buffer source; /* the cards between their margins, end to end */
    size_t at;
    PliTokenList *tokens;
} Lexer;

typedef struct {
    const char *written, *meant;
} Spelled;

static const Spelled pairs[] = {{"**", "**"}, {"||", "||"}, {"<=", "<="}, {">=", ">="},
                                {"^=", "^="}, {"^>", "<="}, {"^<", ">="}, {"->", "->"}};

static const Spelled small_set_words[] = {{"NOT", "^"}, {"AND", "&"}, {"OR", "|"},   {"GT", ">"},
                                          {"LT", "<"},  {"GE", ">="}, {"LE", "<="},  {"NG", "<="},
                                          {"NL", ">="}, {"NE", "^="}, {"CAT", "||"}, {"PT", "->"}};

bool pli_token_is(const PliToken *token, const char *name_or_symbol)
{
    return (token->kind == TOKEN_NAME || token->kind == TOKEN_SYMBOL) &&
           token->text[0] == name_or_symbol[0] && text_equal(token->text, name_or_symbol);
}

/* The character that lies ahead, with the national and keyboard variants of a symbol made one. */
static int peek(const Lexer *lexer, size_t ahead)
{
    if (lexer->at + ahead >= lexer->source.length)
        return EOF;

    unsigned char byte = lexer->source.data[lexer->at + ahead];
    switch (lexer->compiler->page->to_unicode[byte]) {
    case NOT_SIGN:
    case '~':
        return '^';
    case BROKEN_BAR:
    case '!':
        return '|';
    case CURRENCY_SIGN:
        return '$';
    default:
        return byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte;
    }
}

static bool is_letter(const Lexer *lexer, int character)
{
    if (character == EOF)
        return false;

    unsigned unicode = lexer->compiler->page->to_unicode[character];
    return name_may_start_with(character) || (unicode >= FIRST_CYRILLIC && unicode <= LAST_CYRILLIC);
}

static bool continues_name(const Lexer *lexer, int character)
{
    return is_letter(lexer, character) || isdigit(character) || character == '_';
}

static PliPosition position_from(const Lexer *lexer, size_t start)
{
    int column = (int)(start % CARD_WIDTH) + LEFT_MARGIN;
    size_t room = RIGHT_MARGIN + 1 - column;
    size_t width = lexer->at > start ? lexer->at - start : 1;

    return (PliPosition){&lexer->cards[start / CARD_WIDTH], column, (int)(width < room ? width : room)};
}

static void add_token(Lexer *lexer, PliTokenKind kind, size_t start, Bytes text)
{
    char *kept = arena_copy(&lexer->compiler->arena, text.data, text.length);

    list_add(lexer->tokens, (PliToken){kind, kept, text.length, position_from(lexer, start)});
}

static void add_word(Lexer *lexer, PliTokenKind kind, size_t start)
{
    size_t end = lexer->at;

    for (lexer->at = start; lexer->at < end; lexer->at++)
        lexer->source.data[lexer->at] = (char)peek(lexer, 0);
    add_token(lexer, kind, start, bytes_slice(buffer_bytes(&lexer->source), start, end - start));
}

static void scan_name(Lexer *lexer)
{
    size_t start = lexer->at;

    while (continues_name(lexer, peek(lexer, 0)))
        lexer->at++;
    if (lexer->at - start > LONGEST_NAME)
        pli_error_at(lexer->compiler, position_from(lexer, start), "a name has at most %d characters",
                     LONGEST_NAME);
    add_word(lexer, TOKEN_NAME, start);
}

static void skip_digits(Lexer *lexer)
{
    while (isdigit(peek(lexer, 0)))
        lexer->at++;
}

static void scan_number(Lexer *lexer)
{
    size_t start = lexer->at;

    skip_digits(lexer);
    if (peek(lexer, 0) == '.' && peek(lexer, 1) != '.') {
        lexer->at++;
        skip_digits(lexer);
    }

    size_t sign = peek(lexer, 1) == '+' || peek(lexer, 1) == '-';
    if (peek(lexer, 0) == 'E' && isdigit(peek(lexer, 1 + sign))) {
        lexer->at += 1 + sign;
        skip_digits(lexer);
    }

    /* B is binary. I (imaginary) and L (sterling) are kept so that they can be refused by name. */
    int suffix = peek(lexer, 0);
    if ((suffix == 'B' || suffix == 'I' || suffix == 'L') && !continues_name(lexer, peek(lexer, 1)))
        lexer->at++;
    add_word(lexer, TOKEN_NUMBER, start);
}

static bool scan_quoted(Lexer *lexer, Buffer *value)
{
    for (lexer->at++; peek(lexer, 0) != EOF; lexer->at++) {
        if (peek(lexer, 0) == '\'') {
            lexer->at++;
            if (peek(lexer, 0) != '\'')
                return true;
        }
        buffer_add_byte(value, lexer->source.data[lexer->at]);
    }
    return false;
}

static void scan_string(Lexer *lexer)
{
    size_t start = lexer->at;
    Buffer value = {0};

    if (!scan_quoted(lexer, &value))
        pli_error_at(lexer->compiler, position_from(lexer, start), "this string is never closed");

    bool bits = peek(lexer, 0) == 'B' && !continues_name(lexer, peek(lexer, 1));
    lexer->at += bits;
    if (bits && strspn(buffer_text(&value), "01") != value.length)
        pli_error_at(lexer->compiler, position_from(lexer, start), "a bit string holds only 0 and 1");

    add_token(lexer, bits ? TOKEN_BITS : TOKEN_CHARACTERS, start, (Bytes){buffer_text(&value), value.length});
    buffer_free(&value);
}

static void skip_comment(Lexer *lexer)
{
    size_t start = lexer->at;
    const char *end = memmem(lexer->source.data + start + 2, lexer->source.length - start - 2, "*/", 2);

    lexer->at = end ? (size_t)(end - lexer->source.data) + 2 : lexer->source.length;
    if (!end)
        pli_error_at(lexer->compiler, position_from(lexer, start), "this comment is never closed");
}

static void scan_symbol(Lexer *lexer)
{
    size_t start = lexer->at;
    char two[] = {(char)peek(lexer, 0), (char)peek(lexer, 1), 0};

    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (text_equal(two, pairs[i].written)) {
            lexer->at += 2;
            add_token(lexer, TOKEN_SYMBOL, start, bytes_of(pairs[i].meant));
            return;
        }
    }

    lexer->at++;
    if (two[0] && strchr("=+-*/(),.;:%^&|<>", two[0]))
        add_token(lexer, TOKEN_SYMBOL, start, (Bytes){two, 1});
    else
        pli_error_at(lexer->compiler, position_from(lexer, start), "the character %c is not part of PL/I",
                     (unsigned char)two[0] > ' ' ? two[0] : '?');
}

static void scan_token(Lexer *lexer)
{
    int first = peek(lexer, 0);
    bool after_period = lexer->at && lexer->source.data[lexer->at - 1] == '.';

    if (first == ' ')
        lexer->at++;
    else if (first == '/' && peek(lexer, 1) == '*')
        skip_comment(lexer);
    else if (first == '\'')
        scan_string(lexer);
    else if (is_letter(lexer, first))
        scan_name(lexer);
    else if (isdigit(first) || (first == '.' && isdigit(peek(lexer, 1)) && !after_period))
        scan_number(lexer);
    else
        scan_symbol(lexer);
}

static bool spells(const PliToken *token, const char *first, const char *second)
{
    return pli_token_is(token, first) && pli_token_is(token + 1, second);
}

static bool looks_like_small_set(const PliTokenList *tokens)
{
    bool found = false;

    for (const PliToken *token = tokens->items; token->kind != TOKEN_END; token++) {
        if (pli_token_is(token, ";"))
            return false;
        found = found || spells(token, ",", ".");
    }
    return found;
}

static void translate_small_set(PliTokenList *tokens)
{
    size_t kept = 0;

    for (size_t i = 0; i < tokens->count; i++) {
        const PliToken *next = &tokens->items[i];
        const char *meant = spells(next, ",", ".") ? ";" : spells(next, ".", ".") ? ":" : NULL;
        PliToken token = *next;

        i += meant != NULL;
        for (size_t word = 0; word < COUNT_OF(small_set_words); word++) {
            if (pli_token_is(&token, small_set_words[word].written))
                meant = small_set_words[word].meant;
        }
        tokens->items[kept++] =
            meant ? (PliToken){TOKEN_SYMBOL, meant, strlen(meant), token.position} : token;
    }
    tokens->count = kept;
}

void pli_scan(PliCompiler *compiler, const Card *cards, size_t count, bool small_set, PliTokenList *tokens)
{
    Lexer lexer = {.compiler = compiler, .cards = cards, .tokens = tokens};

    for (size_t i = 0; i < count; i++) {
        bool astray = !strchr(" 01+-", cards[i].text[0]);
        if (astray)
            pli_error_at(compiler, (PliPosition){&cards[i], 1, 1}, "PL/I text goes in columns 2 to 72");

        /* A word that starts in column 1 is still read whole, so that it does not draw a second fault. */
        int early = astray && cards[i].text[1] != ' ';
        buffer_add(&lexer.source, card_columns(&cards[i], LEFT_MARGIN - early, RIGHT_MARGIN - early));
    }

    while (peek(&lexer, 0) != EOF)
        scan_token(&lexer);

    PliPosition last = tokens->count ? tokens->items[tokens->count - 1].position : (PliPosition){cards, 1, 1};
    list_add(tokens, (PliToken){TOKEN_END, "", 0, last});
    if (small_set || looks_like_small_set(tokens))
        translate_small_set(tokens);
    buffer_free(&lexer.source);
}
