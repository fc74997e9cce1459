#include "languages/pli/helpers/layout.h"

#include <stdlib.h>
#include <string.h>

#define LAYOUT_TYPE "PL/I layout"

static const char *const kind_names[] = {
    [TYPE_UNKNOWN] = "unknown", [TYPE_FIXED] = "fixed",         [TYPE_FLOAT] = "float",
    [TYPE_PICTURE] = "picture", [TYPE_CHARACTER] = "character", [TYPE_BIT] = "bit",
    [TYPE_LABEL] = "label",     [TYPE_ENTRY] = "entry",         [TYPE_FILE] = "file",
};

static long take_number(const char **text)
{
    long number = strtol(*text, NULL, 10);

    *text += strspn(*text, " ");
    *text += strcspn(*text, " ");
    return number;
}

/* The text is cut into pieces, which the field points to. */
static void parse_field(lua_State *lua, char *text, PliField *field)
{
    const char *at = text;
    PliType *type = &field->type;

    *field = (PliField){.type.kind = take_number(&at)};
    type->binary = take_number(&at);
    type->precision = (int)take_number(&at);
    type->scale = (int)take_number(&at);
    type->length = (int)take_number(&at);
    type->varying = take_number(&at);

    char *picture = text + (at - text) + (*at == ' ');
    char *end = strchr(picture, ' ');
    bool known =
        type->kind < COUNT_OF(kind_names) && type->length >= ANY_LENGTH && type->length <= LONGEST_STRING;
    luaL_argcheck(lua, end && known && (type->kind != TYPE_PICTURE || *picture != '='), 1,
                  "the layout is damaged");

    *end = '\0';
    type->picture = *picture == '=' ? NULL : picture;
    field->position = end + 1;
}

/* Two types have one form if a value of one is a value of the other. */
static void add_form(PliType type, Buffer *form)
{
    TypeKind kind = type.kind == TYPE_PICTURE ? TYPE_CHARACTER : type.kind;
    bool fixed = kind == TYPE_FIXED;

    buffer_format(form, ";%d %d %ld %d %d", kind, fixed && type.binary, pli_bits_of(type),
                  fixed ? type.scale : 0, type.varying);
}

static void set_flag_field(lua_State *lua, const char *field, bool flag)
{
    lua_pushboolean(lua, flag);
    lua_setfield(lua, -2, field);
}

static void describe_layout(lua_State *lua, const PliLayout *layout)
{
    Buffer *text = &program_of(lua)->line;
    PliType type = layout->fields[0].type;

    set_number_field(lua, "slots", layout->slots);
    set_number_field(lua, "size", (layout->bits + BYTE_BITS - 1) / BYTE_BITS);
    set_text_field(lua, "kind", layout->slots == 1 ? kind_names[type.kind] : "aggregate");
    set_number_field(lua, "length", type.length);
    set_number_field(lua, "scale", type.scale);
    set_flag_field(lua, "varying", type.varying);
    set_flag_field(lua, "uniform", layout->field_count == 1);

    buffer_truncate(text, 0);
    for (size_t i = 0; i < layout->field_count; i++) {
        add_form(layout->fields[i].type, text);
        if (layout->field_count > 1)
            buffer_format(text, " %s", layout->fields[i].position);
    }
    set_text_field(lua, "form", buffer_text(text));

    buffer_truncate(text, 0);
    buffer_add_text(text, layout->slots > 1 && layout->field_count == 1 ? "an array of " : "");
    pli_describe_type(type, text);
    set_text_field(lua, "name", layout->field_count == 1 ? buffer_text(text) : "a structure");
}

