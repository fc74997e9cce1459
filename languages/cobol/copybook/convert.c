/* One record's conversion: all of it is translated as text, and then each field that is not text is done
 * again in its own way. */
#include <math.h>
#include <string.h>

#include "languages/cobol/copybook/items.h"

enum { HEX_FLOAT_BIAS = 64, HEX_FLOAT_EXPONENTS = 128, SIGN_BIT = 0x80 };

typedef struct {
    Copybook *copybook;
    Conversion *conversion;
    Bytes record;
    char *output;
} Walk;

static void put_big_endian(uint64_t number, char *bytes, size_t size)
{
    for (; size; number >>= 8)
        bytes[--size] = (char)number;
}

static void swap_to_native(Bytes input, char *output)
{
    bool swaps = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

    for (size_t i = 0; i < input.length; i++)
        output[i] = input.data[swaps ? input.length - 1 - i : i];
}

/* IBM's floating point is a sign, a power of 16 in excess 64, and a fraction. False if it is out of range. */
static bool float_to_host(Bytes input, char *output)
{
    int exponent = (input.data[0] & ~SIGN_BIT & 0xFF) - HEX_FLOAT_BIAS;
    double value =
        ldexp((double)bytes_big_endian(bytes_from(input, 1)), 4 * exponent - 8 * (int)(input.length - 1));

    value = input.data[0] & SIGN_BIT ? -value : value;
    float narrow = (float)value;
    memcpy(output, input.length == sizeof narrow ? (void *)&narrow : (void *)&value, input.length);
    return input.length != sizeof narrow || isfinite(narrow);
}

static bool float_to_ebcdic(Bytes input, char *output)
{
    float narrow = 0;
    double value = 0;
    int power = 0;

    memcpy(input.length == sizeof narrow ? (void *)&narrow : (void *)&value, input.data, input.length);
    value = input.length == sizeof narrow ? narrow : value;
    frexp(value, &power);

    int exponent = value == 0 ? -HEX_FLOAT_BIAS : (int)ceil(power / 4.0);
    if (!isfinite(value) || exponent < -HEX_FLOAT_BIAS || exponent + HEX_FLOAT_BIAS >= HEX_FLOAT_EXPONENTS)
        return false;

    put_big_endian((uint64_t)ldexp(fabs(value), 8 * (int)(input.length - 1) - 4 * exponent), output,
                   input.length);
    output[0] = (char)((signbit(value) ? SIGN_BIT : 0) | (exponent + HEX_FLOAT_BIAS));
    return true;
}

/* A field that was never set, and holds zeros or blanks, passes too. */
static bool looks_packed(Bytes field)
{
    bool digits = true, unset = true;

    for (size_t i = 0; i < field.length; i++) {
        uint8_t byte = field.data[i];

        digits = digits && byte >> 4 <= 9 && ((byte & 0xF) > 9) == (i + 1 == field.length);
        unset = unset && (!byte || byte == EBCDIC_BLANK || byte == ' ');
    }
    return digits || unset;
}

static bool convert_field(Walk *walk, const Item *field, size_t offset, Error *error)
{
    Conversion *conversion = walk->conversion;
    Bytes input = bytes_slice(walk->record, offset, field->size);

    if (field->usage == USAGE_DISPLAY || !input.length)
        return true;
    if (input.length < field->size)
        return fail_input(error, NULL, "it ends inside the field %s", field->name.text);

    char *output = walk->output + offset;
    memset(walk->copybook->binary.data + offset, 1, input.length);
    memcpy(output, input.data, input.length);

    if (field->usage == USAGE_PACKED && !conversion->doubtful && !looks_packed(input)) {
        conversion->doubtful = true;
        fail_input(&conversion->doubt, NULL, "%s, at byte %zu, is not a packed number", field->name.text,
                   offset + 1);
    }
    if (field->usage == USAGE_NATIVE)
        swap_to_native(input, output);
    if (field->usage != USAGE_SHORT_FLOAT && field->usage != USAGE_LONG_FLOAT)
        return true;
    return (conversion->to_ebcdic ? float_to_ebcdic : float_to_host)(input, output) ||
           fail_input(error, NULL, "%s is out of range for the other kind of floating point",
                      field->name.text);
}

