/* Where characters go. Level-1 variables are joined by links, one for each DEFINED, assignment and argument.
 */
#include "languages/pli/check/forms/forms.h"

/* A search that would take more steps ends unsure. */
enum { MOST_STEPS = 1 << 12 };

typedef enum { LINK_DEFINED, LINK_TO_PARAMETER, LINK_TO_ARGUMENT, LINK_TO_TARGET, LINK_TO_SOURCE } FlowKind;

struct FlowLink {
    FlowKind kind;
    BitRange near, far;
    FlowLink *next;
};

/* The bits `first` to `end` of the record have reached a variable, which begins at `start` of the record. */
typedef struct {
    Entity *root;
    long start, first, end;
    long flags; /* a long, so that the struct has no padding and can be a key */
} Arrival;

enum { IS_LOST = 1, IS_COPY = 2, IS_PASSED = 4 };

typedef struct {
    bool reading;
    Arena arena;
    HashTable seen;
    LIST(Arrival) arrivals;
    RecordViews found;
} FlowSearch;

static long lesser(long first, long second)
{
    return first < second ? first : second;
}

static long greater(long first, long second)
{
    return first > second ? first : second;
}

static long bit_of_slot(const Entity *entity, long slot)
{
    long bit = 0;

    while (entity->members) {
        const Entity *member = entity->members;
        long rest = (slot - entity->slot) % entity->slots;

        while (member->next && member->next->slot - entity->slot <= rest)
            member = member->next;
        entity = member;
    }

    slot -= entity->slot;
    for (int i = 0; i < entity->rank && entity->dimensions[i].slots; i++) {
        bit += slot / entity->dimensions[i].slots * entity->dimensions[i].bits;
        slot %= entity->dimensions[i].slots;
    }
    return entity->bit + bit;
}

/* A VARYING string's range is that of its characters. */
static BitRange range_of_string(Entity *root, long first, PliType type, bool is_placed)
{
    long count = (type.length == ANY_LENGTH ? LONGEST_STRING : type.length) * (long)BYTE_BITS;

    return (BitRange){root, first + (type.varying ? pli_bits_of(type) - count : 0), count, is_placed};
}

BitRange pli_range_of(const PliReference *reference)
{
    Entity *root = reference->entity->root;
    long first = reference->slot ? 0 : bit_of_slot(root, reference->offset);

    if (pli_is_plain_string(reference))
        return range_of_string(root, first, reference->entity->type, !reference->slot);
    return (BitRange){root, first, pli_bits_in(reference), !reference->slot};
}

static void add_link(Checker *checker, FlowKind kind, BitRange near, BitRange far)
{
    FlowLink *link = NEW(checker->compiler, FlowLink);

    *link = (FlowLink){kind, near, far, near.root->links};
    near.root->links = link;
}

/* It stands for whatever other modules, and the results of functions, may hold. */
static BitRange stand_in(Checker *checker, Entity **entity)
{
    if (!*entity)
        *entity = pli_new_entity(checker, ENTITY_VARIABLE, checker->at);
    return (BitRange){.root = *entity};
}

static BitRange elsewhere(Checker *checker)
{
    BitRange range = stand_in(checker, &checker->program->elsewhere);

    range.root->storage = STORAGE_EXTERNAL;
    return range;
}

static void add_copy(Checker *checker, BitRange source, BitRange target)
{
    if (source.root != target.root || (source.is_placed && target.is_placed)) {
        add_link(checker, LINK_TO_TARGET, source, target);
        add_link(checker, LINK_TO_SOURCE, target, source);
    }
}

static bool is_variable(const PliNode *node)
{
    return (node->kind == NODE_VARIABLE || node->kind == NODE_HOME || node->kind == NODE_ADDRESS) &&
           node->entity->kind == ENTITY_VARIABLE;
}

static bool is_call_of(const PliNode *node, const char *function)
{
    return node->kind == NODE_RUN_TIME && text_equal(node->name, function);
}

