#include "programs/sort/reformat/parse.h"

#include <string.h>

#include "programs/sort/fields/view.h"
#include "programs/sort/records/draft.h"

#define STARTS "STARTAFT STARTAT"
#define ENDS   "ENDBEFR ENDAT"

typedef struct Delimiter {
    Bytes text;
    const bool *members; /* or any one byte of a class */
    bool is_run;         /* BLANKS: it takes in all the blanks that follow */
    bool included;       /* in the field */
    struct Delimiter *next;
} Delimiter;

struct Cut {
    SortField field;   /* its length may be zero */
    SortRecord *value; /* NULL if it is ignored */
    long absolute, relative;
    Delimiter *starts, *ends;
    char quote;
    Cut *next;
};

typedef struct {
    const Delimiter *delimiter; /* NULL if none was found */
    size_t start, end;
} Match;

static Match find(const Delimiter *delimiters, char quote, Bytes record, size_t at)
{
    for (bool quoted = false; at < record.length; at++) {
        for (const Delimiter *each = delimiters; each && !quoted; each = each->next) {
            size_t end = at + (each->members ? 1 : each->text.length);

            if (each->members ? !each->members[(uint8_t)record.data[at]]
                              : record.data[at] != each->text.data[0] || end > record.length ||
                                    memcmp(record.data + at, each->text.data, each->text.length) != 0)
                continue;
            while (each->is_run && end < record.length && record.data[end] == ' ')
                end++;
            return (Match){each, at, end};
        }
        quoted ^= quote && record.data[at] == quote;
    }
    return (Match){NULL, record.length, record.length};
}

/* Returns the field's text, and moves the position past it. */
static Bytes cut_field(const Cut *cut, Bytes record, size_t *position)
{
    size_t start = *position, searched = start;

    if (cut->starts) {
        Match match = find(cut->starts, cut->quote, record, start);

        start = match.delimiter && match.delimiter->included ? match.start : match.end;
        searched = match.delimiter && match.delimiter->members ? start : match.end;
    }
    *position = start + cut->field.length;
    if (!cut->ends)
        return bytes_slice(record, start, cut->field.length);

    Match match = find(cut->ends, cut->quote, record, searched);
    size_t end = match.delimiter && match.delimiter->included ? match.end : match.start;

    *position = match.end;
    return bytes_slice(record, start, end > start ? end - start : 0);
}

static void set_value(const Coding *coding, const Cut *cut, SortRecord record, size_t start, size_t length)
{
    Draft draft = {coding->forms, (char *)cut->value->data, TEXT_FORM};

    length = length < cut->field.length ? length : cut->field.length;
    draft_copy(&draft, 0, record, start, length);
    memset(draft.data + length, ' ', cut->field.length - length);
    cut->value->form = draft.form;
}

void parse_record(const Coding *coding, const Cut *cuts, SortRecord record, bool variable)
{
    size_t first = variable ? DESCRIPTOR_LENGTH : 0, position = first, searched = first;
    char room[LONGEST_SORT_RECORD];
    Bytes text = record_text(coding, record, first, room);

    /* Plain text that is cut by its content is text, whatever form it had. */
    bool is_plain = sort_form(coding->forms, record.form)->known_end <= first &&
                    (record.form == TEXT_FORM || !looks_binary(coding->page, bytes_from(text, first)));

    for (const Cut *cut = cuts; cut; cut = cut->next) {
        long moved = (cut->absolute ? cut->absolute - 1 : (long)position) + cut->relative;
        size_t start = position = moved < (long)first ? first : (size_t)moved;
        Bytes value = cut_field(cut, text, &position);
        bool searches = cut->starts || cut->ends;

        if (searches && !is_plain && position > start)
            record_check(coding, record, start, position - start);
        searched = searches ? position : searched;
        if (cut->value)
            set_value(coding, cut, is_plain && searched > first ? text_record(text) : record,
                      value.length ? value.data - text.data : 0, value.length);
    }
}

