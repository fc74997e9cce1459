/* Loading a copybook, and settling what its redefinitions mean. */
#include "languages/cobol/copybook/copybook.h"

#include <stdlib.h>
#include <string.h>

#include "languages/cobol/data/span.h"

enum { LONGEST_LAYOUT = 32760 };

typedef struct {
    const DataItem *item, *field; /* the field is NULL in a rule that always fits */
    Bytes value;
} ChoiceRule;

struct Copybook {
    FormSet forms;
    const Form *form;
};

typedef struct {
    Arena arena;
    CardList cards;
    DataTree tree;
    LIST(ChoiceRule) rules;
    bool is_refused;
    Error *error;
} Loading;

static bool read_cards(Loading *loading, const char *path, const DeckOptions *options)
{
    CardReader *reader = card_reader_open(path, options, loading->error);
    if (!reader)
        return false;

    const char *file = arena_text(&loading->arena, path);
    ReadResult result;
    Card card;

    while ((result = card_reader_read(reader, &card, loading->error)) == READ_OK) {
        card.place.file = file;
        list_add(&loading->cards, card);
    }
    card_reader_close(reader);
    return result == READ_END;
}

static bool parse_cards(Loading *loading, const char *path)
{
    Front front = {.arena = &loading->arena, .dialect.level = LEVEL_85};
    TokenList tokens = {0};

    scan_cards(&front, loading->cards.items, loading->cards.count, &tokens);
    fuse_tokens(&front, &tokens);
    data_read_copybook(&loading->tree, &tokens);
    list_free(&tokens);

    if (front.broken || loading->tree.has_fault) {
        *loading->error = front.broken ? front.fault : loading->tree.fault;
        return false;
    }
    return loading->tree.items.count || fail_input(loading->error, NULL, "%s describes no record", path);
}

static const DataItem *find_item(const Loading *loading, Bytes name)
{
    Spelling spelling = {.word = name};
    const DataItem *found = NULL;

    for (size_t i = 0; i < loading->tree.items.count; i++) {
        const DataItem *item = loading->tree.items.items[i];

        spelling_offer(&spelling, item->name.text);
        found = bytes_among(name, item->name.text) ? item : found;
    }
    if (found && (found->namesake || item_is_filler(found))) {
        fail_token(loading->error, found->name, "the copybook has more than one %s", found->name.text);
        return NULL;
    }
    if (!found) {
        fail_input(loading->error, NULL, "the copybook has no item %.*s", SHOW(name));
        error_suggest(loading->error, &spelling);
    }
    return found;
}

static bool check_item(const Loading *loading, const DataItem *item)
{
    const DataItem *count = item->count;
    char symbol = item->picture.category == PICTURE_DOUBLE_BYTE ? 'G' : item->picture.odd_symbol;

    if (item->usage == USAGE_INDEX || item->usage == USAGE_POINTER)
        return fail_token(loading->error, item->usage_word, "a field of USAGE %s cannot be converted",
                          item->usage_word.text);
    if (symbol)
        return fail_token(loading->error, item->picture_text, "a picture with %c cannot be converted",
                          symbol);
    if (item->count_name.text &&
        (!count || count->offset >= item->offset || data_named(&loading->tree, count->name.text)->namesake))
        return fail_token(loading->error, item->count_name, "the count %s must be one field before the table",
                          item->count_name.text);
    return true;
}

static bool add_rule(Loading *loading, const char *text)
{
    Bytes rest = bytes_of(text);
    ChoiceRule rule = {.item = find_item(loading, bytes_split(&rest, ':'))};

    if (rule.item && strchr(text, ':')) {
        if (!strchr(rest.data, '='))
            return fail_input(loading->error, NULL, "a layout is ITEM or ITEM:FIELD=VALUE, not %s", text);

        rule.field = find_item(loading, bytes_split(&rest, '='));
        rule.value = rest;
        if (!rule.field)
            return false;
    }
    list_add(&loading->rules, rule);
    return rule.item;
}

/* Packed and binary numbers both keep their bytes, so they do not disagree. */
static void paint(const DataItem *item, size_t offset, uint32_t *treatments, size_t *disputed)
{
    SpanMaker maker = {&(Arena){0}, 0, LONGEST_LAYOUT, .settle = span_of_alternatives};
    const Span *field = item->parts ? NULL : span_of_item(&maker, item, (long)(offset - item->offset));

    for (size_t at = field ? field->offset : 0; field && at < field->end; at++) {
        uint32_t own = field->treatments[at - field->offset];

        own = own & TREATED_AS_IT_IS ? TREATED_AS_IT_IS : own;
        if (treatments[at] != TREATED_ANYHOW && treatments[at] != own && at < *disputed)
            *disputed = at;
        treatments[at] = own;
    }
    span_maker_free(&maker);
    arena_free(maker.arena);

    for (long i = 0; i < item->occurs; i++, offset += item->size) {
        for (const DataItem *part = item->parts; part; part = part->next) {
            for (const DataItem *other = part; other; other = other->alternative)
                paint(other, offset + other->offset - item->offset, treatments, disputed);
        }
    }
}

