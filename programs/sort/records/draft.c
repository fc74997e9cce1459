#include "programs/sort/records/draft.h"

/* Writes the part of a number's image that lies in a range of its record. `output` stands for that range. */
static void write_image(const SortForms *forms, SortRecord record, const MapField *field, size_t offset,
                        size_t length, char *output)
{
    if (!field)
        return;

    size_t field_end = field->offset + field->length;
    size_t from = field->offset > offset ? field->offset : offset;
    size_t to = field_end < offset + length ? field_end : offset + length;
    MappedRecord mapped = {bytes_of_record(record), &sort_form(forms, record.form)->map,
                           forms->alphabet->page};
    Doubt doubt = {0};

    image_of_range(&mapped, from, to - from, FIELD_UNKNOWN, output + (from - offset), &doubt);
    form_note_doubt(forms, record.form, doubt);
}

static void turn_to_image(Draft *draft, const MapField *field)
{
    if (!field)
        return;

    char image[LONGEST_SORT_RECORD];
    SortRecord record = {draft->data, field->offset + field->length, draft->form};

    write_image(draft->forms, record, field, field->offset, field->length, image);
    memcpy(draft->data + field->offset, image, field->length);
}

void draft_move_cutting(Draft *draft, FormMove move, SortRecord source, size_t length)
{
    const SortForm *from = sort_form(draft->forms, source.form), *base = sort_form(draft->forms, draft->form);
    const MapField *first = number_across(base, move.target);
    const MapField *last = number_across(base, move.target + move.length);
    char moved[LONGEST_SORT_RECORD];

    if (length) {
        memcpy(moved, source.data + move.offset, length);
        write_image(draft->forms, source, number_across(from, move.offset), move.offset, length, moved);
        write_image(draft->forms, source, number_across(from, move.offset + length), move.offset, length,
                    moved);
    }
    turn_to_image(draft, first);
    turn_to_image(draft, last == first ? NULL : last);
    memcpy(draft->data + move.target, moved, length);
}

size_t draft_copy(Draft *draft, size_t target, SortRecord source, size_t offset, size_t length)
{
    MovePlan plan = move_plan(target, offset, length);

    return draft_move(draft, &plan, source);
}

static void make_text(Draft *draft, size_t target, size_t length)
{
    draft_copy(draft, target, text_record(bytes_of("")), 0, length);
}

void draft_fill(Draft *draft, size_t target, char character, size_t length)
{
    make_text(draft, target, length);
    memset(draft->data + target, character, length);
}

SortRecord draft_record(Draft *draft, size_t length)
{
    if (draft->form != TEXT_FORM && sort_form(draft->forms, draft->form)->known_end > length)
        make_text(draft, length, LONGEST_SORT_RECORD);
    return (SortRecord){draft->data, (uint32_t)length, draft->form};
}
