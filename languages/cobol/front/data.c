/* The data division. It passes almost unchanged, but that cobc must lay each record out as IBM's compilers
 * do. It aligns some items in another way, so it is asked to align none, and the slack bytes are declared. */
#include "languages/cobol/front/rewriter.h"

enum { DIGITS_IN_ONE_BYTE = 2 };

/* A record that could not be measured is left to cobc. */
static void emit_slack(Rewriter *rewriter, const DataItem *sibling, size_t length)
{
    if (length && !sibling->area->is_faulty)
        emit(rewriter, "%ld FILLER PIC X(%zu) USAGE DISPLAY.", sibling->level, length);
}

static bool is_in(const DataItem *item, const DataItem *group)
{
    while (item && item != group && item->level != LEVEL_RENAMES)
        item = item->parent;
    return item == group;
}

/* The groups that end with this entry may have slack at the end of each occurrence. */
static void close_groups(Rewriter *rewriter, const DataItem *item)
{
    const DataItem *next = data_at(rewriter->data, rewriter->next);

    for (const DataItem *group = item->parent; group && !is_in(next, group); group = group->parent) {
        if (group->parts && item->level != LEVEL_RENAMES)
            emit_slack(rewriter, group->last_part, group->slack_within);
    }
}

/* cobc would give it one byte, and IBM gives it two. Its picture does not limit its value. */
static bool is_small_native(const DataItem *item)
{
    return item->usage == USAGE_NATIVE && item->picture.category == PICTURE_NUMERIC &&
           item->picture_text.text && item->picture.positions <= DIGITS_IN_ONE_BYTE &&
           item->picture.scale >= 0 && item->picture.scale <= DIGITS_IN_ONE_BYTE;
}

static void rewrite_clause_word(Rewriter *rewriter, const DataItem *item)
{
    const DataPicture *picture = &item->picture;

    if (!item->area->is_faulty && skip_word(rewriter, "SYNC SYNCHRONIZED")) {
        skip_word(rewriter, "LEFT RIGHT");
    } else if (peek(rewriter, 0).text == item->picture_text.text && is_small_native(item)) {
        take(rewriter);
        emit(rewriter, "%s%.*s%s%.*s", picture->is_signed ? "S" : "", (int)(4 - picture->scale), "9999",
             picture->scale ? "V" : "", (int)picture->scale, "99");
    } else {
        copy_token(rewriter);
    }
}

static bool is_followed(const DataItem *item)
{
    while (item && !item->next)
        item = item->parent;
    return item;
}

static void rewrite_entry(Rewriter *rewriter, const DataItem *item)
{
    rewriter->items_slide |= item->count_name.text && is_followed(item);
    for (const DataItem *group = item->parent; group && item->count_name.text; group = group->parent)
        rewriter->items_slide |= group->count_name.text != NULL;

    emit_slack(rewriter, item, item->slack_before);
    while (!at_period(rewriter) && !at_division_end(rewriter))
        rewrite_clause_word(rewriter, item);
    if (!at_division_end(rewriter))
        copy_token(rewriter);
    close_groups(rewriter, item);
}

static void rewrite_section(Rewriter *rewriter)
{
    const DataItem *item;

    while (!at_division_end(rewriter) && !token_is(peek(rewriter, 1), "SECTION")) {
        if (at(rewriter, "FD SD"))
            rewrite_file_description(rewriter);
        else if ((item = data_at(rewriter->data, rewriter->next)))
            rewrite_entry(rewriter, item);
        else if (at(rewriter, "EXEC"))
            refuse(rewriter, arena_format(rewriter->front->arena, "EXEC %s", peek(rewriter, 1).text));
        else
            copy_token(rewriter);
    }
}

static bool rewrite_section_named(Rewriter *rewriter, const char *names)
{
    if (!at_heading(rewriter, names))
        return false;

    copy_sentence(rewriter);
    rewrite_section(rewriter);
    return true;
}

static void declare_overflow_conditions(Rewriter *rewriter)
{
    for (size_t i = 0; i < rewriter->files.count; i++) {
        SelectedFile *file = &rewriter->files.items[i];

        if (file->overflow_condition && !file->overflow_flag) {
            file->overflow_flag =
                declare_item(rewriter, arena_format(rewriter->front->arena, "PIC 9 VALUE 0. 88 %s VALUE 1",
                                                    file->overflow_condition));
        }
    }
}

void rewrite_data(Rewriter *rewriter)
{
    if (at_heading(rewriter, "DATA"))
        copy_sentence(rewriter);
    else
        emit(rewriter, "DATA DIVISION.");

    rewrite_section(rewriter);
    rewrite_section_named(rewriter, "FILE");
    if (!rewrite_section_named(rewriter, "WORKING-STORAGE"))
        emit(rewriter, "WORKING-STORAGE SECTION.");

    rewriter->storage = rewriter->output.count;
    emit(rewriter, "%s", "");
    declare_overflow_conditions(rewriter);

    while (!at_division_end(rewriter)) {
        if (at_heading(rewriter, "REPORT"))
            refuse(rewriter, "the Report Writer");
        else if (at_heading(rewriter, "COMMUNICATION SCREEN"))
            refuse(rewriter, arena_format(rewriter->front->arena, "the %s SECTION", peek(rewriter, 0).text));
        else if (!rewrite_section_named(rewriter, "LOCAL-STORAGE LINKAGE"))
            copy_token(rewriter);
    }
}
