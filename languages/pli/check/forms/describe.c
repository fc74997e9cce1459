/* Data as a layout of docs/layouts.md. */
#include "languages/pli/check/forms/forms.h"

#include <string.h>

/* No record has more bytes, and so none has more elements. */
enum { MOST_REPEATS = LONGEST_STRING + 1, LENGTH_BYTES = 2 };

typedef struct {
    const CodePage *page;
    Buffer *text;
    long done; /* bytes */
    bool has_items;
} Description;

bool pli_is_plain_string(const PliReference *reference)
{
    return !pli_is_aggregate(reference) && reference->entity->type.kind == TYPE_CHARACTER;
}

bool pli_holds_binary(const Entity *entity)
{
    PliType type = entity->type;
    bool found =
        !entity->members && (type.varying || (type.kind != TYPE_CHARACTER && type.kind != TYPE_PICTURE));

    for (const Entity *member = entity->members; member && !found; member = member->next)
        found = pli_holds_binary(member);
    return found;
}

static void start_item(Description *description, const char *name)
{
    buffer_add_text(description->text, description->has_items ? ", " : "");
    description->has_items = true;
    if (name) {
        code_page_to_utf8(description->page, bytes_of(name), description->text);
        buffer_add_byte(description->text, ' ');
    }
}

/* A field takes the bytes before `end` that no earlier one has. */
static void add_field(Description *description, const char *name, const char *type, long end)
{
    long end_byte = (end + BYTE_BITS - 1) / BYTE_BITS;

    if (end_byte <= description->done)
        return;
    start_item(description, name);
    buffer_format(description->text, "%s %ld", type, end_byte - description->done);
    description->done = end_byte;
}

static void add_padding(Description *description, long bit)
{
    add_field(description, NULL, "bytes", bit - bit % BYTE_BITS);
}

static void add_scale(Description *description, int scale)
{
    if (scale && scale >= -LARGEST_SCALE && scale <= LARGEST_SCALE)
        buffer_format(description->text, " scale %d", scale);
}

static void describe_picture(Description *description, const Entity *scalar, long end)
{
    const char *picture = scalar->type.picture;
    const char *sign = strchr(picture, 'T');
    bool sign_trails = sign && !strchr(sign, '9');
    bool sign_leads = sign && !sign_trails && !memchr(picture, '9', sign - picture);

    if (picture[strspn(picture, "9VT")] || (sign && !sign_trails && !sign_leads)) {
        add_field(description, scalar->name, "text", end);
        return;
    }

    add_field(description, scalar->name, "zoned", end);
    add_scale(description, scalar->type.scale);
    buffer_add_text(description->text, sign_leads ? " leading" : sign_trails ? "" : " unsigned");
}

static void describe_scalar(Description *description, const Entity *scalar, long bit)
{
    PliType type = scalar->type;
    long end = bit + pli_bits_of(type);

    if (type.varying)
        add_field(description, NULL, "binary", bit + LENGTH_BYTES * BYTE_BITS);

    if (type.kind == TYPE_PICTURE) {
        describe_picture(description, scalar, end);
    } else if (type.kind == TYPE_FIXED && !type.binary) {
        add_field(description, scalar->name, "packed", end);
        buffer_format(description->text, " digits %d", type.precision);
        add_scale(description, type.scale);
    } else {
        add_field(description, scalar->name,
                  type.kind == TYPE_CHARACTER ? "text"
                  : type.kind == TYPE_FIXED   ? "binary"
                  : type.kind == TYPE_FLOAT   ? "hexfloat"
                                              : "bytes",
                  end);
    }
}

static void describe_array(Description *description, const PliReference *data, int dimension, long bit);

static void describe_element(Description *description, Entity *entity, long bit)
{
    if (!entity->members)
        describe_scalar(description, entity, bit);

    for (Entity *member = entity->members; member; member = member->next) {
        PliReference whole = pli_whole_reference(member);
        long start = bit + member->bit - entity->bit;

        add_padding(description, start);
        describe_array(description, &whole, entity->rank, start);
    }
}

static void describe_array(Description *description, const PliReference *data, int dimension, long bit)
{
    if (dimension == data->rank) {
        describe_element(description, data->entity, bit);
        return;
    }

    long count = data->free[dimension]->high - data->free[dimension]->low + 1;
    long stride = data->free[dimension]->bits;
    long end = bit + count * stride;

    /* Only bit strings share their bytes. */
    if (!stride || stride % BYTE_BITS || bit % BYTE_BITS) {
        add_field(description, data->entity->name, "bytes", end);
        return;
    }

    start_item(description, data->entity->name);
    buffer_format(description->text, "%ld times (", count < MOST_REPEATS ? count : MOST_REPEATS);
    description->has_items = false;
    describe_array(description, data, dimension + 1, bit);
    add_padding(description, bit + stride);
    buffer_add_byte(description->text, ')');
    description->done = end / BYTE_BITS;
}

void pli_describe_data(const CodePage *page, const PliReference *data, Buffer *text)
{
    describe_array(&(Description){.page = page, .text = text}, data, 0, 0);
}
