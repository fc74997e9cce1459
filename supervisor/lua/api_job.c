/* What a Lua program knows of its job, and the ways in which it can end. */
#include "supervisor/lua/api.h"

#include <stdio.h>
#include <string.h>

#include "base/messages/native.h"

enum { UPSI_SWITCHES = 8, FIRST_SWITCH = 0x80, HIGHEST_CODE = 4095 };

static Job *job_of(lua_State *lua)
{
    return program_of(lua)->step->job;
}

static int get_upsi(lua_State *lua)
{
    char switches[UPSI_SWITCHES];

    for (int i = 0; i < UPSI_SWITCHES; i++)
        switches[i] = job_of(lua)->upsi & FIRST_SWITCH >> i ? '1' : '0';
    return push_bytes(lua, (Bytes){switches, sizeof switches});
}

static int set_upsi(lua_State *lua)
{
    Bytes switches = check_bytes(lua, 1);
    Job *job = job_of(lua);

    luaL_argcheck(lua, switches.length <= UPSI_SWITCHES && strspn(switches.data, "01X") == switches.length, 1,
                  "not up to eight of 0, 1 and X");
    for (size_t i = 0; i < switches.length; i++) {
        if (switches.data[i] == '1')
            job->upsi |= FIRST_SWITCH >> i;
        else if (switches.data[i] == '0')
            job->upsi &= ~(FIRST_SWITCH >> i);
    }
    return 0;
}

static void check_console(lua_State *lua)
{
    Error error;

    if (!console_is_working(job_of(lua)->console, &error))
        sandbox_stop(lua, &error);
}

static int say(lua_State *lua)
{
    Bytes rest = check_bytes(lua, 1);

    sandbox_shield(lua, true);
    do {
        Bytes line = bytes_split(&rest, '\n');
        console_say(job_of(lua)->console, "%.*s", SHOW(line));
    } while (rest.length);
    sandbox_shield(lua, false);
    check_console(lua);
    return 0;
}

static int ask(lua_State *lua)
{
    const char *question = luaL_checkstring(lua, 1);
    const char *fallback = luaL_optstring(lua, 2, NULL);

    lua_pushstring(lua, console_ask(job_of(lua)->console, question, fallback));
    check_console(lua);
    return 1;
}

static int get_time(lua_State *lua)
{
    Moment now = clock_now(&job_of(lua)->clock);

    lua_newtable(lua);
    set_number_field(lua, "year", now.year);
    set_number_field(lua, "month", now.month);
    set_number_field(lua, "day", now.day);
    set_number_field(lua, "day_of_year", now.day_of_year);
    set_number_field(lua, "hour", now.hour);
    set_number_field(lua, "minute", now.minute);
    set_number_field(lua, "second", now.second);
    set_number_field(lua, "hundredths", now.hundredths);
    return 1;
}

static int translate(lua_State *lua, void (*convert)(const CodePage *page, Bytes input, char *output))
{
    Bytes text = check_bytes(lua, 1);
    luaL_Buffer result;

    convert(job_of(lua)->alphabet.page, text, luaL_buffinitsize(lua, &result, text.length));
    luaL_pushresultsize(&result, text.length);
    return 1;
}

static int to_ebcdic(lua_State *lua)
{
    return translate(lua, code_page_to_ebcdic);
}

static int from_ebcdic(lua_State *lua)
{
    return translate(lua, code_page_from_ebcdic);
}

static int compare_as_host(Bytes first, Bytes second)
{
    for (size_t i = 0; i < first.length || i < second.length; i++) {
        int difference = (i < first.length ? (uint8_t)first.data[i] : ' ') -
                         (i < second.length ? (uint8_t)second.data[i] : ' ');
        if (difference)
            return difference;
    }
    return 0;
}

/* Its upvalue is true if the site orders text as ASCII does. */
static int compare(lua_State *lua)
{
    Bytes first = check_bytes(lua, 1);
    Bytes second = check_bytes(lua, 2);
    int order = lua_toboolean(lua, lua_upvalueindex(1))
                    ? compare_as_host(first, second)
                    : code_page_compare(job_of(lua)->alphabet.page, first, second);

    lua_pushinteger(lua, (order > 0) - (order < 0));
    return 1;
}

static int check_code(lua_State *lua, int argument)
{
    int whole = false;
    lua_Integer code = lua_tointegerx(lua, argument, &whole);

    if (!whole || code < 0 || code > HIGHEST_CODE)
        luaL_error(lua, "the code is %s, and must be a whole number from 0 to %d",
                   luaL_tolstring(lua, argument, NULL), HIGHEST_CODE);
    return (int)code;
}

void api_set_return_code(lua_State *lua, int argument)
{
    program_of(lua)->step->return_code = check_code(lua, lua_absindex(lua, argument));
}

static int set_return_code(lua_State *lua)
{
    lua_settop(lua, 1);
    api_set_return_code(lua, 1);
    return 0;
}

static int exit_program(lua_State *lua)
{
    if (!lua_isnoneornil(lua, 1))
        api_set_return_code(lua, 1);

    modules_finish(lua);
    program_of(lua)->exited = true;
    sandbox_stop(lua, &(Error){0});
}

static int cancel_job(lua_State *lua)
{
    Error error;

    fail(&error, MSG_PROGRAM_REQUEST, "%s",
         luaL_optstring(lua, 1, "the program asked for the job to be canceled"));
    sandbox_stop(lua, &error);
}

static bool is_system_code(Bytes code)
{
    return code.length == 4 && code.data[0] == 'S' && strspn(code.data + 1, "0123456789ABCDEF") == 3;
}

static int abend_step(lua_State *lua)
{
    Error error;
    char code[sizeof error.abend];

    lua_settop(lua, 2);
    if (lua_type(lua, 1) == LUA_TSTRING && is_system_code(check_bytes(lua, 1)))
        SET_TEXT(code, lua_tostring(lua, 1));
    else
        snprintf(code, sizeof code, "U%04d", check_code(lua, 1));

    fail_abend(&error, code, NULL, "%s", luaL_optstring(lua, 2, "the program asked for an abend"));
    sandbox_stop(lua, &error);
}

static const luaL_Reg functions[] = {
    {"upsi", get_upsi},
    {"set_upsi", set_upsi},
    {"say", say},
    {"ask", ask},
    {"now", get_time},
    {"to_ebcdic", to_ebcdic},
    {"from_ebcdic", from_ebcdic},
    {"set_return_code", set_return_code},
    {"exit", exit_program},
    {"cancel", cancel_job},
    {"abend", abend_step},
    {NULL, NULL},
};

void api_add_job(lua_State *lua)
{
    const Step *step = program_of(lua)->step;
    const Job *job = step->job;

    luaL_setfuncs(lua, functions, 0);
    lua_pushboolean(lua, site_collates_in_ascii(job->site));
    lua_pushcclosure(lua, compare, 1);
    lua_setfield(lua, -2, "compare");

    push_bytes(lua, step->parameter);
    lua_setfield(lua, -2, "parameter");
    set_text_field(lua, "job_name", job->name ? job->name : "");
    set_text_field(lua, "job_id", job->id ? job->id : "");
    set_text_field(lua, "step_name", step->name ? step->name : "");
    set_text_field(lua, "user", job->user ? job->user : "");
    set_number_field(lua, "lines_per_page", job->lines_per_page);
}
