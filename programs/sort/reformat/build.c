/* Applies a layout to a record. */
#include <string.h>

#include "programs/sort/reformat/layout.h"

static bool write_choice(BuildItem *item, SortRecord record, Draft *draft, Error *error)
{
    const SortField *field = item->choose(item, record, error);
    if (!field)
        return false;

    draft_copy(draft, item->column, field_record(field, record), field->start, field->length);
    draft_fill(draft, item->column + field->length, ' ', item->length - field->length);
    return true;
}

/* The item covers part of a number, whose other part must first become its image. */
static __attribute__((noinline)) bool make_over_number(BuildItem *item, SortRecord record, Draft *draft,
                                                       Error *error)
{
    char made[LONGEST_SORT_RECORD];
    if (!item->make(item, record, made, error))
        return false;

    draft_move(draft, &item->plan, (SortRecord){made, (uint32_t)item->length, item->form});
    return true;
}

static inline bool write_item(BuildItem *item, SortRecord record, Draft *draft, Error *error)
{
    if (item->choose)
        return write_choice(item, record, draft, error);
    if (!item->make) {
        if (!field_fits(&item->field, record))
            return fail_short_record(&item->field, record, error);
        draft_move(draft, &item->plan, field_record(&item->field, record));
        return true;
    }

    MoveResult result = move_plan_result(&item->plan, draft->forms, draft->form, item->form);
    if (result.cuts)
        return make_over_number(item, record, draft, error);

    draft->form = result.form;
    return item->make(item, record, draft->data + item->column, error);
}

bool layout_overlay(const BuildList *layout, SortRecord record, Draft *draft, Error *error)
{
    for (BuildItem *item = layout->items; item; item = item->next) {
        record.form = record.data == draft->data ? draft->form : record.form;
        if (!write_item(item, record, draft, error))
            return false;
    }
    return true;
}

/* Adds to the length. */
static bool write_rest(BuildItem *item, SortRecord record, Draft *draft, size_t *length, Error *error)
{
    if (!item->make) {
        *length += draft_move(draft, &item->plan, record);
        return true;
    }

    BuildItem rest = *item;
    rest.field.length = bytes_from(bytes_of_record(record), item->field.start).length;
    rest.length = rest.field.length * item->length;
    *length += rest.length;
    draft->form = move_plan_result(&item->plan, draft->forms, draft->form, item->form).form;
    return !rest.length || rest.make(&rest, record, draft->data + item->column, error);
}

bool layout_build(const BuildList *layout, SortRecord record, Draft *draft, size_t *length, Error *error)
{
    if (layout->has_gaps)
        memset(draft->data, ' ', layout->length);
    draft->form = TEXT_FORM;
    *length = layout->length;

    for (BuildItem *item = layout->items; item; item = item->next) {
        if (item->is_rest)
            return write_rest(item, record, draft, length, error);
        if (!write_item(item, record, draft, error))
            return false;
    }
    return true;
}

bool layout_plan(const BuildList *layout, uint32_t form, Draft *draft)
{
    bool overlays = layout->kind == LAYOUT_OVERLAY;

    draft->form = overlays ? form : TEXT_FORM;
    for (BuildItem *item = layout->items; item; item = item->next) {
        if (item->has_state || item->choose || item->is_rest)
            return false;

        uint32_t source = item->make        ? item->form
                          : item->field.own ? item->field.own->form
                          : overlays        ? draft->form
                                            : form;
        MoveResult result = move_plan_result(&item->plan, draft->forms, draft->form, source);
        if (result.cuts)
            return false;
        draft->form = result.form;
    }
    return !layout->next_line;
}

bool layout_write_planned(const BuildList *layout, SortRecord record, char *output, Error *error)
{
    for (BuildItem *item = layout->items; item; item = item->next) {
        record.form = record.data == output ? item->plan.move.base : record.form;
        if (!item->make)
            memmove(output + item->column, field_record(&item->field, record).data + item->field.start,
                    item->length);
        else if (!item->make(item, record, output + item->column, error))
            return false;
    }
    return true;
}
