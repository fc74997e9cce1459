/* Where data lies: in slots, and in the bits of a record by IBM's rules of structure mapping. */
#include "languages/pli/check/checker.h"

enum { MOST_SLOTS = 1 << 24 };

#define MOST_BITS (1L << 31)

/* A unit starts `offset` bits past a multiple of `boundary`. */
typedef struct {
    long length, boundary, offset;
} MappingUnit;

static long round_up(long number, long multiple)
{
    return (number + multiple - 1) / multiple * multiple;
}

/* Products stay far from overflow, and are still seen to be too large. */
static long times(long size, const Dimension *dimension)
{
    long product = size * (dimension->high - dimension->low + 1);

    return product > MOST_BITS || product < 0 ? MOST_BITS : product;
}

static long boundary_of(const Entity *scalar)
{
    PliType type = scalar->type;
    bool is_word =
        type.kind == TYPE_FLOAT || type.kind == TYPE_LABEL || (type.kind == TYPE_FIXED && type.binary);

    if (!scalar->aligned)
        return type.kind == TYPE_BIT && !type.varying ? 1 : BYTE_BITS;
    return is_word ? pli_bits_of(type) : BYTE_BITS;
}

/* The second unit goes on its first boundary after the first, which then moves up to it as far as its own
 * boundary allows. Returns the distance between their starts. */
static long pair(MappingUnit *first, MappingUnit second)
{
    long end = first->offset + first->length;
    long start = end + ((second.offset - end) % second.boundary + second.boundary) % second.boundary;
    long moved = first->offset + (start - end) / first->boundary * first->boundary;

    first->boundary = first->boundary > second.boundary ? first->boundary : second.boundary;
    first->offset = moved % first->boundary;
    first->length = start - moved + second.length;
    return start - moved;
}

/* Leaves each member's place relative to its parent. */
static MappingUnit measure(Entity *entity, long *all_slots)
{
    MappingUnit span = {.length = entity->members ? 0 : pli_bits_of(entity->type),
                        .boundary = boundary_of(entity)};

    entity->slots = entity->members ? 0 : 1;
    for (Entity *member = entity->members; member; member = member->next) {
        long slots;
        MappingUnit unit = measure(member, &slots);

        member->slot = entity->slots;
        entity->slots += slots;
        if (member == entity->members)
            span = unit;
        else
            member->bit = pair(&span, unit);
    }

    entity->bits = span.length;
    *all_slots = entity->slots;
    for (int i = entity->rank - 1; i >= (entity->parent ? entity->parent->rank : 0); i--) {
        Dimension *dimension = &entity->dimensions[i];

        dimension->slots = *all_slots;
        dimension->bits = round_up(span.length, span.boundary);
        *all_slots = times(dimension->slots, dimension);
        span.length = times(dimension->bits, dimension);
    }
    return span;
}

static void place_members(Entity *structure)
{
    for (Entity *member = structure->members; member; member = member->next) {
        member->slot += structure->slot;
        member->bit += structure->bit;
        for (int i = 0; i < structure->rank; i++)
            member->dimensions[i] = structure->dimensions[i];
        place_members(member);
    }
}

void pli_map_storage(Checker *checker, Entity *root)
{
    long slots;
    MappingUnit span = measure(root, &slots);

    place_members(root);
    if (slots > MOST_SLOTS || span.length >= MOST_BITS)
        pli_fail(checker, root->token, "%s is too large: the limits are %d elements and 256 MiB", root->name,
                 MOST_SLOTS);
}

long pli_element_count(const PliReference *reference)
{
    long count = 1;

    for (int i = 0; i < reference->rank; i++)
        count = times(count, reference->free[i]);
    return count;
}

long pli_bits_in(const PliReference *reference)
{
    long stride = reference->rank ? reference->free[reference->rank - 1]->bits : reference->entity->bits;

    return stride * pli_element_count(reference);
}

static void write_dimension(const Dimension *dimension, Buffer *text)
{
    buffer_format(text, " %ld %ld %ld", dimension->high - dimension->low + 1, dimension->slots,
                  dimension->bits);
}

/* The notation is described in helpers/layout.h. */
static void write_type(PliType type, Buffer *text)
{
    buffer_format(text, ";%d %d %d %d %d %d %s", type.kind, type.binary, type.precision, type.scale,
                  type.length, type.varying, type.picture ? type.picture : "=");
}

static void write_fields(const PliReference *reference, const Entity *entity, Buffer *text)
{
    const Entity *top = reference->entity;

    for (const Entity *member = entity->members; member; member = member->next)
        write_fields(reference, member, text);
    if (entity->members)
        return;

    write_type(entity->type, text);
    buffer_format(text, " %ld %ld", entity->slot - top->slot, entity->bit - top->bit);
    for (int i = 0; i < reference->rank; i++)
        write_dimension(reference->free[i], text);
    for (int i = top->rank; i < entity->rank; i++)
        write_dimension(&entity->dimensions[i], text);
}

static PliNode *layout_node(Checker *checker, Buffer *text)
{
    PliNode *notation = pli_string_node(checker, arena_text(&checker->compiler->arena, buffer_text(text)));

    buffer_free(text);
    return pli_wrap_node(checker, NODE_SHARED, RUN_TIME(checker, "layout", notation));
}

PliNode *pli_type_layout(Checker *checker, PliType type)
{
    Buffer text = {0};

    buffer_format(&text, "1 %ld", pli_bits_of(type));
    write_type(type, &text);
    buffer_add_text(&text, " 0 0");
    return layout_node(checker, &text);
}

PliNode *pli_reference_layout(Checker *checker, const PliReference *reference)
{
    const Entity *entity = reference->entity;
    Buffer text = {0};

    buffer_format(&text, "%ld %ld", entity->slots * pli_element_count(reference), pli_bits_in(reference));
    write_fields(reference, entity, &text);
    return layout_node(checker, &text);
}
