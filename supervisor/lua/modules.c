/* Loading the modules of a phase, as run_time.h lays down. */
#include "supervisor/lua/api.h"

#include "base/messages/native.h"
#include "supervisor/system_tables.h"

#define ABEND_UNRESOLVED "S0C1"

/* Tables in the registry: what each module returned, by its number; and each language's run time. */
#define RESULTS   "jobdeck results"
#define RUN_TIMES "jobdeck run times"

const LuaRunTime *lua_run_time_find(const Step *step, const char *language)
{
    for (const LuaRunTime *run_time = step->tables->lua_run_times; run_time->language; run_time++) {
        if (text_equal(run_time->language, language))
            return run_time;
    }
    return NULL;
}

static const LuaRunTime *run_time_of(lua_State *lua, const Module *module)
{
    const LuaRunTime *run_time = lua_run_time_find(program_of(lua)->step, module->language);
    Error error;

    if (run_time)
        return run_time;
    fail(&error, NULL, "module %s is in %s, for which there is no run time", module->name, module->language);
    sandbox_stop(lua, &error);
}

static void load_resources(lua_State *lua, const LuaRunTime *run_time)
{
    const char *pattern = run_time->resources;
    Error error;

    if (run_time->add_helpers) {
        lua_pushcfunction(lua, run_time->add_helpers);
        lua_pushvalue(lua, -2);
        lua_call(lua, 1, 0);
    }

    for (const Resource *resource = NULL; (resource = resource_next(resource, pattern));) {
        if (!sandbox_load_resource_on(lua, resource, &error))
            sandbox_stop(lua, &error);
        lua_pushvalue(lua, -2);
        lua_call(lua, 1, 0);
    }
}

static void push_run_time(lua_State *lua, const Module *module)
{
    const LuaRunTime *run_time = run_time_of(lua, module);

    lua_getfield(lua, LUA_REGISTRYINDEX, RUN_TIMES);
    if (!luaL_getsubtable(lua, -1, run_time->language) && run_time->resources)
        load_resources(lua, run_time);
    lua_remove(lua, -2);
}

/* A module that notes no lines is like a run time: its errors are placed where it was called. */
static void run_chunk(lua_State *lua, const Module *module)
{
    Error error;
    bool loaded = module->lines.count
                      ? sandbox_load_on(lua, module->code, module->name, &error)
                      : sandbox_load_resource_on(lua, &(Resource){module->name, module->code}, &error);

    if (!loaded)
        sandbox_stop(lua, &error);
    push_run_time(lua, module);
    lua_call(lua, 1, 1);
}

/* A module's slot is false while its chunk runs, and true if that returned nothing. */
static void push_result(lua_State *lua, const Module *module)
{
    lua_Integer number = module - program_of(lua)->phase->modules.items + 1;

    lua_getfield(lua, LUA_REGISTRYINDEX, RESULTS);
    if (lua_rawgeti(lua, -1, number) == LUA_TNIL) {
        lua_pop(lua, 1);
        lua_pushboolean(lua, false);
        lua_rawseti(lua, -2, number);

        run_chunk(lua, module);
        if (!lua_toboolean(lua, -1)) {
            lua_pop(lua, 1);
            lua_pushboolean(lua, true);
        }
        lua_pushvalue(lua, -1);
        lua_rawseti(lua, -3, number);
    }
    lua_remove(lua, -2);

    if (!lua_toboolean(lua, -1))
        luaL_error(lua, "module %s is required before it has finished loading", module->name);
}

static const Module *find_module(lua_State *lua, const char *name)
{
    const Phase *phase = program_of(lua)->phase;
    const Module *module = phase_find_definition(phase, name);
    Error error;

    if (module)
        return module;
    fail_abend(&error, ABEND_UNRESOLVED, MSG_PROGRAM_CHECK, "%s is called, but was not linked into phase %s",
               name, phase->name);
    sandbox_stop(lua, &error);
}

static void push_definition(lua_State *lua, const Module *module, const char *name)
{
    const char *host_name = phase_find_symbol(program_of(lua)->phase, name)->host_name;

    push_result(lua, module);
    if (lua_istable(lua, -1)) {
        lua_pushstring(lua, host_name);
        if (lua_rawget(lua, -2) != LUA_TNIL) {
            lua_remove(lua, -2);
            return;
        }
        lua_pop(lua, 1);
    }
    if (!text_equal(name, module->name))
        luaL_error(lua, "module %s does not return its entry %s", module->name, host_name);
}

static int require_definition(lua_State *lua)
{
    char name[64];

    luaL_argcheck(lua, bytes_to_text(check_bytes(lua, 1), name, sizeof name), 1, "the name is too long");
    text_to_upper(name);
    push_definition(lua, find_module(lua, name), name);
    return 1;
}

void modules_open(lua_State *lua)
{
    lua_newtable(lua);
    lua_setfield(lua, LUA_REGISTRYINDEX, RESULTS);
    lua_newtable(lua);
    lua_setfield(lua, LUA_REGISTRYINDEX, RUN_TIMES);
    lua_register(lua, "require", require_definition);
}

void modules_start(lua_State *lua)
{
    LuaProgram *program = program_of(lua);
    const char *entry = program->phase->entry;
    const Module *module = find_module(lua, entry);

    push_run_time(lua, module);
    bool has_start = lua_getfield(lua, -1, "start") == LUA_TFUNCTION;

    push_definition(lua, module, entry);
    if (lua_isfunction(lua, -1) || has_start) {
        push_bytes(lua, program->step->parameter);
        lua_call(lua, 1 + has_start, 1);
        return;
    }

    bool is_main = module->main && text_equal(module->main, entry);
    if (!is_main || !run_time_of(lua, module)->code_is_source)
        luaL_error(lua, "phase %s has no main program: its entry %s is not a function", program->phase->name,
                   entry);
}

void modules_finish(lua_State *lua)
{
    LuaProgram *program = program_of(lua);
    if (program->finishing)
        return;

    program->finishing = true;
    lua_getfield(lua, LUA_REGISTRYINDEX, RUN_TIMES);
    for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1)) {
        if (lua_getfield(lua, -1, "finish") == LUA_TFUNCTION)
            lua_call(lua, 0, 0);
        else
            lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
}
