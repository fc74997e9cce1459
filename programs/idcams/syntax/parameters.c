#include "programs/idcams/syntax/parameters.h"

#include <string.h>

#include "base/messages/idcams.h"

enum { DEEPEST_LIST = 16, LONGEST_MEMBER = 8 };

typedef struct {
    IdcamsStatement *statement;
    bool spare_closing, few_closing;
} Parser;

static bool parse_list(Parser *parser, int depth, IdcamsParameter **link, Error *error)
{
    IdcamsStatement *statement = parser->statement;

    for (;;) {
        IdcamsToken token = ams_take(statement);

        parser->few_closing |= token.kind == TOKEN_END && depth;
        parser->spare_closing |= token.kind == TOKEN_CLOSE && !depth;
        if (token.kind == TOKEN_END || (token.kind == TOKEN_CLOSE && depth))
            return true;
        if (token.kind == TOKEN_CLOSE)
            continue;
        if (token.kind == TOKEN_OPERATOR)
            return ams_fail(error, token, MSG_IDC_BAD_DELIMITER,
                            "%s is out of place: a value goes in parentheses", token.text.data);
        if (depth == DEEPEST_LIST)
            return ams_fail(error, token, MSG_IDC_BAD_DELIMITER, "parentheses are nested too deeply");

        IdcamsParameter *parameter = *link = arena_allocate(&statement->arena, sizeof *parameter);
        bool opens = token.kind != TOKEN_OPEN && ams_peek(statement).kind == TOKEN_OPEN;

        *parameter = (IdcamsParameter){token, .has_list = opens || token.kind == TOKEN_OPEN};
        statement->next += opens;
        if (parameter->has_list && !parse_list(parser, depth + 1, &parameter->items, error))
            return false;
        link = &parameter->next;
    }
}

bool parameters_parse(IdcamsStatement *statement, Step *step, IdcamsParameter **parameters, Error *error)
{
    Parser parser = {.statement = statement};

    *parameters = NULL;
    if (statement->broken)
        *error = statement->fault;
    if (statement->broken || !parse_list(&parser, 0, parameters, error))
        return false;

    if (parser.spare_closing)
        step_print(step, MSG_IDC_SPARE_CLOSING " A RIGHT PARENTHESIS THAT CLOSES NOTHING IS IGNORED");
    if (parser.few_closing)
        step_print(step, MSG_IDC_FEW_CLOSING " THE END OF THE COMMAND CLOSES ITS OPEN PARENTHESES");
    return true;
}

static const IdcamsKeyword *settled(const IdcamsKeyword *keyword)
{
    return keyword->names || !keyword->parts ? keyword : settled(keyword->parts);
}

static Bytes full_name(const IdcamsKeyword *keyword)
{
    return bytes_next_word(&(Bytes){keyword->names, strlen(keyword->names)});
}

static bool fail_unknown(IdcamsToken token, const IdcamsKeyword *keywords, IdcamsToken owner, Error *error)
{
    Spelling spelling = {.word = token.text};
    Arena words = {0};

    for (const IdcamsKeyword *keyword = settled(keywords); keyword->names; keyword = settled(keyword + 1)) {
        for (Bytes rest = bytes_of(keyword->names), name; (name = bytes_next_word(&rest)).length;)
            spelling_offer(&spelling, arena_copy(&words, name.data, name.length));
    }
    ams_fail(error, token, MSG_IDC_BAD_KEYWORD, "'%s' is not a keyword of %s", token.text.data,
             owner.text.data);
    error_suggest(error, &spelling);
    arena_free(&words);
    return false;
}

static bool read_number(IdcamsParameter *item, const IdcamsParameter *owner, Error *error)
{
    const IdcamsKeyword *keyword = owner->keyword;
    long highest = keyword->highest ? keyword->highest : INT32_MAX;
    Bytes text = item->token.text;
    bool valid = item->token.kind == TOKEN_HEX ? text.length <= sizeof(uint32_t)
                                               : bytes_to_number(text, 10, highest, &item->number);

    if (valid && item->token.kind == TOKEN_HEX)
        item->number = (long)bytes_big_endian(text);
    if (valid && !item->has_list && item->number >= keyword->lowest && item->number <= highest)
        return true;
    return ams_fail(error, item->token, MSG_IDC_BAD_NUMBER, "%s takes a number from %ld to %ld",
                    owner->token.text.data, keyword->lowest, highest);
}

