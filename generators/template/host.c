#include "generators/template/host.h"

#include <math.h>
#include <time.h>
#include <wctype.h>

enum { LONGEST_DATE = 256, SECONDS_IN_A_DAY = 24 * 60 * 60 };

static const TemplatePiece *check_piece(lua_State *lua)
{
    const Pieces *pieces = &((Expansion *)sandbox_host(lua))->folder.pieces;
    lua_Integer number = luaL_checkinteger(lua, 1);

    luaL_argcheck(lua, number >= 0 && (size_t)number < pieces->count, 1, "no such piece");
    return &pieces->items[number];
}

/* A line lives outside Lua's memory, so that limit would never stop a runaway one. */
static GeneratedLine *check_room(lua_State *lua, size_t length)
{
    Expansion *expansion = sandbox_host(lua);
    GeneratedLine *line = &expansion->line;

    if (line->text.length + line->values.count + length > expansion->longest_line) {
        Error error;
        fail_input(&error, NULL, "the line is longer than %zu bytes", expansion->longest_line);
        error_hint(&error, "the limit is line-bytes in site.xml");
        sandbox_raise(lua, &error);
    }
    return line;
}

static int add_text(lua_State *lua)
{
    const TemplatePiece *piece = check_piece(lua);
    GeneratedLine *line = check_room(lua, piece->text.length);

    line_add_text(line, piece->text);
    line->origin = piece->origin;
    return 0;
}

/* A string, or a number as a card should have it: 10/2 is 5, not 5.0. */
static bool to_text(lua_State *lua, int index, Bytes *text)
{
    if (lua_type(lua, index) == LUA_TNUMBER) {
        int whole;
        lua_Integer number = lua_tointegerx(lua, index, &whole);
        if (!isfinite(lua_tonumber(lua, index)))
            return false;
        if (whole) {
            lua_pushinteger(lua, number);
            lua_replace(lua, index);
        }
    }
    text->data = lua_tolstring(lua, index, &text->length);
    return text->data;
}

static int add_value(lua_State *lua)
{
    Expansion *expansion = sandbox_host(lua);
    const TemplatePiece *piece = check_piece(lua);
    bool raw = lua_istable(lua, 2) && luaL_getmetafield(lua, 2, "raw") != LUA_TNIL;
    Bytes text;
    Error error;

    if (raw)
        lua_rawgeti(lua, 2, 1);
    if (!to_text(lua, raw ? lua_gettop(lua) : 2, &text)) {
        Bytes expression = bytes_trim(piece->text);
        const char *type = lua_isnumber(lua, 2) ? "number without a value" : luaL_typename(lua, 2);

        fail_origin(&error, &piece->origin, "%.*s is %s%s, and a card takes text or a number",
                    SHOW(expression), lua_isnil(lua, 2) ? "" : "a ", type);
        sandbox_raise(lua, &error);
    }

    GeneratedLine *line = check_room(lua, text.length);
    if (!line_add_value(line, text, raw, piece->origin, &error)) {
        expansion_report(expansion, &error);
        line_add_text(line, bytes_of("X"));
    }
    line->origin = (LineOrigin){.place = piece->origin.place, .source = piece->origin.source};
    return 0;
}

static int end_card(lua_State *lua)
{
    Expansion *expansion = sandbox_host(lua);
    const TemplatePiece *piece = check_piece(lua);
    GeneratedLine *line = &expansion->line;
    Error error;

    line->origin = piece->origin;
    if (piece->may_vanish && !line->values.count && bytes_are_blank(buffer_bytes(&line->text)))
        line_clear(line);
    else if (!expansion_end_card(expansion, &error))
        sandbox_stop(lua, &error);
    return 0;
}

void push_json(lua_State *lua, json_t *value)
{
    luaL_checkstack(lua, 3, "the row is nested too deeply");

    if (json_is_string(value)) {
        lua_pushlstring(lua, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value)) {
        lua_pushinteger(lua, json_integer_value(value));
    } else if (json_is_boolean(value)) {
        lua_pushboolean(lua, json_is_true(value));
    } else {
        lua_createtable(lua, (int)json_array_size(value), (int)json_object_size(value));
    }

    for (size_t i = 0; i < json_array_size(value); i++) {
        push_json(lua, json_array_get(value, i));
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        push_json(lua, json_object_iter_value(at));
        lua_setfield(lua, -2, json_object_iter_key(at));
    }
}

/* read_row(number): its columns and its line, or nothing past the last row. */
static int read_row(lua_State *lua)
{
    Expansion *expansion = sandbox_host(lua);
    long number = luaL_checkinteger(lua, 1);
    Row row;
    Error error;

    sandbox_shield(lua, true);
    ReadResult result = rows_read(expansion->rows, number, &row, &error);
    sandbox_shield(lua, false);

    if (result == READ_FAULT) {
        expansion->row = (RowPlace){0};
        sandbox_stop(lua, &error);
    }
    if (result == READ_END)
        return 0;
    push_json(lua, row.columns);
    lua_pushinteger(lua, row.line);
    return 2;
}

/* blame(number, line) */
static int blame(lua_State *lua)
{
    ((Expansion *)sandbox_host(lua))->row = (RowPlace){luaL_checkinteger(lua, 1), luaL_checkinteger(lua, 2)};
    return 0;
}

static int start_looping(lua_State *lua)
{
    ((Expansion *)sandbox_host(lua))->looping = true;
    return 0;
}

