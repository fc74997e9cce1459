/* Storage holds the host's characters, and packed and binary numbers as IBM has them. Where a program depends
 * on EBCDIC codes, this pass gives it the characters that it means, or warns that it cannot. */
#include <string.h>

#include "languages/cobol/front/rewriter.h"

static const char verbs[] =
    ". ADD CALL COMPUTE DISPLAY ELSE EVALUATE EXAMINE IF INITIALIZE INSPECT MOVE PERFORM READ "
    "SEARCH SET STRING TRANSFORM UNSTRING WRITE AND OR";

typedef struct {
    Front *front;
    const DataTree *data;
    TokenList *tokens;
    bool has_overlays;
} Storage;

static const DataItem *item_at(const Storage *storage, size_t position)
{
    return data_find(storage->data, storage->tokens, &position);
}

/* The records of a file do not count as alternatives here, since each is used by its own name. */
static bool is_overlaid(const DataItem *item)
{
    const DataItem *first = item->parent ? item->parent->parts : item->area->records;
    bool has_binary = false, is_among = false;

    for (; first && !is_among && (item->parent || !item->area->file); first = first->next) {
        has_binary = false;
        for (const DataItem *other = first; other; other = other->alternative) {
            is_among |= other == item;
            has_binary |= other != item && !other->is_text;
        }
    }
    return is_among && has_binary;
}

static bool is_bytes(const DataItem *item)
{
    if (item && !item->is_text)
        return true;
    while (item && !is_overlaid(item))
        item = item->parent;
    return item;
}

/* A name after OF is only a qualifier, and one in parentheses a subscript. A number beside text is a count.
 */
static bool names_bytes(const Storage *storage, size_t start, size_t end)
{
    const TokenList *tokens = storage->tokens;
    int depth = 0;

    for (size_t i = start + 1; i < end; i++) {
        Token token = tokens->items[i], before = tokens->items[i - 1];
        const DataItem *item = item_at(storage, i);

        if (token_is(token, "(") && (depth || data_named(storage->data, before.text)))
            depth++;
        depth -= depth && token_is(token, ")");
        if (!depth && !token_is_among(before, "OF IN") && is_bytes(item) && (item->parts || item->is_text))
            return true;
    }
    return false;
}

/* A WHEN or an abbreviated condition has its subject further back. */
static bool statement_names_bytes(const Storage *storage, size_t literal)
{
    const TokenList *tokens = storage->tokens;
    size_t start = literal, end = literal;

    while (start && (!token_is_among(tokens->items[start], verbs) ||
                     (token_is_among(tokens->items[start], "AND OR") && literal - start <= 2)))
        start--;
    while (end < tokens->count && !token_is_among(tokens->items[end], verbs))
        end++;
    if (!token_is(token_at(tokens, literal - 1), "WHEN"))
        return names_bytes(storage, start, end);

    while (start && !token_is(tokens->items[start], "EVALUATE"))
        start--;
    for (end = start; end < literal && !token_is(tokens->items[end], "WHEN");)
        end++;
    return names_bytes(storage, start, end);
}

/* Returns whether all the characters are printable. */
static bool translate_literal(Front *front, Token *token)
{
    const CodePage *page = front->translation->step->job->alphabet.page;
    Bytes digits = bytes_slice(bytes_of(token->text), strlen("X'"), strlen(token->text) - strlen("X''"));
    Buffer text = {0};
    bool printable = true;
    long code;

    for (; digits.length > 1 && bytes_to_number(bytes_slice(digits, 0, 2), 16, UINT8_MAX, &code);
         digits = bytes_from(digits, 2)) {
        buffer_format(&text, "%02X", page->from_ebcdic[code]);
        printable &= !code_page_is_control(page, (char)page->from_ebcdic[code]);
    }
    if (!digits.length)
        token->text = arena_format(front->arena, "X'%s'", buffer_text(&text));
    buffer_free(&text);
    return printable;
}