static bool add_delimiter(SortCompiler *compiler, const SortNode *operand, Cut *cut)
{
    Delimiter **last = node_is(operand, STARTS) ? &cut->starts : &cut->ends;
    Delimiter *added = arena_allocate(compiler->arena, sizeof *added);

    while (*last)
        last = &(*last)->next;
    *last = added;
    *added = (Delimiter){bytes_of(" "), .is_run = node_is(operand->first, "BLANKS"),
                         .included = node_is(operand, "STARTAT ENDAT")};

    if (node_is(operand->first, "NONBLANK NUM " CHARACTER_CLASSES))
        added->members = compile_class(compiler, operand->first);
    return added->members || added->is_run ||
           (string_operand(compiler, operand, &added->text) &&
            (added->text.length || fail_expected(compiler, NULL, operand, "a character")));
}

static bool compile_cut(SortCompiler *compiler, const SortNode *node, Cut *cut, long *repeats)
{
    const SortNode *pair = node_find(node, "PAIR");
    long length = 0, back = 0;

    if (!check_operands(compiler, node, "FIXLEN ABSPOS ADDPOS SUBPOS PAIR REPEAT", STARTS " " ENDS) ||
        !check_exclusive(compiler, node, "ABSPOS ADDPOS SUBPOS") ||
        !word_operand(compiler, pair, "APOST QUOTE") ||
        !number_operand(compiler, node_find(node, "FIXLEN"), 1, LONGEST_RECORD, &length) ||
        !number_operand(compiler, node_find(node, "ABSPOS"), 1, LONGEST_RECORD, &cut->absolute) ||
        !number_operand(compiler, node_find(node, "ADDPOS"), 1, LONGEST_RECORD, &cut->relative) ||
        !number_operand(compiler, node_find(node, "SUBPOS"), 1, LONGEST_RECORD, &back) ||
        !number_operand(compiler, node_find(node, "REPEAT"), 2, PARSED_FIELDS, repeats))
        return false;

    cut->relative -= back;
    cut->field.length = length;
    cut->quote = !pair ? '\0' : node_is(pair->first, "APOST") ? '\'' : '"';
    for (const SortNode *operand = node->first; operand; operand = operand->next) {
        if (node_is(operand, STARTS " " ENDS) && !add_delimiter(compiler, operand, cut))
            return false;
    }
    return true;
}

static bool define_field(SortCompiler *compiler, const SortNode *node, long offset, Cut *cut)
{
    long number;

    if (bytes_are(node->word, "%"))
        return true;
    if (!bytes_start_with(node->word, "%") ||
        !bytes_to_number(bytes_from(node->word, 1), 10, PARSED_FIELDS - 1 - offset, &number))
        return fail_expected(compiler, node, node, "a parsed field from %0 to %999");
    if (compiler->parsed[number + offset].own)
        return fail_node(compiler->error, node, MSG_SORT_DUPLICATE, "parsed field %%%ld is defined twice",
                         number + offset);
    if (!cut->field.length)
        return fail_expected(compiler, NULL, node, "FIXLEN");

    char *blanks = memset(arena_allocate(compiler->arena, cut->field.length), ' ', cut->field.length);

    cut->field.own = cut->value = arena_allocate(compiler->arena, sizeof *cut->value);
    *cut->value = text_record((Bytes){blanks, cut->field.length});
    compiler->parsed[number + offset] = cut->field;
    return true;
}

const Cut *parse_compile(SortCompiler *compiler, const SortNode *operand)
{
    Cut *first = NULL, **last = &first;

    if (!operand->first)
        fail_expected(compiler, NULL, operand, "a list of fields");
    for (const SortNode *node = operand->first; node; node = node->next) {
        Cut model = {0};
        long repeats = 1;

        if (!compile_cut(compiler, node, &model, &repeats))
            return NULL;
        for (long i = 0; i < repeats; i++, last = &(*last)->next) {
            *last = memcpy(arena_allocate(compiler->arena, sizeof model), &model, sizeof model);
            if (!define_field(compiler, node, i, *last))
                return NULL;
        }
    }
    return first;
}