/* place(): the template and the line that is running. */
static int find_place(lua_State *lua)
{
    Error place = {0};

    sandbox_locate(lua, &place);
    lua_pushstring(lua, place.file);
    lua_pushinteger(lua, place.line);
    return 2;
}

/* From the arguments (text, hint, file, line), of which all but the first may be left out. */
static Error check_error(lua_State *lua)
{
    Error error;

    fail_input(&error, NULL, "%s", luaL_checkstring(lua, 1));
    error_hint(&error, "%s", luaL_optstring(lua, 2, ""));
    error_locate(&error, (Place){luaL_optstring(lua, 3, ""), luaL_optinteger(lua, 4, 0)}, bytes_of(""), 0, 0);
    sandbox_locate(lua, &error);
    return error;
}

static int refuse(lua_State *lua)
{
    Error error = check_error(lua);
    sandbox_raise(lua, &error);
}

/* As refuse, but the expansion goes on, to find more. */
static int complain(lua_State *lua)
{
    Error error = check_error(lua);

    expansion_report(sandbox_host(lua), &error);
    return 0;
}

/* suggest(word, list): the word of the list that was meant, or nil. */
static int suggest(lua_State *lua)
{
    Spelling spelling = {.word = bytes_of(luaL_checkstring(lua, 1))};

    for (lua_Integer i = 1; lua_rawgeti(lua, 2, i) == LUA_TSTRING; i++) {
        spelling_offer(&spelling, lua_tostring(lua, -1));
        lua_pop(lua, 1);
    }
    lua_pushstring(lua, spelling.best);
    return 1;
}

static int match_pattern(lua_State *lua)
{
    Bytes text;

    lua_pushboolean(lua, to_text(lua, 1, &text) &&
                             pattern_matches(lua_touserdata(lua, lua_upvalueindex(1)), text));
    return 1;
}

/* compile(pattern): a function that tells whether a whole text matches. */
static int compile_pattern(lua_State *lua)
{
    Expansion *expansion = sandbox_host(lua);
    Error error;
    Pattern *pattern = pattern_compile(luaL_checkstring(lua, 1), PATTERN_WHOLE, &error);

    if (!pattern)
        sandbox_raise(lua, &error);
    list_add(&expansion->patterns, pattern);
    lua_pushlightuserdata(lua, pattern);
    lua_pushcclosure(lua, match_pattern, 1);
    return 1;
}

bool push_template(lua_State *lua, Error *error)
{
    const Folder *folder = &((Expansion *)sandbox_host(lua))->folder;
    const Template *template = &folder->templates.items[folder->templates.count - 1];

    return sandbox_load_on(lua, template->code, template->name, error) ||
           error_hint(error, "a template's code is Lua, as in {%% if A == \"B\" then %%} ... {%% end %%}");
}

/* load(from, path) */
static int load_template(lua_State *lua)
{
    Expansion *expansion = sandbox_host(lua);
    Error error;

    if (!folder_load_included(&expansion->folder, luaL_checkstring(lua, 1), luaL_checkstring(lua, 2),
                              &error) ||
        !push_template(lua, &error))
        sandbox_raise(lua, &error);
    return 1;
}

static int is_mentioned(lua_State *lua)
{
    lua_pushboolean(lua,
                    folder_mentions(&((Expansion *)sandbox_host(lua))->folder, luaL_checkstring(lua, 1)));
    return 1;
}

/* text_of(value): nil unless it is a string or a number. */
static int text_of(lua_State *lua)
{
    Bytes text;

    lua_settop(lua, 1);
    return to_text(lua, 1, &text);
}

/* change_case(code point, to upper) */
static int change_case(lua_State *lua)
{
    locale_t letters = ((Expansion *)sandbox_host(lua))->letters;
    wint_t letter = luaL_checkinteger(lua, 1);

    lua_pushinteger(lua, lua_toboolean(lua, 2) ? towupper_l(letter, letters) : towlower_l(letter, letters));
    return 1;
}

/* format_time(format, moment, days later): nil if there is no such moment. Without a moment it is now. */
static int format_time(lua_State *lua)
{
    Moment moment = ((Expansion *)sandbox_host(lua))->now;
    Clock clock;
    Error ignored; /* the helper that calls this words the error, at its place in the template */

    if (!lua_isnil(lua, 2)) {
        if (!clock_parse(luaL_checkstring(lua, 2), &clock, &ignored))
            return 0;
        moment = clock_now(&clock);
    }

    time_t seconds = moment_seconds(moment) + (int32_t)luaL_checkinteger(lua, 3) * (time_t)SECONDS_IN_A_DAY;
    struct tm parts;
    char text[LONGEST_DATE];
    lua_pushlstring(lua, text,
                    strftime(text, sizeof text, luaL_checkstring(lua, 1), gmtime_r(&seconds, &parts)));
    return 1;
}

void push_host_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"add_text", add_text},
        {"add_value", add_value},
        {"end_card", end_card},
        {"read_row", read_row},
        {"blame", blame},
        {"start_looping", start_looping},
        {"place", find_place},
        {"refuse", refuse},
        {"complain", complain},
        {"suggest", suggest},
        {"compile", compile_pattern},
        {"load", load_template},
        {"is_mentioned", is_mentioned},
        {"text_of", text_of},
        {"change_case", change_case},
        {"format_time", format_time},
        {NULL, NULL},
    };

    luaL_newlib(lua, functions);
}
