/* The printer, the card reader, the punch and the source library, for Lua programs. */
#include "supervisor/lua/api.h"

#include "devices/printer.h"

/* The step would fail in the end anyway, and a program that prints in a loop should not go on. */
static void print_line(lua_State *lua, char control, Bytes text)
{
    Step *step = program_of(lua)->step;

    sandbox_shield(lua, true);
    do {
        step_print_line(step, control, bytes_split(&text, '\n'));
        control = ASA_SINGLE;
    } while (text.length && !step->print_failed);
    sandbox_shield(lua, false);

    if (step->print_failed)
        sandbox_stop(lua, &step->print_error);
}

static int print_values(lua_State *lua)
{
    int count = lua_gettop(lua);
    luaL_Buffer line;

    luaL_buffinit(lua, &line);
    for (int i = 1; i <= count; i++) {
        if (i > 1)
            luaL_addchar(&line, ' ');
        luaL_tolstring(lua, i, NULL);
        luaL_addvalue(&line);
    }
    print_line(lua, ASA_SINGLE, (Bytes){luaL_buffaddr(&line), luaL_bufflen(&line)});
    return 0;
}

static int print_with_control(lua_State *lua)
{
    Bytes text = check_bytes(lua, 1);

    print_line(lua, api_check_control(lua, 2), text);
    return 0;
}

static int set_heading(lua_State *lua)
{
    step_heading(program_of(lua)->step, "%s", luaL_checkstring(lua, 1));
    return 0;
}

static int read_card(lua_State *lua)
{
    Card card;
    Error error;
    Step *step = program_of(lua)->step;
    ReadResult result = step_read_card(step, &card, &error);
    RecordFile *file = step->standard[STANDARD_INPUT];

    if (result == READ_FAULT)
        sandbox_raise(lua, &error);
    if (result == READ_OK)
        return api_push_record(lua, &(LuaFile){file, &form_whole}, record_form(file), card_bytes(&card),
                               file->count);
    lua_pushnil(lua);
    return 1;
}

static int iterate_cards(lua_State *lua)
{
    lua_pushcfunction(lua, read_card);
    return 1;
}

static int punch_card(lua_State *lua)
{
    Bytes card = check_bytes(lua, 1);
    Error error;
    RecordFile *file = step_standard_file(program_of(lua)->step, STANDARD_PUNCH, &error);
    if (!file)
        sandbox_raise(lua, &error);

    record_set_form(file, api_form_given(lua, &(LuaFile){file, &form_whole}, card, file->count + 1));
    if (!record_write(file, card, &error))
        sandbox_raise(lua, &error);
    return 0;
}

static int read_book(lua_State *lua)
{
    const char *name = luaL_checkstring(lua, 1);
    Step *step = program_of(lua)->step;
    Member *book = &program_of(lua)->book;
    Error error;

    member_free(book);
    ReadResult found = step_find_member(step, LIBRARY_SOURCE, name, book, &error);
    if (found == READ_FAULT)
        sandbox_raise(lua, &error);
    if (found == READ_END) {
        lua_pushnil(lua);
        return 1;
    }

    alphabet_meet(&step->job->alphabet, book->page);
    lua_newtable(lua);
    for (size_t i = 0; i < member_card_count(book); i++) {
        push_bytes(lua, bytes_slice(buffer_bytes(&book->content), i * CARD_COLUMNS, CARD_COLUMNS));
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static const luaL_Reg functions[] = {
    {"print", print_with_control},
    {"heading", set_heading},
    {"read_card", read_card},
    {"cards", iterate_cards},
    {"punch", punch_card},
    {"book", read_book},
    {NULL, NULL},
};

void api_add_standard_files(lua_State *lua)
{
    luaL_setfuncs(lua, functions, 0);
    lua_register(lua, "print", print_values);
}
