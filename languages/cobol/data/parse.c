/* Entries are found among the tokens, and hung into the tree by their levels. */
#include "languages/cobol/data/reading.h"

enum { HIGHEST_LEVEL = 49 };

typedef struct {
    EntryReader reader;
    DataItem *last; /* that is not of level 66 or 88 */
    DataArea *area;
    DataArea surroundings; /* what the section or the file description says of its areas */
    bool shares_area;
    LIST(DataArea *) areas;
} EntryParser;

static void note_fault(DataTree *tree, DataArea *area, const Error *fault)
{
    if (!tree->has_fault)
        tree->fault = *fault;
    tree->has_fault = true;
    if (area)
        area->is_faulty = true;
}

static Token peek(const EntryParser *parser, size_t ahead)
{
    return token_at(parser->reader.tokens, parser->reader.position + ahead);
}

static DataItem *new_item(EntryParser *parser, long level, DataItem *parent)
{
    DataItem *item = arena_allocate(parser->reader.tree->arena, sizeof *item);

    *item = (DataItem){.name = peek(parser, 0), .level = level, .parent = parent, .occurs = 1};
    item->name.text = "FILLER";
    item->first_token = item->end_token = parser->reader.position;
    if (parent && level <= HIGHEST_LEVEL) {
        item->usage = parent->usage;
        item->usage_word = parent->usage_word;
        item->sign_leads = parent->sign_leads;
        item->sign_is_separate = parent->sign_is_separate;
        item->is_synchronized = parent->is_synchronized;
    }
    return item;
}

static void enlist(EntryParser *parser, DataItem *item)
{
    DataTree *tree = parser->reader.tree;

    item->area = parser->area;
    item->number = tree->items.count;
    list_add(&tree->items, item);
    if (!item_is_filler(item)) {
        item->namesake = hash_table_find(&tree->by_name, item->name.text);
        hash_table_set(&tree->by_name, tree->arena, item->name.text, item);
    }
}

/* Up to the next period. */
static void note_sharing(const EntryParser *parser, size_t position, DataArea *area)
{
    for (Token word; (word = token_at(parser->reader.tokens, position)).kind && !token_is(word, ".");
         position++) {
        area->is_foreign |= token_is(word, "EXTERNAL");
        area->is_global |= token_is(word, "GLOBAL");
    }
}

static bool add_alternative(DataItem *first, DataItem *item, Error *error)
{
    DataItem **place = &first;
    bool is_known = !item->parent;

    for (; *place; place = &(*place)->alternative)
        is_known = is_known || text_equal((*place)->name.text, item->redefines.text);
    *place = item;
    return is_known ||
           fail_token(error, item->redefines, "%s is not the item before this one", item->redefines.text);
}

/* A copybook may well start by redefining a record of the program's. */
static bool attach_record(EntryParser *parser, DataItem *item, Error *error)
{
    DataTree *tree = parser->reader.tree;

    if (parser->area && (parser->shares_area || item->redefines.text))
        return add_alternative(parser->area->records, item, error);

    parser->area = arena_allocate(tree->arena, sizeof *parser->area);
    *parser->area = parser->surroundings;
    parser->area->number = tree->area_count++;
    parser->area->records = item;
    note_sharing(parser, item->first_token, parser->area);
    list_add(&parser->areas, parser->area);
    if (parser->area->file) {
        parser->area->namesake = hash_table_find(&tree->by_file, parser->area->file);
        hash_table_set(&tree->by_file, tree->arena, parser->area->file, parser->area);
    }
    return true;
}

static bool attach(EntryParser *parser, DataItem *item, Error *error)
{
    DataItem *parent = item->parent;
    if (!parent)
        return attach_record(parser, item, error);

    DataItem *before = parent->last_part;
    if (before && item->redefines.text)
        return add_alternative(before, item, error);

    *(before ? &before->next : &parent->parts) = parent->last_part = item;
    if (item->redefines.text)
        return fail_token(error, item->redefines, "%s is not the item before this one", item->redefines.text);
    return !parent->picture_text.text ||
           fail_token(error, token_at(parser->reader.tokens, item->first_token),
                      "%s has a picture, so it cannot have parts", parent->name.text);
}

/* Entries that start without a record get one. */
static DataItem *find_parent(EntryParser *parser, long level)
{
    DataItem *parent = parser->last;
    Error cannot_fail; /* a record is always attached */

    if (level == 1 || level == LEVEL_ALONE)
        return NULL;
    if (!parent) {
        parent = parser->last = new_item(parser, 1, NULL);
        attach_record(parser, parent, &cannot_fail);
        parent->area = parser->area;
    }
    while (parent->parent && (parent->level >= level || level == LEVEL_RENAMES))
        parent = parent->parent;
    return parent;
}

