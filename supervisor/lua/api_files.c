/* jobdeck.open, and the files that it gives. */
#include "supervisor/lua/api.h"

#include <string.h>

#include "datasets/direct_file.h"
#include "devices/printer.h"

#define FILE_TYPE "jobdeck.File"

enum { OPTIONS_ARGUMENT = 2, LARGEST_BLOCK = 65535, MOST_OVERFLOW_TRACKS = 28 };

/* Each list is in the order of its enum. */
static const char *const modes[] = {"read", "write", "append", "update", NULL};
static const char *const labels[] = {"any", "standard", "none", NULL};
static const char *const rewinds[] = {"both", "never", "open", "close", NULL};
static const char *const option_names[] = {
    "mode",         "unit",       "format",       "length",          "block",  "labels", "rewind",
    "leading_mark", "key_length", "key_position", "overflow_tracks", "layout", NULL};

static int choose(lua_State *lua, const char *what, const char *word, const char *const *choices)
{
    for (int i = 0; choices[i]; i++) {
        if (text_equal(word, choices[i]))
            return i;
    }

    Buffer *known = &program_of(lua)->line;
    buffer_truncate(known, 0);
    for (int i = 0; choices[i]; i++)
        buffer_format(known, "%s%s", !i ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
    return luaL_error(lua, "%s is '%s', and must be %s", what, word, buffer_text(known));
}

/* The text stays on the stack, so that it lives through the call. */
static const char *text_option(lua_State *lua, const char *name)
{
    int type = lua_getfield(lua, OPTIONS_ARGUMENT, name);

    if (type != LUA_TNIL && type != LUA_TSTRING)
        luaL_error(lua, "the option %s must be a string", name);
    return lua_tostring(lua, -1);
}

static int choice_option(lua_State *lua, const char *name, const char *const *choices)
{
    const char *word = text_option(lua, name);
    return word ? choose(lua, name, word, choices) : 0;
}

static int number_option(lua_State *lua, const char *name, int least, int most, int otherwise)
{
    if (lua_getfield(lua, OPTIONS_ARGUMENT, name) == LUA_TNIL)
        return otherwise;

    int is_whole;
    lua_Integer number = lua_tointegerx(lua, -1, &is_whole);
    if (!is_whole || number < least || number > most)
        luaL_error(lua, "the option %s must be a whole number from %d to %d", name, least, most);
    return (int)number;
}

static size_t size_option(lua_State *lua, const char *name, int most)
{
    return number_option(lua, name, 1, most, 0);
}

static RecordFormat format_option(lua_State *lua)
{
    RecordFormat format = {.record_length = size_option(lua, "length", LONGEST_RECORD),
                           .block_size = size_option(lua, "block", LARGEST_BLOCK)};
    const char *name = text_option(lua, "format");

    if (name && !record_format_parse(bytes_of(name), &format))
        luaL_error(lua, "'%s' is not a record format, such as F, FB, FBA, V, VB or U", name);
    return format;
}

static KeyedShape shape_option(lua_State *lua, RecordFormat format)
{
    int position = number_option(lua, "key_position", 0, LONGEST_RECORD, 1);

    return (KeyedShape){
        .key = {position ? position - 1 : 0, size_option(lua, "key_length", LONGEST_KEY)},
        .longest = format.record_length,
        .fixed = format.kind == RECORDS_FIXED || format.kind == RECORDS_UNSTATED,
        .layout = {.block_records = format.record_length ? format.block_size / format.record_length : 0,
                   .overflow_tracks = number_option(lua, "overflow_tracks", 0, MOST_OVERFLOW_TRACKS, 0),
                   .key_apart = !position}};
}

static void read_options(lua_State *lua, FileRequest *request, KeyedShape *shape)
{
    luaL_checktype(lua, OPTIONS_ARGUMENT, LUA_TTABLE);
    for (lua_pushnil(lua); lua_next(lua, OPTIONS_ARGUMENT); lua_pop(lua, 2))
        choose(lua, "an option's name", luaL_tolstring(lua, -2, NULL), option_names);

    request->mode = choice_option(lua, "mode", modes);
    request->unit = text_option(lua, "unit");
    request->format = format_option(lua);
    request->labels = choice_option(lua, "labels", labels);
    request->rewind = choice_option(lua, "rewind", rewinds);
    lua_getfield(lua, OPTIONS_ARGUMENT, "leading_mark");
    request->leading_mark = lua_toboolean(lua, -1);
    *shape = shape_option(lua, request->format);
    request->keyed = shape->key.length ? shape : NULL;
}

static int open_file(lua_State *lua)
{
    FileRequest request = {.name = luaL_checkstring(lua, 1)};
    KeyedShape shape;
    Error error;

    if (lua_type(lua, OPTIONS_ARGUMENT) == LUA_TSTRING)
        request.mode = choose(lua, "mode", lua_tostring(lua, OPTIONS_ARGUMENT), modes);
    else if (!lua_isnoneornil(lua, OPTIONS_ARGUMENT))
        read_options(lua, &request, &shape);

    const Form *stated = NULL;
    if (lua_istable(lua, OPTIONS_ARGUMENT)) {
        luaL_checkstack(lua, LUA_MINSTACK, NULL);
        lua_getfield(lua, OPTIONS_ARGUMENT, "layout");
        stated = api_check_layout(lua, -1, request.name);
    }

    LuaFile *handle = lua_newuserdatauv(lua, sizeof *handle, 0);
    *handle = (LuaFile){.stated = stated};
    luaL_setmetatable(lua, FILE_TYPE);

    sandbox_shield(lua, true);
    handle->file = step_open(program_of(lua)->step, &request, &error);
    sandbox_shield(lua, false);
    if (!handle->file)
        sandbox_raise(lua, &error);
    return 1;
}

static int has_file(lua_State *lua)
{
    lua_pushboolean(lua, step_has_file(program_of(lua)->step, luaL_checkstring(lua, 1)));
    return 1;
}

LuaFile *api_check_handle(lua_State *lua)
{
    LuaFile *handle = luaL_checkudata(lua, 1, FILE_TYPE);

    if (!handle->file)
        luaL_error(lua, "the file is closed");
    return handle;
}

RecordFile *api_check_file(lua_State *lua)
{
    return api_check_handle(lua)->file;
}

static int set_layout(lua_State *lua)
{
    LuaFile *handle = api_check_handle(lua);

    handle->stated = api_check_layout(lua, 2, handle->file->name);
    return 0;
}

static int read_record(lua_State *lua)
{
    const LuaFile *handle = api_check_handle(lua);
    Bytes record;
    Error error;
    ReadResult result = record_read(handle->file, &record, &error);

    if (result == READ_FAULT)
        sandbox_raise(lua, &error);
    if (result == READ_OK)
        return api_push_record(lua, handle, record_form(handle->file), record, handle->file->count);
    lua_pushnil(lua);
    return 1;
}

static int iterate_records(lua_State *lua)
{
    api_check_file(lua);
    lua_pushcfunction(lua, read_record);
    lua_pushvalue(lua, 1);
    return 2;
}

static int put_record(lua_State *lua, bool is_new)
{
    const LuaFile *handle = api_check_handle(lua);
    RecordFile *file = handle->file;
    Bytes record = check_bytes(lua, 2);
    Error error;

    record_set_form(file, api_form_given(lua, handle, record, file->count + is_new));
    if (!(is_new ? record_write : record_rewrite)(file, record, &error))
        sandbox_raise(lua, &error);
    return 0;
}

static int write_record(lua_State *lua)
{
    return put_record(lua, true);
}

static int rewrite_record(lua_State *lua)
{
    return put_record(lua, false);
}

char api_check_control(lua_State *lua, int argument)
{
    if (lua_isnoneornil(lua, argument))
        return ASA_SINGLE;

    Bytes control = check_bytes(lua, argument);
    luaL_argcheck(lua, control.length == 1 && control.data[0] && strchr(" +-0123456789ABC", control.data[0]),
                  argument, "not an ASA control character");
    return control.data[0];
}

static int print_record(lua_State *lua)
{
    RecordFile *file = api_check_file(lua);
    Bytes text = check_bytes(lua, 2);
    char control = api_check_control(lua, 3);
    Buffer *line = &program_of(lua)->line;
    Error error;

    if (file->format.carriage != CARRIAGE_ASA)
        luaL_error(lua, "%s has no carriage control; open it with a format such as FA", file->name);

    buffer_truncate(line, 0);
    buffer_add_byte(line, control);
    buffer_add(line, text);
    record_set_form(file, &form_whole);
    if (!record_write(file, buffer_bytes(line), &error))
        sandbox_raise(lua, &error);
    return 0;
}

static int describe_file(lua_State *lua)
{
    const RecordFile *file = api_check_file(lua);
    char format[8];

    record_format_name(file->format, format);
    lua_newtable(lua);
    set_text_field(lua, "name", file->name);
    set_text_field(lua, "device", unit_class_name(file->device));
    set_text_field(lua, "format", format);
    set_number_field(lua, "length", (lua_Integer)file->format.record_length);
    set_number_field(lua, "block", (lua_Integer)file->format.block_size);
    set_number_field(lua, "capacity", (lua_Integer)record_format_capacity(file->format));
    set_number_field(lua, "count", file->count);
    if (keyed_records_facts(file))
        api_describe_keyed(lua);
    if (file_is_direct(file)) {
        set_number_field(lua, "records", direct_file_records(file));
        lua_pushboolean(lua, true);
        lua_setfield(lua, -2, "direct");
    }
    return 1;
}

static void end_use(lua_State *lua, bool keep)
{
    LuaFile *handle = luaL_checkudata(lua, 1, FILE_TYPE);
    RecordFile *file = handle->file;
    Step *step = program_of(lua)->step;
    bool ended = true;
    Error error;

    handle->file = NULL;
    sandbox_shield(lua, true);
    if (file && keep)
        ended = step_close(step, file, &error);
    else if (file)
        step_abandon(step, file);
    sandbox_shield(lua, false);

    if (!ended)
        sandbox_raise(lua, &error);
}

static int close_file(lua_State *lua)
{
    end_use(lua, true);
    return 0;
}

/* The second argument is the error that is leaving the block, if there is one. */
static int leave_scope(lua_State *lua)
{
    end_use(lua, lua_isnoneornil(lua, 2));
    return 0;
}

static const luaL_Reg methods[] = {
    {"read", read_record},       {"records", iterate_records}, {"write", write_record},
    {"rewrite", rewrite_record}, {"print", print_record},      {"describe", describe_file},
    {"close", close_file},       {"set_layout", set_layout},   {NULL, NULL},
};

static const luaL_Reg functions[] = {{"open", open_file}, {"has_file", has_file}, {NULL, NULL}};

void api_add_files(lua_State *lua)
{
    luaL_newmetatable(lua, FILE_TYPE);
    luaL_newlib(lua, methods);
    api_add_keyed_methods(lua);
    api_add_direct_methods(lua);
    lua_setfield(lua, -2, "__index");
    lua_pushcfunction(lua, leave_scope);
    lua_setfield(lua, -2, "__close");
    set_text_field(lua, "__metatable", FILE_TYPE); /* hides it, so that no __gc can be added */
    lua_pop(lua, 1);

    luaL_setfuncs(lua, functions, 0);
}