static bool check_items(IdcamsParameter *parameter, Error *error)
{
    const IdcamsKeyword *keyword = parameter->keyword;
    int count = 0, most = keyword->most ? keyword->most : 1;
    EntryName name;

    for (IdcamsParameter *item = parameter->items; item; item = item->next) {
        if (++count > most)
            return ams_fail(error, item->token, MSG_IDC_TOO_MANY, "%s takes at most %d value%s",
                            parameter->token.text.data, most, most > 1 ? "s" : "");
        if ((keyword->takes == TAKES_NUMBERS && !read_number(item, parameter, error)) ||
            (keyword->takes == TAKES_NAME && !entry_name_read(item, PLAIN_NAME, &name, error)))
            return false;
    }
    return count >= keyword->fewest ||
           ams_fail(error, parameter->token, MSG_IDC_MISSING, "%s needs %d values",
                    parameter->token.text.data, keyword->fewest);
}

static bool check_value(IdcamsParameter *parameter, Error *error)
{
    const IdcamsKeyword *keyword = parameter->keyword;
    IdcamsToken token = parameter->token;

    if (keyword->use == REFUSED)
        return ams_fail(error, token, MSG_IDC_BAD_KEYWORD, "%s is not supported%s%s", token.text.data,
                        keyword->why ? ": " : "", keyword->why ? keyword->why : "");
    if (keyword->takes == TAKES_ANYTHING)
        return true;
    if (keyword->takes == TAKES_NOTHING)
        return !parameter->has_list ||
               ams_fail(error, token, MSG_IDC_SPARE_VALUE, "%s takes no value", token.text.data);
    if (!parameter->items)
        return ams_fail(error, token, MSG_IDC_NO_VALUE, "%s needs a value in parentheses", token.text.data);

    if (keyword->takes == TAKES_KEYWORDS || keyword->takes == TAKES_FILE)
        return parameters_check(keyword->takes == TAKES_FILE ? parameter->items->next : parameter->items,
                                keyword->parts, token, error);
    return check_items(parameter, error);
}

static bool check_company(const IdcamsParameter *list, const IdcamsParameter *parameter, Error *error)
{
    const IdcamsKeyword *keyword = parameter->keyword;
    const char *name = parameter->token.text.data;

    for (const IdcamsParameter *other = list; other != parameter; other = other->next) {
        if (other->keyword == keyword && keyword->use == ACTED_ON)
            return ams_fail(error, parameter->token, MSG_IDC_REPEATED, "%s is given twice", name);
        if (keyword->choice && other->keyword->choice == keyword->choice)
            return ams_fail(error, parameter->token, MSG_IDC_INCONSISTENT, "%s and %s exclude each other",
                            other->token.text.data, name);
    }
    return true;
}

static bool fail_missing(const IdcamsKeyword *missing, IdcamsToken owner, Error *error)
{
    Buffer names = {0};

    for (const IdcamsKeyword *keyword = missing;
         keyword == missing || (keyword->names && keyword->choice && keyword->choice == missing->choice);
         keyword++)
        buffer_format(&names, "%s%.*s", names.length ? " or " : "", SHOW(full_name(keyword)));
    ams_fail(error, owner, MSG_IDC_MISSING, "%s needs %s", owner.text.data, buffer_text(&names));
    buffer_free(&names);
    return false;
}

static bool check_required(const IdcamsParameter *list, const IdcamsKeyword *keywords, IdcamsToken owner,
                           Error *error)
{
    for (const IdcamsKeyword *keyword = settled(keywords); keyword->names; keyword = settled(keyword + 1)) {
        const IdcamsParameter *found = list;

        while (found && found->keyword != keyword &&
               !(keyword->choice && found->keyword->choice == keyword->choice))
            found = found->next;
        if (keyword->required && !found)
            return fail_missing(keyword, owner, error);
    }
    return true;
}