/* The characters of a variable, or of a constant part of one. Its root is NULL for any other value. */
static BitRange range_of_node(const PliNode *node)
{
    if (is_variable(node) && node->type.kind == TYPE_CHARACTER) {
        bool is_placed = !node->operands;
        long first = is_placed ? bit_of_slot(node->entity, node->value.integer) : 0;

        return range_of_string(node->entity, first, node->type, is_placed);
    }
    if (is_call_of(node, "fit"))
        return range_of_node(node->operands);
    if (!is_call_of(node, "sub") || node->operands->next->kind != NODE_INTEGER ||
        node->last->kind != NODE_INTEGER)
        return (BitRange){0};

    BitRange range = range_of_node(node->operands);
    long skipped = (node->operands->next->value.integer - 1) * BYTE_BITS;

    range.first += skipped;
    range.count = lesser(range.count, node->last->value.integer * BYTE_BITS) - skipped;
    return range;
}

static void add_sources(Checker *checker, const PliNode *value, BitRange target)
{
    if (pli_is_computational(value->type) && value->type.kind != TYPE_CHARACTER)
        return;

    BitRange source = value->kind == NODE_ADDRESS ? (BitRange){.root = value->entity} : range_of_node(value);
    if (value->kind == NODE_CALL)
        source = stand_in(checker, &checker->program->results);
    if (source.root) {
        add_copy(checker, source, target);
        return;
    }

    target.is_placed = false;
    for (const PliNode *operand = value->operands; operand; operand = operand->next)
        add_sources(checker, operand, target);
}

static bool is_blank(const PliNode *value)
{
    if (is_call_of(value, "fit"))
        return is_blank(value->operands);
    return value->kind == NODE_STRING && !bytes_trim_end(value->value.text).length;
}

void pli_note_assignment(Checker *checker, const PliNode *target, const PliNode *value)
{
    if (!is_variable(target) || (target->kind != NODE_ADDRESS && target->type.kind != TYPE_CHARACTER))
        return;

    add_sources(checker, value,
                target->kind == NODE_ADDRESS ? (BitRange){.root = target->entity} : range_of_node(target));
    target->entity->is_given_text |= !is_blank(value) && !is_call_of(value, "splice");
}

/* A key that is just a variable is that variable's own storage, for as long as the statement lasts. */
void pli_note_key(Checker *checker, const PliReference *holder, const PliNode *key)
{
    BitRange source = range_of_node(key);

    if (source.root)
        add_link(checker, LINK_DEFINED, pli_range_of(holder), source);
    else
        add_sources(checker, key, pli_range_of(holder));
}

void pli_note_result(Checker *checker, const PliNode *value)
{
    BitRange results = stand_in(checker, &checker->program->results);

    if (value)
        add_sources(checker, value, results);
    if (!value || checker->scope->function == checker->program->procedure)
        results.root->storage = STORAGE_EXTERNAL;
}

static BitRange range_of_parameter(Checker *checker, Entity *parameter)
{
    PliReference whole = parameter ? pli_whole_reference(parameter) : (PliReference){0};

    return parameter ? pli_range_of(&whole) : elsewhere(checker);
}

void pli_note_dummy(Checker *checker, const PliNode *value, Entity *parameter)
{
    add_sources(checker, value, range_of_parameter(checker, parameter));
}

void pli_note_argument(Checker *checker, const PliReference *argument, Entity *parameter)
{
    if (!argument->entity || (!argument->entity->members && argument->entity->type.kind != TYPE_CHARACTER))
        return;

    BitRange near = pli_range_of(argument), far = range_of_parameter(checker, parameter);
    add_link(checker, LINK_TO_PARAMETER, near, far);
    add_link(checker, LINK_TO_ARGUMENT, far, near);
}

