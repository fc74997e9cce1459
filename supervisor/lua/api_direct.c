/* The methods of a keyed file that a direct file has too. Its keys are record numbers, counted from 0. */
#include "datasets/direct_file.h"
#include "supervisor/lua/api.h"

static int refuse_number(lua_State *lua, const RecordFile *file)
{
    lua_pushboolean(lua, false);
    lua_pushfstring(lua, "the records of %s are numbered from 0 to %I", file->name,
                    (lua_Integer)direct_file_records(file) - 1);
    return 2;
}

static int get_record(lua_State *lua)
{
    RecordFile *file = api_check_file(lua);
    Bytes record;
    Error error;

    if (!direct_file_seek(file, luaL_checkinteger(lua, 2))) {
        lua_pushnil(lua);
        return 1;
    }
    if (record_read(file, &record, &error) != READ_OK)
        sandbox_raise(lua, &error);
    return api_push_record(lua, api_check_handle(lua), record_form(file), record, direct_file_position(file));
}

static int start_at(lua_State *lua)
{
    RecordFile *file = api_check_file(lua);

    luaL_argcheck(lua, lua_isnoneornil(lua, 3), 3, "a direct file takes no relation");
    if (!direct_file_seek(file, luaL_checkinteger(lua, 2)))
        return refuse_number(lua, file);
    lua_pushboolean(lua, true);
    return 1;
}

static int replace_record(lua_State *lua)
{
    RecordFile *file = api_check_file(lua);
    Bytes record = check_bytes(lua, 2);
    Error error;

    if (!direct_file_seek(file, luaL_checkinteger(lua, 3)))
        return refuse_number(lua, file);

    record_set_form(file, api_form_given(lua, api_check_handle(lua), record, direct_file_position(file) + 1));
    sandbox_shield(lua, true);
    bool written = record_write(file, record, &error);
    sandbox_shield(lua, false);
    if (!written)
        sandbox_raise(lua, &error);
    lua_pushboolean(lua, true);
    return 1;
}

static int record_number(lua_State *lua)
{
    lua_pushinteger(lua, direct_file_position(api_check_file(lua)) - 1);
    return 1;
}

static const luaL_Reg methods[] = {
    {"get", get_record},       {"start", start_at}, {"replace", replace_record},
    {"number", record_number}, {NULL, NULL},
};

/* Its upvalues are a direct file's method and a keyed file's. */
static int choose_method(lua_State *lua)
{
    return lua_tocfunction(lua, lua_upvalueindex(file_is_direct(api_check_file(lua)) ? 1 : 2))(lua);
}

void api_add_direct_methods(lua_State *lua)
{
    for (const luaL_Reg *method = methods; method->name; method++) {
        lua_pushcfunction(lua, method->func);
        lua_getfield(lua, -2, method->name);
        lua_pushcclosure(lua, choose_method, 2);
        lua_setfield(lua, -2, method->name);
    }
}