int pli_make_layout(lua_State *lua)
{
    const char *notation = luaL_checkstring(lua, 1);
    size_t length = strlen(notation) + 1;
    size_t count = 0;

    for (const char *at = notation; *at; at++)
        count += *at == ';';
    luaL_argcheck(lua, count, 1, "the layout is damaged");

    lua_newtable(lua);
    PliLayout *layout = lua_newuserdatauv(lua, sizeof *layout + count * sizeof(PliField) + length, 1);
    char *rest = memcpy(&layout->fields[count], notation, length);

    luaL_newmetatable(lua, LAYOUT_TYPE);
    lua_setmetatable(lua, -2);
    lua_rawseti(lua, -2, 1);

    const char *heading = strsep(&rest, ";");
    layout->slots = take_number(&heading);
    layout->bits = take_number(&heading);
    layout->map = NULL;
    layout->field_count = count;
    luaL_argcheck(lua,
                  layout->slots > 0 && layout->slots <= INT32_MAX && layout->bits >= 0 &&
                      layout->bits <= INT32_MAX,
                  1, "the layout is damaged");

    for (size_t i = 0; i < count; i++)
        parse_field(lua, strsep(&rest, ";"), &layout->fields[i]);
    describe_layout(lua, layout);
    return 1;
}

PliLayout *pli_check_layout(lua_State *lua, int argument)
{
    luaL_checktype(lua, argument, LUA_TTABLE);
    lua_rawgeti(lua, argument, 1);

    PliLayout *layout = luaL_checkudata(lua, -1, LAYOUT_TYPE);
    lua_pop(lua, 1);
    return layout;
}

/* Returns how many slots it placed inside the layout. */
static long map_elements(PliLayout *layout, size_t field, const char *dimensions, long slot, long bit)
{
    if (!*dimensions) {
        bool inside = slot >= 0 && slot < layout->slots && bit >= 0 &&
                      bit + pli_bits_of(layout->fields[field].type) <= layout->bits;

        if (inside)
            layout->map[slot] = (PliSlot){field, bit};
        return inside;
    }

    long extent = take_number(&dimensions);
    long slots = take_number(&dimensions);
    long bits = take_number(&dimensions);
    long placed = 0;

    for (long i = 0; i < extent; i++)
        placed += map_elements(layout, field, dimensions, slot + i * slots, bit + i * bits);
    return placed;
}

PliLayout *pli_check_mapped_layout(lua_State *lua, int argument)
{
    PliLayout *layout = pli_check_layout(lua, argument);
    long placed = 0;

    if (layout->map)
        return layout;

    lua_rawgeti(lua, argument, 1);
    layout->map = memset(lua_newuserdatauv(lua, layout->slots * sizeof(PliSlot), 0), 0,
                         layout->slots * sizeof(PliSlot));
    lua_setiuservalue(lua, -2, 1);
    lua_pop(lua, 1);

    for (size_t i = 0; i < layout->field_count; i++) {
        const char *position = layout->fields[i].position;
        long slot = take_number(&position);
        long bit = take_number(&position);

        placed += map_elements(layout, i, position, slot, bit);
    }

    if (placed != layout->slots) {
        layout->map = NULL;
        luaL_argerror(lua, argument, "the layout is damaged");
    }
    return layout;
}

Datum pli_check_value(lua_State *lua, int index, PliType type)
{
    Datum value = {0};
    int sound = true;

    if (type.kind == TYPE_FIXED)
        value.integer = lua_tointegerx(lua, index, &sound);
    else if (type.kind == TYPE_FLOAT)
        value.real = lua_tonumberx(lua, index, &sound);
    else
        value.text.data = lua_tolstring(lua, index, &value.text.length);

    if (!sound || (type.kind > TYPE_FLOAT && !value.text.data))
        luaL_error(lua, "an element outside its array, or an argument of the wrong type, is used as %s data",
                   kind_names[type.kind]);
    return value;
}

int pli_push_value(lua_State *lua, Datum value, PliType type)
{
    if (type.kind == TYPE_FIXED)
        lua_pushinteger(lua, value.integer);
    else if (type.kind == TYPE_FLOAT)
        lua_pushnumber(lua, value.real);
    else if (pli_is_computational(type))
        push_bytes(lua, value.text);
    else
        lua_pushboolean(lua, false);
    return 1;
}