void pli_note_defined(Checker *checker, Entity *defined, const PliReference *base, long position)
{
    PliReference whole = pli_whole_reference(defined);
    BitRange near = {defined, 0, pli_bits_in(&whole), true};
    BitRange far = {base->entity->root, bit_of_slot(base->entity->root, base->offset) + position, near.count,
                    true};

    add_link(checker, LINK_DEFINED, near, far);
    add_link(checker, LINK_DEFINED, far, near);
    defined->is_reinterpreted = pli_holds_binary(defined) || pli_holds_binary(base->entity);
    far.root->is_reinterpreted |= defined->is_reinterpreted;
}

static void arrive(FlowSearch *search, Arrival arrival)
{
    if (arrival.flags & IS_LOST)
        arrival.start = arrival.first = arrival.end = 0;

    Bytes key = {(const char *)&arrival, sizeof arrival};
    if (hash_table_get(&search->seen, key))
        return;

    key.data = arena_copy(&search->arena, key.data, key.length);
    hash_table_put(&search->seen, &search->arena, key, arrival.root);
    list_add(&search->arrivals, arrival);
}

/* A parameter is only one call's argument at a time, so nothing passes through it to another call's. */
static bool leads_on(const FlowSearch *search, Arrival from, const FlowLink *link)
{
    if (link->kind == LINK_TO_ARGUMENT)
        return !(from.flags & IS_PASSED);
    return link->kind != (search->reading ? LINK_TO_SOURCE : LINK_TO_TARGET);
}

static void follow(FlowSearch *search, Arrival from, const FlowLink *link)
{
    Arrival to = from;
    long near_start = from.start + link->near.first;

    if (!(from.flags & IS_LOST) && link->near.is_placed) {
        long count = link->far.is_placed ? lesser(link->near.count, link->far.count) : link->near.count;

        to.first = greater(from.first, near_start);
        to.end = lesser(from.end, near_start + count);
        if (to.first >= to.end)
            return;
    }

    to.root = link->far.root;
    to.start = near_start - link->far.first;
    if (link->kind != LINK_DEFINED)
        to.flags = (from.flags & IS_LOST) | IS_COPY | (link->kind == LINK_TO_PARAMETER ? IS_PASSED : 0);
    if (!link->near.is_placed || !link->far.is_placed)
        to.flags |= IS_LOST;
    arrive(search, to);
}

static bool is_seen_elsewhere(const Checker *checker, const Entity *root)
{
    const CheckedProgram *program = checker->program;

    if (root->storage == STORAGE_PARAMETER)
        return root->scope->is_called_indirectly || (root->scope == program->procedure && !program->is_main);
    return root->storage == STORAGE_EXTERNAL;
}

static void look_at(const Checker *checker, FlowSearch *search, Arrival arrival, bool is_record)
{
    PliReference whole = pli_whole_reference(arrival.root);
    RecordViews *found = &search->found;

    found->is_unsure |= is_seen_elsewhere(checker, arrival.root);
    if (arrival.flags & IS_LOST)
        found->is_unsure |= arrival.root->is_reinterpreted;
    else if (pli_is_plain_string(&whole))
        found->holds_text |= !search->reading && arrival.root->is_given_text;
    else if (!is_record && (arrival.root->is_reinterpreted || !(arrival.flags & IS_COPY)))
        list_add(&found->views,
                 (RecordView){whole, arrival.start, arrival.first, arrival.end, !(arrival.flags & IS_COPY)});
}

RecordViews pli_find_views(Checker *checker, BitRange record, bool reading)
{
    FlowSearch search = {.reading = reading};

    arrive(&search, (Arrival){record.root, -record.first, 0, record.count, record.is_placed ? 0 : IS_LOST});
    for (size_t i = 0; i < search.arrivals.count && i < MOST_STEPS; i++) {
        Arrival arrival = search.arrivals.items[i];

        look_at(checker, &search, arrival, arrival.root == record.root && arrival.start == -record.first);
        for (const FlowLink *link = arrival.root->links; link; link = link->next) {
            if (leads_on(&search, arrival, link))
                follow(&search, arrival, link);
        }
    }

    search.found.is_unsure |= search.arrivals.count > MOST_STEPS;
    list_free(&search.arrivals);
    arena_free(&search.arena);
    return search.found;
}