/* A field's value in the record, as text without its sign or its closing blanks. */
static Bytes field_value(Walk *walk, const Item *field)
{
    Bytes input = bytes_slice(walk->record, field->offset, field->size);
    Buffer *value = &walk->copybook->value;
    char swapped[sizeof(uint64_t)];

    buffer_truncate(value, 0);
    if (field->children || field->usage == USAGE_DISPLAY) {
        buffer_add(value, input);
        if (!walk->conversion->to_ebcdic)
            code_page_from_ebcdic(walk->conversion->page, input, value->data);

        char *last = value->length && field->is_signed ? value->data + value->length - 1 : NULL;
        if (last && (*last == '{' || (*last >= 'A' && *last <= 'I')))
            *last = (char)(*last == '{' ? '0' : *last - 'A' + '1');
    } else if (field->usage == USAGE_PACKED || field->usage == USAGE_NATIONAL) {
        buffer_add_hex(value, input);
        buffer_truncate(value, value->length - (value->length && field->usage == USAGE_PACKED));
    } else {
        swap_to_native(input, swapped);
        bool native = field->usage == USAGE_NATIVE && walk->conversion->to_ebcdic;
        buffer_format(value, "%lu",
                      (unsigned long)bytes_big_endian(native ? (Bytes){swapped, input.length} : input));
    }
    return bytes_trim_end(buffer_bytes(value));
}

static bool rule_fits(Walk *walk, const Rule *rule)
{
    if (!rule->field)
        return true;

    Bytes value = field_value(walk, rule->field);
    long wanted, found;
    return bytes_are(value, rule->value) ||
           (bytes_to_number(value, 10, INT64_MAX, &found) &&
            bytes_to_number(bytes_of(rule->value), 10, INT64_MAX, &wanted) && found == wanted);
}

/* Where the alternatives agree, the longest will do. */
static Item *choose(Walk *walk, Item *item, Error *error)
{
    const Item *tested = NULL;

    for (Item *other = item; !item->disputed; other = other->alternative) {
        if (other->size * other->occurs == item_extent(item))
            return other;
    }
    for (size_t i = 0; i < walk->copybook->rules.count; i++) {
        const Rule *rule = &walk->copybook->rules.items[i];

        for (Item *other = item; other; other = other->alternative) {
            if (other == rule->item && rule_fits(walk, rule))
                return other;
            tested = other == rule->item ? rule->field : tested;
        }
    }

    Buffer shown = {0};
    if (tested)
        code_page_to_printable(walk->conversion->page, field_value(walk, tested), &shown);
    fail_input(error, NULL, "no layout is given for %s when %s is '%s'", item->name.text,
               tested ? tested->name.text : "the record", buffer_text(&shown));
    buffer_free(&shown);
    return NULL;
}

static bool convert_item(Walk *walk, Item *item, size_t *offset, Error *error);

static bool convert_parts(Walk *walk, Item *group, size_t *offset, Error *error)
{
    size_t start = *offset;

    for (Item *part = group->children; part && *offset < walk->record.length; part = part->next) {
        size_t first = align_offset(*offset, part->alignment);
        Item *chosen = part->alternative ? choose(walk, part, error) : part;

        if (!chosen || !convert_item(walk, chosen, offset, error))
            return false;
        if (part->alternative)
            *offset = first + item_extent(part);
    }
    if (group->occurs > 1 && !walk->copybook->varies)
        *offset = start + group->size;
    return true;
}

static bool convert_item(Walk *walk, Item *item, size_t *offset, Error *error)
{
    long count = item->occurs;

    if (item->depending && !bytes_to_number(field_value(walk, item->depending), 10, item->occurs, &count))
        return fail_input(error, NULL, "%s is not a count from 0 to %ld", item->depending->name.text,
                          item->occurs);

    *offset = align_offset(*offset, item->alignment);
    for (long i = 0; i < count; i++) {
        item->offset = *offset;
        if (item->children ? !convert_parts(walk, item, offset, error)
                           : !convert_field(walk, item, *offset, error))
            return false;
        *offset += item->children ? 0 : item->size;
    }
    return true;
}

/* The lowest and highest values are common in text, and are the same in every code page. */
static void look_for_binary(const Walk *walk)
{
    Conversion *conversion = walk->conversion;
    const char *host = conversion->to_ebcdic ? walk->record.data : walk->output;

    for (size_t i = 0; i < walk->record.length && !conversion->doubtful; i++) {
        if (walk->copybook->binary.data[i] || !host[i] || host[i] == '\xFF' ||
            !code_page_is_control(conversion->page, host[i]))
            continue;

        conversion->doubtful = true;
        fail_input(&conversion->doubt, NULL, "byte %zu should be text, and is X'%02X'", i + 1,
                   (uint8_t)walk->record.data[i]);
    }
}

bool copybook_convert(Copybook *copybook, Conversion *conversion, Bytes record, char *output, Error *error)
{
    Walk walk = {copybook, conversion, record, output};
    size_t offset = 0;

    (conversion->to_ebcdic ? code_page_to_ebcdic : code_page_from_ebcdic)(conversion->page, record, output);
    buffer_truncate(&copybook->binary, 0);
    buffer_repeat(&copybook->binary, 0, record.length);
    if (!convert_item(&walk, &copybook->root, &offset, error))
        return false;

    look_for_binary(&walk);
    return true;
}
