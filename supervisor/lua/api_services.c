/* jobdeck.service, and short ways to ask for three of the services. */
#include "supervisor/lua/api.h"
#include "supervisor/services/service.h"

/* The request is all that is on the stack, but for any nil at its end. False if the answer is no. */
static bool ask_for_service(lua_State *lua, Error *refusal)
{
    LuaProgram *program = program_of(lua);
    int count = lua_gettop(lua);

    while (count > 1 && lua_isnil(lua, count))
        count--;
    buffer_truncate(&program->line, 0);
    for (int i = 1; i <= count; i++)
        pack_bytes(&program->line, check_bytes(lua, i));

    sandbox_shield(lua, true);
    ReadResult result = step_serve(program->step, buffer_bytes(&program->line), &program->answer, refusal);
    sandbox_shield(lua, false);

    if (result == READ_FAULT)
        sandbox_stop(lua, refusal);
    return result == READ_OK;
}

static int push_answer(lua_State *lua)
{
    Unpacker answer = {.rest = buffer_bytes(&program_of(lua)->answer)};
    int count = 0;

    for (; answer.rest.length && !answer.damaged; count++) {
        luaL_checkstack(lua, 1, "the service's answer is too long");
        push_bytes(lua, unpack_bytes(&answer));
    }
    if (!count)
        lua_pushboolean(lua, true);
    return count ? count : 1;
}

static int any_service(lua_State *lua)
{
    Error refusal;

    luaL_checkstring(lua, 1);
    if (ask_for_service(lua, &refusal))
        return push_answer(lua);

    lua_pushnil(lua);
    lua_pushstring(lua, refusal.text);
    return 2;
}

static int demand(lua_State *lua, const char *service)
{
    Error refusal;

    luaL_checkstring(lua, 1);
    lua_pushstring(lua, service);
    lua_insert(lua, 1);
    if (!ask_for_service(lua, &refusal))
        sandbox_raise(lua, &refusal);
    return push_answer(lua);
}

static int allocate_file(lua_State *lua)
{
    return demand(lua, "allocate");
}

static int free_file(lua_State *lua)
{
    demand(lua, "free");
    return 0;
}

static int call_program(lua_State *lua)
{
    demand(lua, "call");
    lua_pushinteger(lua, lua_tointeger(lua, -1));
    return 1;
}

static const luaL_Reg functions[] = {
    {"service", any_service},
    {"allocate", allocate_file},
    {"free", free_file},
    {"call", call_program},
    {NULL, NULL},
};

void api_add_services(lua_State *lua)
{
    luaL_setfuncs(lua, functions, 0);
}