static bool needs_judgement(Token token)
{
    if (token.kind != TOKEN_LITERAL || (token.text[0] != 'X' && token.text[0] != 'x'))
        return false;

    const char *digits = token.text + strlen("X'");
    size_t length = strlen(digits) - 1;
    bool is_condition_token = length == strlen("0003000059C3C5C5") && !strncasecmp(digits + 10, "C3C5C5", 6);
    return strspn(digits, "0") != length && strspn(digits, "Ff") != length && !is_condition_token;
}

/* X'C1' is the letter A where it meets text, and half of a number where it meets packed or binary data. */
static void judge_literal(const Storage *storage, Token *token, bool meets_bytes)
{
    Token written = *token;

    if (meets_bytes)
        report_warning(
            storage->front, written,
            "%s meets packed or binary data, so it keeps its byte values, which here are not letters",
            written.text);
    else if (!translate_literal(storage->front, token) && storage->has_overlays)
        report_warning(
            storage->front, written,
            "%s is taken for characters, and is stored as %s; it must not reach a packed or binary item",
            written.text, token->text);
}

static bool is_ordered(const TokenList *tokens, size_t index)
{
    static const char orders[] = "< > <= >= LESS GREATER";
    size_t after = index + 1, before = index - 1;

    while (token_is_among(token_at(tokens, after), "IS NOT"))
        after++;
    while (token_is_among(token_at(tokens, before), "THAN TO EQUAL OR"))
        before--;
    return token_is_among(token_at(tokens, after), orders) ||
           token_is_among(token_at(tokens, before), orders);
}

/* A VSAM file orders its keys rightly, whatever they hold. */
static bool is_key_of_start(const TokenList *tokens, size_t index)
{
    do
        index--;
    while (token_is_among(token_at(tokens, index), "IS NOT < > <= >= LESS GREATER THAN OR EQUAL TO"));
    return token_is(token_at(tokens, index), "KEY") && token_is(token_at(tokens, index - 2), "START");
}

static void check_order(const Storage *storage, size_t index)
{
    Token token = storage->tokens->items[index];
    if (!token_is_word(token) || !is_ordered(storage->tokens, index) ||
        token_is_among(token_at(storage->tokens, index - 1), "OF IN") ||
        is_key_of_start(storage->tokens, index))
        return;

    const DataItem *item = item_at(storage, index);
    if (item && item->parts && !item->is_text)
        report_warning(
            storage->front, token,
            "group %s holds packed or binary data, so its order can differ from IBM's; use its items",
            token.text);
}

static void review_values(const Storage *storage)
{
    for (size_t i = 0; i < storage->data->items.count; i++) {
        const DataItem *item = storage->data->items.items[i];

        for (Token *token = &storage->tokens->items[item->first_token];
             token < &storage->tokens->items[item->end_token]; token++) {
            if (needs_judgement(*token))
                judge_literal(storage, token, is_bytes(item));
        }
    }
}

static void review_word(const Storage *storage, size_t index, bool in_environment)
{
    Token *token = &storage->tokens->items[index], next = token_at(storage->tokens, index + 1);

    if (in_environment && token_is_among(*token, "THRU THROUGH") && next.kind == TOKEN_LITERAL &&
        next.text[0] == 'X')
        report_warning(storage->front, *token, "this range runs through the host's codes, not EBCDIC's");
    if (needs_judgement(*token))
        judge_literal(storage, token, statement_names_bytes(storage, index));
    check_order(storage, index);
}

void review_storage(Front *front, const DataTree *data, TokenList *tokens)
{
    Storage storage = {front, data, tokens, .has_overlays = false};
    Token division = {.text = ""};

    for (size_t i = 0; i < data->items.count; i++) {
        const DataItem *item = data->items.items[i];
        storage.has_overlays |= (item->alternative || item->redefines.text) && is_overlaid(item);
    }
    review_values(&storage);

    for (size_t i = 0; i < tokens->count; i++) {
        division = token_is(token_at(tokens, i + 1), "DIVISION") ? tokens->items[i] : division;
        if (!token_is(division, "DATA"))
            review_word(&storage, i, token_is(division, "ENVIRONMENT"));
    }
}