/* The first byte that an item's alternatives treat in different ways; else LONGEST_LAYOUT. */
static size_t disputed_byte(const DataItem *first)
{
    uint32_t *treatments = allocate(alternatives_end(first) * sizeof *treatments + 1);
    size_t disputed = LONGEST_LAYOUT;

    for (const DataItem *item = first; item; item = item->alternative)
        paint(item, item->offset, treatments, &disputed);
    free(treatments);
    return disputed;
}

static bool is_among(const DataItem *item, const DataItem *first)
{
    while (first && first != item)
        first = first->alternative;
    return first;
}

static void add_test(SpanMaker *maker, Span *alternative, const ChoiceRule *rule)
{
    Buffer test = {0};

    buffer_format(&test, "%s when %s = '", alternative->rules ? alternative->rules : "",
                  rule->field->name.text);
    for (size_t i = 0; i < rule->value.length; i++)
        buffer_repeat(&test, rule->value.data[i], rule->value.data[i] == '\'' ? 2 : 1);
    alternative->rules = arena_format(maker->arena, "%s'", buffer_text(&test));
    buffer_free(&test);
    list_add(&maker->consulted, (ConsultedField){rule->field, rule->field->offset});
}

/* The item's bytes, and then text up to the end of the longest alternative. */
static Span *span_of_chosen(SpanMaker *maker, const DataItem *item, size_t end)
{
    Span *list = span_of_item(maker, item, 0);

    spans_add(&list, span_of_bytes(maker->arena, FIELD_TEXT, item_end(item), end));
    return list ? spans_overlay(maker->arena, list) : span_new(maker->arena, end, end);
}

static Span *refuse_dispute(Loading *loading, const DataItem *first, size_t position)
{
    const char *second = first->alternative->name.text;

    if (loading->is_refused)
        return NULL;

    loading->is_refused = true;
    fail_token(loading->error, first->name,
               "%s and the items that redefine it disagree on whether byte %zu is text", first->name.text,
               position + 1);
    error_hint(loading->error, "say which one the records hold: --layout %s, or --layout %s:FIELD=VALUE",
               second, second);
    return NULL;
}

/* What no rule can choose is never converted, so its own disputes do not matter. All of the record is wanted,
 * so nothing is shifted. */
static Span *settle_by_rules(SpanMaker *maker, const DataItem *first, long shift)
{
    Loading *loading = maker->context;
    size_t position = first->alternative ? disputed_byte(first) : LONGEST_LAYOUT,
           end = alternatives_end(first);
    const ChoiceRule *rules = loading->rules.items;
    const DataItem *chosen = NULL;
    Span *list = NULL, *last = NULL;
    size_t i = 0;

    if (position == LONGEST_LAYOUT)
        return span_of_alternatives(maker, first, shift);

    for (; i < loading->rules.count && (rules[i].field || !is_among(rules[i].item, first)); i++) {
        if (!is_among(rules[i].item, first))
            continue;
        if (rules[i].item != chosen)
            spans_add(&list, last = span_of_chosen(maker, chosen = rules[i].item, end));
        add_test(maker, last, &rules[i]);
    }

    if (i < loading->rules.count) {
        last = span_of_chosen(maker, rules[i].item, end);
    } else if (list) {
        last = span_of_bytes(maker->arena, FIELD_DISPUTED, first->offset, end);
        last->parts->item = first;
    } else {
        return refuse_dispute(loading, first, position);
    }
    if (!list)
        return last;

    last->rules = " otherwise";
    spans_add(&list, last);
    return spans_choose(maker->arena, list);
}

static bool make_form(Loading *loading, Copybook *copybook, const char *path)
{
    SpanMaker maker = {&loading->arena, 0,       LONGEST_LAYOUT,
                       settle_by_rules, loading, .counts_every_table = true};
    const Span *span = settle_by_rules(&maker, loading->tree.items.items[0]->area->records, 0);

    if (span && !loading->is_refused)
        copybook->form =
            forms_parse(&copybook->forms, bytes_of(span_to_layout(&maker, span)), loading->error);
    else if (!loading->is_refused)
        fail_input(loading->error, NULL, "%s describes no record", path);

    span_maker_free(&maker);
    return copybook->form;
}

Copybook *copybook_load(const char *path, const DeckOptions *options, const char *const *rules,
                        size_t rule_count, Error *error)
{
    Copybook *copybook = allocate(sizeof *copybook);
    Loading loading = {.tree = {&loading.arena, LONGEST_LAYOUT}, .error = error};
    bool loaded = read_cards(&loading, path, options) && parse_cards(&loading, path);

    for (size_t i = 0; loaded && i < loading.tree.items.count; i++)
        loaded = check_item(&loading, loading.tree.items.items[i]);
    for (size_t i = 0; loaded && i < rule_count; i++)
        loaded = add_rule(&loading, rules[i]);
    loaded = loaded && make_form(&loading, copybook, path);

    list_free(&loading.cards);
    list_free(&loading.rules);
    data_tree_free(&loading.tree);
    arena_free(&loading.arena);
    if (loaded)
        return copybook;

    copybook_free(copybook);
    return NULL;
}

void copybook_free(Copybook *copybook)
{
    if (!copybook)
        return;

    forms_free(&copybook->forms);
    free(copybook);
}

const Form *copybook_form(const Copybook *copybook)
{
    return copybook->form;
}
