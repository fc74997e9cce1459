#include "datasets/forms/form.h"

#include <string.h>

#include "datasets/forms/map.h"

enum { BARE_FORMS = 2 };

static const MapField everything = {.length = LONGEST_MAPPED_RECORD, .kind = FIELD_UNKNOWN};

const Form form_unknown = {.text = "unknown",
                           .kind = FORM_UNKNOWN,
                           .is_uniform = true,
                           .map = {.items = (MapField *)&everything, .count = 1}};

const Form form_whole = {.text = "whole", .hash = 1, .number = 1, .kind = FORM_WHOLE, .is_uniform = true};

const char *form_kind_name(FormKind kind)
{
    static const char *const names[] = {"unknown", "whole", "mixed"};
    return names[kind];
}

const char *field_kind_name(FieldKind kind)
{
    static const char *const names[] = {"text",  "zoned",  "packed", "binary",  "hexfloat",
                                        "bytes", "native", "float",  "unknown", "disputed"};
    return names[kind];
}

/* Takes "whole:" or "unknown:" off the front. */
static FormKind take_kind(Bytes *text)
{
    for (FormKind kind = FORM_UNKNOWN; kind < FORM_MIXED; kind++) {
        size_t length = strlen(form_kind_name(kind));

        if (bytes_start_with(*text, form_kind_name(kind)) &&
            bytes_start_with(bytes_from(*text, length), ":")) {
            *text = bytes_trim(bytes_from(*text, length + 1));
            return kind;
        }
    }
    return FORM_MIXED;
}

/* A form is stored as one line. */
static char *as_one_line(Arena *arena, Bytes text)
{
    char *line = arena_copy(arena, text.data, text.length);

    for (size_t i = 0; i < text.length; i++) {
        if (character_among(line[i], "\t\r\n"))
            line[i] = ' ';
    }
    return line;
}

static void settle_map(FormSet *set, Form *form)
{
    RecordMap map = {0};

    form->is_uniform = form->kind == FORM_WHOLE || !form->layout->varies;
    if (form->is_uniform && form->kind != FORM_WHOLE)
        layout_fixed_map(form->layout, form->kind == FORM_UNKNOWN, &map);

    form->map.count = map.count;
    form->map.items = (MapField *)arena_copy(&set->arena, map.items, map.count * sizeof *map.items);
    list_free(&map);
}

static Bytes hash_as_key(const Form *form)
{
    return (Bytes){(const char *)&form->hash, sizeof form->hash};
}

static const Form *add_form(FormSet *set, Bytes given, Error *error)
{
    Form *form = arena_allocate(&set->arena, sizeof *form);
    Bytes key = {arena_copy(&set->arena, given.data, given.length), given.length};
    Bytes text = bytes_of(form->text = as_one_line(&set->arena, given));

    form->hash = hash_bytes(0, text);
    const Form *same = hash_table_get(&set->by_hash, hash_as_key(form));
    if (same) {
        hash_table_put(&set->by_text, &set->arena, key, (void *)same);
        return same;
    }

    text = bytes_trim(text);
    form->kind = take_kind(&text);
    form->layout = layout_parse(text.data, &set->arena, error);
    if (!form->layout)
        return NULL;

    form->number = forms_count(set);
    settle_map(set, form);
    list_add(&set->forms, form);
    hash_table_put(&set->by_text, &set->arena, key, form);
    hash_table_put(&set->by_hash, &set->arena, hash_as_key(form), form);
    return form;
}

const Form *forms_parse(FormSet *set, Bytes text, Error *error)
{
    text = bytes_trim(text);
    if (bytes_are(text, form_whole.text))
        return &form_whole;
    if (bytes_are(text, form_unknown.text))
        return &form_unknown;

    const Form *known = hash_table_get(&set->by_text, text);
    if (known || forms_count(set) == MOST_FORMS)
        return known ? known : &form_unknown;

    if (text.length > LONGEST_FORM_TEXT || (text.length && memchr(text.data, 0, text.length))) {
        fail_input(error, NULL, "a layout is a text of at most %d characters", LONGEST_FORM_TEXT);
        return NULL;
    }
    return add_form(set, text, error);
}

/* For a text of our own making, which can fail only by being too long. Its records then say no more. */
static const Form *parse_own(FormSet *set, Bytes text)
{
    Error too_long;
    const Form *form = forms_parse(set, text, &too_long);

    return form ? form : &form_unknown;
}

const Form *forms_keep(FormSet *set, const Form *form)
{
    if (!form->layout)
        return form;

    const Form *own = hash_table_get(&set->by_hash, hash_as_key(form));
    return own ? own : parse_own(set, bytes_of(form->text));
}

static void describe_field(Buffer *text, FieldKind kind, size_t length, const LayoutItem *item)
{
    bool is_all_of_item = item && item->kind == kind && item->length == length;

    buffer_add_text(text, text->length ? ", " : "");
    if (is_all_of_item && item->name)
        buffer_format(text, "%s ", item->name);
    buffer_format(text, "%s %zu", field_kind_name(kind), length);
    if (!is_all_of_item)
        return;

    if (item->digits)
        buffer_format(text, " digits %d", item->digits);
    if (item->scale)
        buffer_format(text, " scale %d", item->scale);
    buffer_format(text, "%s%s%s", item->is_unsigned ? " unsigned" : "", item->sign_leads ? " leading" : "",
                  item->sign_is_separate ? " separate" : "");
}

const Form *forms_of_map(FormSet *set, const RecordMap *map)
{
    Buffer text = {0};
    size_t end = 0;
    bool has_binary = false, has_known = false;

    for (size_t i = 0; i < map->count; i++) {
        const MapField *field = &map->items[i];

        if (field->offset > end)
            describe_field(&text, FIELD_TEXT, field->offset - end, NULL);
        describe_field(&text, field->kind, field->length, field->item);

        has_binary |= !field_is_paired(field->kind);
        has_known |= field->offset > end || field->kind != FIELD_UNKNOWN;
        end = field->offset + field->length;
    }

    const Form *form = !has_binary                                  ? &form_whole
                       : !has_known && end == LONGEST_MAPPED_RECORD ? &form_unknown
                                                                    : parse_own(set, buffer_bytes(&text));
    buffer_free(&text);
    return form;
}

const Form *forms_recast(FormSet *set, const Form *form, FormKind kind)
{
    if (!form->layout)
        return kind == FORM_UNKNOWN ? &form_unknown : &form_whole;

    Buffer text = {0};
    if (kind != FORM_MIXED)
        buffer_format(&text, "%s: ", form_kind_name(kind));
    buffer_add_text(&text, form->layout->text);

    const Form *recast = parse_own(set, buffer_bytes(&text));
    buffer_free(&text);
    return recast;
}

size_t forms_count(const FormSet *set)
{
    return BARE_FORMS + set->forms.count;
}

const Form *forms_at(const FormSet *set, size_t number)
{
    return number >= BARE_FORMS ? set->forms.items[number - BARE_FORMS]
           : number             ? &form_whole
                                : &form_unknown;
}

void forms_free(FormSet *set)
{
    arena_free(&set->arena);
    list_free(&set->forms);
    *set = (FormSet){0};
}
