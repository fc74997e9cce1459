/* The methods that only a keyed file has. A key that is refused is an answer, and not an error. */
#include "datasets/keyed/indexed.h"
#include "supervisor/lua/api.h"

/* In the order of KeyRelation. */
static const char *const relations[] = {"=", ">=", ">", "<=", "<", NULL};

/* The file keeps a copy, because it may outlast the program's forms. */
static void use_form(RecordFile *file, KeyedFile *keyed, const Form *form)
{
    keyed->form = form ? forms_keep(&file->forms, form) : NULL;
}

/* Keys are in the program's own form. */
static KeyedFile *check_keyed(lua_State *lua)
{
    const LuaFile *handle = api_check_handle(lua);
    RecordFile *file = handle->file;
    Error error;

    sandbox_shield(lua, true);
    KeyedFile *keyed = keyed_records_begin(file, &error);
    sandbox_shield(lua, false);
    if (!keyed)
        sandbox_raise(lua, &error);
    use_form(file, keyed, handle->stated);
    return keyed;
}

static Bytes check_record(lua_State *lua, KeyedFile *keyed)
{
    const LuaFile *handle = api_check_handle(lua);
    Bytes record = check_bytes(lua, 2);

    use_form(handle->file, keyed, api_form_given(lua, handle, record, 0));
    return record;
}

static uint64_t check_number(lua_State *lua, int argument)
{
    lua_Integer number = luaL_checkinteger(lua, argument);

    luaL_argcheck(lua, number >= 0, argument, "a record's number cannot be negative");
    return number;
}

static KeyedKey check_key(lua_State *lua, const KeyedFile *keyed, int index, bool whole)
{
    size_t length = keyed_field(keyed, index).length;
    if (!length)
        return (KeyedKey){.number = check_number(lua, 2)};

    Bytes key = check_bytes(lua, 2);
    if (key.length > length || (whole && key.length < length))
        luaL_error(lua, "the key has %d bytes, and those of %s have %d", (int)key.length, keyed->place.name,
                   (int)length);
    return (KeyedKey){.text = key};
}

static const char *const answers[KEYED_FAULT + 1] = {
    [KEYED_END] = "end",
    [KEYED_NOT_FOUND] = "missing",
    [KEYED_DUPLICATE] = "duplicate",
    [KEYED_OUT_OF_SEQUENCE] = "sequence",
    [KEYED_FULL] = "full",
};

/* This also ends the shield that a change needs. */
static bool check_status(lua_State *lua, const KeyedFile *keyed, KeyedStatus status)
{
    Error error;

    sandbox_shield(lua, false);
    if (!answers[status] && !keyed_succeeded(keyed, status, &error))
        sandbox_raise(lua, &error);
    return status == KEYED_OK;
}

static int push_outcome(lua_State *lua, const KeyedFile *keyed, KeyedStatus status)
{
    lua_pushboolean(lua, check_status(lua, keyed, status));
    if (!status)
        return 1;

    lua_pushstring(lua, keyed->reason);
    lua_pushstring(lua, answers[status]);
    return 3;
}

static int push_record(lua_State *lua, const KeyedFile *keyed, KeyedStatus status)
{
    if (check_status(lua, keyed, status))
        return api_push_record(lua, api_check_handle(lua), keyed->record_form, keyed->record, 0);
    lua_pushnil(lua);
    return 1;
}

static int get_record(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    return push_record(lua, keyed, keyed_read(keyed, check_key(lua, keyed, keyed->place.first_index, true)));
}

static int read_previous(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    return push_record(lua, keyed, keyed_previous(keyed));
}

static int start_at(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    KeyRelation relation = luaL_checkoption(lua, 3, ">=", relations);

    return push_outcome(lua, keyed,
                        keyed_start(keyed, relation, check_key(lua, keyed, keyed->place.first_index, false)));
}

static int insert_record(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    Bytes record = check_record(lua, keyed);
    bool takes_next_slot = keyed_facts(keyed)->shape.kind == KEYED_RELATIVE && lua_isnoneornil(lua, 3);
    uint64_t slot = lua_isnoneornil(lua, 3) ? 0 : check_number(lua, 3);

    sandbox_shield(lua, true);
    return push_outcome(lua, keyed, keyed_write(keyed, record, slot, takes_next_slot ? WRITE_AT_END : 0));
}

static int append_record(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    Bytes record = check_record(lua, keyed);

    sandbox_shield(lua, true);
    return push_outcome(lua, keyed, keyed_write(keyed, record, 0, WRITE_AT_END));
}

static int replace_record(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    Bytes record = check_record(lua, keyed);
    uint64_t number = keyed_field(keyed, 0).length ? 0 : check_number(lua, 3);

    sandbox_shield(lua, true);
    return push_outcome(lua, keyed, keyed_rewrite(keyed, record, number));
}

static int delete_record(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    KeyedKey key = check_key(lua, keyed, 0, true);

    sandbox_shield(lua, true);
    return push_outcome(lua, keyed, keyed_delete(keyed, key));
}

static int record_number(lua_State *lua)
{
    lua_pushinteger(lua, (lua_Integer)check_keyed(lua)->number);
    return 1;
}

static int declare_binary(lua_State *lua)
{
    KeyedFile *keyed = check_keyed(lua);
    lua_Integer length = keyed_field(keyed, keyed->place.first_index).length;
    lua_Integer first = luaL_optinteger(lua, 2, 1), last = luaL_optinteger(lua, 3, length);
    bool binary[LONGEST_KEY] = {0};

    luaL_argcheck(lua, first >= 1 && first <= last && last <= length, 2, "these bytes are not in the key");
    for (lua_Integer i = first; i <= last; i++)
        binary[i - 1] = true;

    sandbox_shield(lua, true);
    check_status(lua, keyed, keyed_declare_binary(keyed, keyed->place.first_index, binary));
    return 0;
}

static const luaL_Reg methods[] = {
    {"get", get_record},
    {"start", start_at},
    {"previous", read_previous},
    {"insert", insert_record},
    {"replace", replace_record},
    {"delete", delete_record},
    {"append", append_record},
    {"number", record_number},
    {"binary_key", declare_binary},
    {NULL, NULL},
};

void api_add_keyed_methods(lua_State *lua)
{
    luaL_setfuncs(lua, methods, 0);
}

static void describe_areas(lua_State *lua, IndexedCounts counts)
{
    set_number_field(lua, "prime", counts.prime);
    set_number_field(lua, "prime_room", counts.prime_room);
    set_number_field(lua, "cylinder_overflow", counts.cylinder_overflow);
    set_number_field(lua, "full_cylinders", counts.full_cylinders);
    set_number_field(lua, "independent_overflow", counts.independent_overflow);
    set_number_field(lua, "independent_room", counts.independent_room);
}

void api_describe_keyed(lua_State *lua)
{
    const KeyedFile *keyed = check_keyed(lua);
    const KeyedFacts *facts = keyed_facts(keyed);
    KeyField key = keyed_field(keyed, keyed->place.first_index);

    set_number_field(lua, "records", (lua_Integer)facts->records);
    if (key.length) {
        set_number_field(lua, "key_length", key.length);
        set_number_field(lua, "key_position", facts->shape.layout.key_apart ? 0 : key.offset + 1);
    }
    if (facts->shape.layout.block_records)
        describe_areas(lua, indexed_counts(keyed));
}