static void read_entry(EntryParser *parser, long level)
{
    DataItem *item = new_item(parser, level, find_parent(parser, level));
    bool has_bytes = level != LEVEL_RENAMES && level != LEVEL_CONDITION;
    Error in_clauses, in_levels;

    parser->reader.position++;
    bool is_read = read_clauses(&parser->reader, item, &in_clauses);
    bool is_attached = !has_bytes || attach(parser, item, &in_levels);

    item->end_token = parser->reader.position;
    parser->last = has_bytes ? item : parser->last;
    enlist(parser, item);
    if (!is_read || !is_attached)
        note_fault(parser->reader.tree, parser->area, is_read ? &in_levels : &in_clauses);
}

static bool at_level(const EntryParser *parser, long *level)
{
    return token_to_number(peek(parser, 0), level) &&
           ((*level >= 1 && *level <= HIGHEST_LEVEL) || *level == LEVEL_RENAMES || *level == LEVEL_ALONE ||
            *level == LEVEL_CONDITION);
}

static void skip_sentence(EntryParser *parser)
{
    while (peek(parser, 0).kind != TOKEN_END && !token_is(peek(parser, 0), "."))
        parser->reader.position++;
}

/* An item of level 66 or 88 has the bytes of what it names. */
static void place_other_name(DataItem *item)
{
    bool renames =
        item->renamed && item->last_renamed && item_end(item->last_renamed) > item->renamed->offset;
    const DataItem *first = renames ? item->renamed : item->parent;

    item->offset = first->offset;
    item->size = renames ? item_end(item->last_renamed) - first->offset : first->size;
    item->is_text = renames && first != item->last_renamed ? item->parent->is_text : first->is_text;
}

static void finish(EntryParser *parser)
{
    DataTree *tree = parser->reader.tree;
    Error fault;

    for (size_t i = 0; i < parser->areas.count; i++) {
        if (!measure_area(tree, parser->areas.items[i], &fault))
            note_fault(tree, parser->areas.items[i], &fault);
    }
    for (size_t i = 0; i < tree->items.count; i++) {
        if (tree->items.items[i]->level == LEVEL_RENAMES || tree->items.items[i]->level == LEVEL_CONDITION)
            place_other_name(tree->items.items[i]);
    }
    list_free(&parser->areas);
}

static void read_copybook_sentence(EntryParser *parser)
{
    Token first = peek(parser, 0);
    Error fault;
    long level;

    if (at_level(parser, &level) && level <= HIGHEST_LEVEL) {
        read_entry(parser, level);
        return;
    }
    if (!at_level(parser, &level)) {
        if (token_is(first, "COPY"))
            fail_token(&fault, first, "COPY is not carried out here; put the other book's text in its place");
        else
            fail_token(&fault, first, "a level number should stand here, not %s", first.text);
        note_fault(parser->reader.tree, NULL, &fault);
    }
    skip_sentence(parser);
}

void data_read_copybook(DataTree *tree, const TokenList *tokens)
{
    EntryParser parser = {.reader = {tree, tokens}, .shares_area = true};

    for (; peek(&parser, 0).kind != TOKEN_END && !tree->has_fault; parser.reader.position++) {
        if (!token_is_among(peek(&parser, 0), ". EJECT SKIP1 SKIP2 SKIP3"))
            read_copybook_sentence(&parser);
    }
    finish(&parser);
}

/* At a section's heading or a file's description. */
static void read_heading(EntryParser *parser)
{
    bool is_file = token_is_among(peek(parser, 0), "FD SD");

    parser->surroundings = (DataArea){.file = is_file ? peek(parser, 1).text : NULL,
                                      .program = parser->reader.tree->program_starts.count,
                                      .is_foreign = token_is(peek(parser, 0), "LINKAGE")};
    note_sharing(parser, parser->reader.position, &parser->surroundings);
    parser->shares_area = is_file;
    parser->area = NULL;
    parser->last = NULL;
}

void data_read_programs(DataTree *tree, const TokenList *tokens)
{
    EntryParser parser = {.reader = {tree, tokens}};
    bool in_data = false;
    long level;

    for (; peek(&parser, 0).kind != TOKEN_END; parser.reader.position++) {
        if (token_is(peek(&parser, 0), "PROGRAM-ID"))
            list_add(&tree->program_starts, parser.reader.position);

        bool is_division = token_is(peek(&parser, 1), "DIVISION");
        bool is_section = token_is(peek(&parser, 1), "SECTION");
        in_data = is_division ? token_is(peek(&parser, 0), "DATA") : in_data;
        if (!in_data || token_is(peek(&parser, 0), "."))
            continue;

        if (is_division || is_section || token_is_among(peek(&parser, 0), "FD SD"))
            read_heading(&parser);
        if (at_level(&parser, &level))
            read_entry(&parser, level);
        skip_sentence(&parser);
    }
    finish(&parser);
}

void data_tree_free(DataTree *tree)
{
    list_free(&tree->items);
    list_free(&tree->program_starts);
}