bool parameters_check(IdcamsParameter *list, const IdcamsKeyword *keywords, IdcamsToken owner, Error *error)
{
    for (IdcamsParameter *parameter = list; parameter; parameter = parameter->next) {
        const IdcamsKeyword *keyword = settled(keywords);

        while (keyword->names && !bytes_among(parameter->token.text, keyword->names))
            keyword = settled(keyword + 1);
        if (!keyword->names || parameter->token.kind != TOKEN_WORD)
            return fail_unknown(parameter->token, keywords, owner, error);

        parameter->keyword = keyword;
        if (!check_company(list, parameter, error) || !check_value(parameter, error))
            return false;
    }
    return check_required(list, keywords, owner, error);
}

bool parameter_is(const IdcamsParameter *parameter, const char *keyword)
{
    return parameter && parameter->keyword && bytes_are(full_name(parameter->keyword), keyword);
}

const IdcamsParameter *given(const IdcamsParameter *list, const char *keyword)
{
    while (list && !parameter_is(list, keyword))
        list = list->next;
    return list;
}

const IdcamsParameter *given_items(const IdcamsParameter *list, const char *keyword)
{
    const IdcamsParameter *parameter = given(list, keyword);
    return parameter ? parameter->items : NULL;
}

const IdcamsParameter *given_choice(const IdcamsParameter *list, char choice)
{
    while (list && !(list->keyword && list->keyword->choice == choice))
        list = list->next;
    return list;
}

long given_number(const IdcamsParameter *list, const char *keyword, long fallback)
{
    const IdcamsParameter *item = given_items(list, keyword);
    return item ? item->number : fallback;
}

void given_flag(const IdcamsParameter *list, const char *on, const char *off, bool *flag)
{
    *flag = given(list, on) || (*flag && !given(list, off));
}

/* The name is checked as if a letter stood for each wild character. */
static bool check_pattern(Bytes pattern, NameRule rule, IdcamsToken token, Error *error)
{
    char plain[DATA_SET_NAME_LENGTH + 2];

    bytes_to_text(pattern, plain, sizeof plain);
    for (char *at = plain; (at = strpbrk(at, "*%"));) {
        bool whole = *at == '*' && at > plain && at[-1] == '.' && (!at[1] || at[1] == '.');

        if (rule == PLAIN_NAME)
            return ams_fail(error, token, MSG_IDC_BAD_ITEM, "%.*s cannot be a generic name here",
                            SHOW(pattern));
        if (rule == GENERIC_NAME && !whole)
            return ams_fail(error, token, MSG_IDC_BAD_ITEM,
                            "%.*s is a mask; in a generic name, * is one whole qualifier after the first",
                            SHOW(pattern));
        *at = 'A';
    }

    if (data_set_name_check(pattern.length > DATA_SET_NAME_LENGTH ? pattern : bytes_of(plain), error))
        return true;
    SET_TEXT(error->code, MSG_IDC_BAD_ITEM);
    return ams_locate(error, token);
}

bool entry_name_read(const IdcamsParameter *item, NameRule rule, EntryName *name, Error *error)
{
    Bytes rest = item->token.text;
    Bytes member = bytes_split(&rest, '/'), text = bytes_split(&member, '(');

    member = item->items ? item->items->token.text : bytes_split(&member, ')');
    if (member.length > LONGEST_MEMBER || (item->has_list && (!item->items || item->items->next)))
        return ams_fail(error, item->token, MSG_IDC_BAD_ITEM, "a member's name has 1 to %d characters",
                        LONGEST_MEMBER);

    bytes_to_text(text, name->name, sizeof name->name);
    bytes_to_text(member, name->member, sizeof name->member);
    name->is_generic = strpbrk(name->name, "*%") != NULL;
    return check_pattern(text, rule, item->token, error);
}
