/* A record that was read leaves two signatures: one of all its bytes, and one of its hidden fields. The first
 * proves that a record is passed on. So does the second if those fields hold more than characters, which any
 * line of text might have in the same columns by chance. */
#include "datasets/forms/hidden.h"

#include <stdlib.h>

/* Past the most, a new signature takes the place of an old one, whose record is then of unknown form. */
enum { FIRST_SIGNATURES = 1 << 10, MOST_SIGNATURES = 1 << 23, MOST_PROBES = 16 };

typedef struct HiddenFields {
    RecordMap map;
    const Form *passed;
    uint64_t seed;
    size_t record_length; /* of the last that was read */

    /* The last form that was made of these fields and a program's uniform one. */
    uint64_t joined_with;
    const Form *joined;
} HiddenFields;

static uint64_t *slot_of(const ProgramForms *program, uint64_t signature)
{
    uint64_t *slot = NULL;

    for (size_t probe = 0; probe < MOST_PROBES; probe++) {
        slot = &program->signatures[((signature >> 32) + probe) & (program->signature_room - 1)];
        if (!*slot || *slot == signature)
            break;
    }
    return slot;
}

static void grow_signatures(ProgramForms *program)
{
    uint64_t *old = program->signatures;
    size_t old_room = program->signature_room;

    program->signature_room = old_room ? 4 * old_room : FIRST_SIGNATURES * 2;
    program->signatures = allocate(program->signature_room * sizeof *old);
    for (size_t i = 0; i < old_room; i++) {
        if (old[i])
            *slot_of(program, old[i]) = old[i];
    }
    free(old);
}

static void add_signature(ProgramForms *program, uint64_t signature)
{
    if (4 * program->signature_count >= program->signature_room && program->signature_room < MOST_SIGNATURES)
        grow_signatures(program);

    uint64_t *slot = slot_of(program, signature);
    program->signature_count += !*slot;
    *slot = signature;
}

static bool has_signature(const ProgramForms *program, uint64_t signature)
{
    return *slot_of(program, signature) == signature;
}

static uint64_t sign_record(const HiddenFields *hidden, Bytes record)
{
    return hash_bytes(~hidden->seed, record) | 1;
}

static uint64_t sign_fields(const HiddenFields *hidden, Bytes record)
{
    uint64_t hash = hidden->seed;

    for (size_t i = 0; i < hidden->map.count; i++)
        hash =
            hash_bytes(hash, bytes_slice(record, hidden->map.items[i].offset, hidden->map.items[i].length));
    return hash | 1;
}

static uint64_t seed_of(const RecordMap *fields, const Form *passed)
{
    uint64_t seed = passed ? passed->hash : 0;

    for (size_t i = 0; i < fields->count; i++) {
        const MapField *field = &fields->items[i];

        uint32_t place[] = {field->offset, field->length, field->kind};
        seed = hash_bytes(seed, (Bytes){(const char *)place, sizeof place});
    }
    return seed;
}

static HiddenFields *find_fields(ProgramForms *program, const RecordMap *fields, const Form *passed)
{
    uint64_t seed = seed_of(fields, passed);

    for (size_t i = 0; i < program->hidden_count; i++) {
        if (program->hidden[i]->seed == seed)
            return program->hidden[i];
    }
    if (program->hidden_count == MOST_HIDDEN_MAPS)
        return NULL;

    /* The fields' items belong to the file, which may be closed before the program writes. */
    HiddenFields *hidden = program->hidden[program->hidden_count++] = allocate(sizeof *hidden);
    *hidden = (HiddenFields){.seed = seed, .passed = passed ? forms_keep(&program->forms, passed) : NULL};
    hidden->map = forms_of_map(&program->forms, fields)->map;
    return hidden;
}

void hidden_remember(ProgramForms *program, Bytes record, const RecordMap *fields, const Form *passed)
{
    HiddenFields *hidden = find_fields(program, fields, passed);

    if (!hidden)
        return;
    hidden->record_length = record.length;
    add_signature(program, sign_record(hidden, record));
    add_signature(program, sign_fields(hidden, record));
}

static bool lies_in_text(const HiddenFields *hidden, const MappedRecord *record)
{
    for (size_t i = 0; i < hidden->map.count; i++) {
        const MapField *field = &hidden->map.items[i];

        if (!map_is_text(record->map, field->offset, field->length))
            return false;
    }
    return true;
}

static bool fields_look_binary(const HiddenFields *hidden, const MappedRecord *record)
{
    for (size_t i = 0; i < hidden->map.count; i++) {
        const MapField *field = &hidden->map.items[i];

        if (looks_binary(record->page, bytes_slice(record->bytes, field->offset, field->length)))
            return true;
    }
    return false;
}

static const Form *join_maps(ProgramForms *program, const RecordMap *own, const RecordMap *hidden,
                             bool disputed)
{
    RecordMap *joined = &program->other_map;
    size_t next = 0;

    joined->count = 0;
    for (size_t i = 0; i < hidden->count; i++) {
        MapField field = hidden->items[i];

        for (; next < own->count && own->items[next].offset < field.offset; next++)
            list_add(joined, own->items[next]);
        field.kind = disputed ? FIELD_DISPUTED : field.kind;
        list_add(joined, field);
    }
    for (; next < own->count; next++)
        list_add(joined, own->items[next]);
    return forms_of_map(&program->forms, joined);
}

static const Form *form_with(ProgramForms *program, HiddenFields *hidden, const Form *own,
                             const RecordMap *map)
{
    if (!own->is_uniform || !hidden->joined || hidden->joined_with != own->hash) {
        hidden->joined = join_maps(program, map, &hidden->map, false);
        hidden->joined_with = own->hash;
    }
    return hidden->joined;
}

/* The program's own fields still hold the characters that were read into them. */
static bool holds_same_text(const ProgramForms *program, const HiddenFields *hidden,
                            const MappedRecord *record)
{
    return seed_of(record->map, hidden->passed) == hidden->seed &&
           has_signature(program, sign_fields(hidden, record->bytes));
}

const Form *hidden_recognise(ProgramForms *program, const Form *own, const MappedRecord *record)
{
    const Form *perhaps = NULL;

    for (size_t i = 0; i < program->hidden_count; i++) {
        HiddenFields *hidden = program->hidden[i];

        if (hidden->passed && form_is_text(hidden->passed)) {
            if (holds_same_text(program, hidden, record))
                return hidden->passed;
            continue;
        }
        if (!lies_in_text(hidden, record) || !has_signature(program, sign_fields(hidden, record->bytes)))
            continue;

        bool is_same = has_signature(program, sign_record(hidden, record->bytes));
        if (is_same && hidden->passed && !record->map->count)
            return hidden->passed;
        if (is_same || fields_look_binary(hidden, record))
            return form_with(program, hidden, own, record->map);
        if (record->bytes.length == hidden->record_length)
            perhaps = join_maps(program, record->map, &hidden->map, true);
    }
    return perhaps;
}

void hidden_free(ProgramForms *program)
{
    for (size_t i = 0; i < program->hidden_count; i++)
        free(program->hidden[i]);
    free(program->signatures);
}
