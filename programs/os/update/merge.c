#include "programs/os/update/merge.h"

#include <stdio.h>
#include <string.h>

#include "programs/records/cards.h"

enum { HIGHEST_NUMBER = 99999999 };

/* Blanks and missing digits on the left count as zeros. */
static Sequence make_sequence(const Merge *merge, Bytes text)
{
    Sequence sequence = {0};
    size_t width = merge->width;

    text = bytes_from(text, text.length > width ? text.length - width : 0);
    memset(sequence.text, '0', width);
    for (size_t i = 0; i < text.length; i++)
        sequence.text[width - text.length + i] = (char)(text.data[i] == ' ' ? '0' : text.data[i]);
    return sequence;
}

static Bytes sequence_field(const Merge *merge, const Card *card)
{
    return card_columns(card, merge->column, merge->column + merge->width - 1);
}

static Sequence sequence_of(const Merge *merge, const Card *card)
{
    return make_sequence(merge, sequence_field(merge, card));
}

static int compare(const Merge *merge, Sequence first, Sequence second)
{
    return code_page_compare(merge->utility->step->job->alphabet.page, bytes_of(first.text),
                             bytes_of(second.text));
}

/* Less than 0 if the next old card comes before this number. The end of the master comes after all. */
static int compare_held(const Merge *merge, Sequence sequence)
{
    return merge->holding ? compare(merge, sequence_of(merge, &merge->held), sequence) : 1;
}

static bool advance(Merge *merge, Error *error)
{
    ReadResult result =
        merge->old ? record_read_card(merge->old, &merge->utility->step->job->arena, &merge->held, error)
                   : READ_END;

    merge->holding = result == READ_OK;
    return result != READ_FAULT;
}

/* An insertion pushes the old cards after it along, until their own numbers are high enough. */
static bool takes_number(Merge *merge, const Card *card, bool is_old)
{
    UpdateNumbering *numbering = &merge->numbering;

    if (numbering->last.text[0] ? compare(merge, sequence_of(merge, card), numbering->last) > 0
                                : is_old && !numbering->everything &&
                                      compare(merge, sequence_of(merge, card), merge->written) > 0)
        *numbering = (UpdateNumbering){0};
    return numbering->increment;
}

/* A card on its way to the output, and where its columns come from. */
typedef struct {
    const Card *card;
    RecordFile *file;
    size_t old_columns; /* that the held card gives it */
    Bytes number;       /* empty if it keeps its own */
} OutputCard;

static bool write_rebuilt(Merge *merge, const OutputCard *output, Error *error)
{
    RecordBuilder builder = {0};
    RecordMap map = {0};
    MappedRecord source = card_mapped(output->file, output->card, &map);

    builder_start(&builder, source.page, CARD_COLUMNS, ' ');
    builder_move(&builder, 0, &source, 0, CARD_COLUMNS);
    if (output->old_columns) {
        source = card_mapped(merge->old, &merge->held, &map);
        builder_move(&builder, 0, &source, 0, output->old_columns);
    }
    builder_put_text(&builder, merge->column - 1, output->number);
    builder_blame(&builder, output->file);

    bool written = builder_write(&builder, merge->output, error);
    builder_free(&builder);
    list_free(&map);
    return written;
}

/* A form with no layout is as true of a card that has a new number. */
static bool keeps_form(const OutputCard *output)
{
    bool is_unchanged = !output->number.length && output->file->format.record_length == CARD_COLUMNS;
    return !output->old_columns && (is_unchanged || !record_form(output->file)->layout);
}

static bool put(Merge *merge, OutputCard output, bool is_old, const char *remark, Error *error)
{
    Card card = *output.card;
    char digits[32];

    memcpy(card.text, merge->held.text, output.old_columns);
    if (takes_number(merge, &card, is_old)) {
        if (snprintf(digits, sizeof digits, "%0*ld", merge->width, merge->numbering.next) > merge->width)
            return fail_at(error, &card, MSG_IEBUPDTE_SEQUENCE,
                           "the new number %s does not fit its %d columns", digits, merge->width);
        memcpy(card.text + merge->column - 1, digits, merge->width);
        merge->numbering.next += merge->numbering.increment;
        output.number = bytes_of(digits);
    }

    merge->written = sequence_of(merge, &card);
    if (merge->lists || (remark[0] && merge->old))
        utility_print(merge->utility, "%.*s  %s", SHOW(card_bytes(&card)), merge->old ? remark : "");
    if (!keeps_form(&output))
        return write_rebuilt(merge, &output, error);

    record_copy_form(merge->output, output.file);
    return record_write(merge->output, card_bytes(&card), error);
}

static bool copy_held(Merge *merge, Error *error)
{
    return put(merge, (OutputCard){&merge->held, .file = merge->old}, true, "", error) &&
           advance(merge, error);
}

static bool copy_up_to(Merge *merge, Sequence sequence, Error *error)
{
    while (compare_held(merge, sequence) < 0) {
        if (!copy_held(merge, error))
            return false;
    }
    return true;
}

static bool reach(Merge *merge, Sequence sequence, const Card *card, Error *error)
{
    if (merge->reached.text[0] && compare(merge, sequence, merge->reached) <= 0)
        return fail_at(error, card, MSG_IEBUPDTE_SEQUENCE, "number %s is out of order: it follows %s",
                       sequence.text, merge->reached.text);
    return copy_up_to(merge, sequence, error);
}

bool merge_start(Merge *merge, Error *error)
{
    return advance(merge, error);
}

bool merge_data(Merge *merge, const Card *card, Error *error)
{
    Bytes field = sequence_field(merge, card);
    Sequence sequence = make_sequence(merge, field);
    OutputCard output = {card, .file = merge->utility->step->standard[STANDARD_INPUT]};

    if (!merge->old || (merge->numbering.inserting && bytes_are_blank(field)))
        return put(merge, output, false, "INSERTED", error);
    if (bytes_are_blank(field))
        return fail_in(error, card, field, MSG_IEBUPDTE_SEQUENCE,
                       "the card needs a number, or a NUMBER with INSERT=YES before it");

    merge->numbering.inserting = false;
    if (!reach(merge, sequence, card, error))
        return false;

    merge->reached = sequence;
    if (compare_held(merge, sequence) != 0)
        return merge->in_place ? fail_in(error, card, field, MSG_IEBUPDTE_OPERATION,
                                         "an update in place cannot insert a card")
                               : put(merge, output, true, "INSERTED", error);

    output.old_columns = merge->first_changed - 1;
    return put(merge, output, true, "REPLACEMENT", error) && advance(merge, error);
}

static bool read_sequence(const Merge *merge, const Term *term, Sequence *sequence, Error *error)
{
    if (!term)
        return false;

    *sequence = make_sequence(merge, bytes_of(term->text));
    return (term->text[0] && strlen(term->text) <= SEQUENCE_DIGITS) ||
           fail_term(error, term, MSG_IEBUPDTE_STATEMENT, "a sequence number has 1 to %d characters",
                     SEQUENCE_DIGITS);
}

static bool read_range(Merge *merge, const UtilityStatement *statement, Sequence *first, Sequence *last,
                       Error *error)
{
    const Term *start = term_need(merge->utility, statement, "SEQ1", error),
               *end = term_find(statement, "SEQ2");

    if (!read_sequence(merge, start, first, error) || !read_sequence(merge, end ? end : start, last, error))
        return false;
    if (compare(merge, *first, *last) > 0)
        return fail_term(error, end, MSG_IEBUPDTE_STATEMENT, "SEQ2 is less than SEQ1");
    return true;
}

bool merge_delete(Merge *merge, const UtilityStatement *statement, Error *error)
{
    Sequence first, last;

    if (!merge->old || merge->in_place)
        return fail_term(error, &statement->operation, MSG_IEBUPDTE_OPERATION,
                         "DELETE needs a CHANGE that is not in place");

    merge->numbering.inserting = false;
    if (!read_range(merge, statement, &first, &last, error) ||
        !reach(merge, first, statement->operation.card, error))
        return false;
    if (compare_held(merge, last) > 0)
        return fail_term(error, statement->operands, MSG_IEBUPDTE_DELETE_RANGE,
                         "no card is numbered from %s to %s", first.text, last.text);

    while (compare_held(merge, last) <= 0) {
        utility_print(merge->utility, "%.*s  DELETED", SHOW(card_bytes(&merge->held)));
        if (!advance(merge, error))
            return false;
    }
    return true;
}

/* The card that an insertion follows may be the one that a data card has just replaced. */
static bool find_range(Merge *merge, const UtilityStatement *statement, UpdateNumbering *numbering,
                       Error *error)
{
    Sequence first, last;

    if (!read_range(merge, statement, &first, &last, error))
        return false;
    if (numbering->inserting && text_equal(first.text, merge->reached.text))
        return true;
    if (!reach(merge, first, statement->operation.card, error))
        return false;
    if (compare_held(merge, numbering->inserting ? first : last) > 0)
        return fail_term(error, term_find(statement, "SEQ1"), MSG_IEBUPDTE_NUMBER_RANGE,
                         "no card has that number");

    if (!numbering->inserting) {
        numbering->last = last;
        return true;
    }
    merge->reached = first;
    return copy_held(merge, error);
}

bool merge_number(Merge *merge, const UtilityStatement *statement, Error *error)
{
    const Utility *utility = merge->utility;
    const Term *insert = term_find(statement, "INSERT");
    UpdateNumbering numbering = {.inserting = insert && merge->old};

    if (!term_need(utility, statement, "NEW1", error) || !term_need(utility, statement, "INCR", error) ||
        !term_number(utility, term_find(statement, "NEW1"), 0, HIGHEST_NUMBER, &numbering.next, error) ||
        !term_number(utility, term_find(statement, "INCR"), 1, HIGHEST_NUMBER, &numbering.increment, error) ||
        !term_choice(utility, insert, "YES", error))
        return false;
    if (insert && merge->in_place)
        return fail_term(error, insert, MSG_IEBUPDTE_OPERATION, "an update in place cannot insert a card");

    numbering.everything = !merge->old || term_is(term_find(statement, "SEQ1"), "ALL");
    if (merge->old && (merge->numbering.everything || (numbering.everything && merge->output->count)))
        return fail_term(error, &statement->operation, MSG_IEBUPDTE_SEQUENCE,
                         "a NUMBER with SEQ1=ALL must come first, and be the only one");
    if (!numbering.everything && !find_range(merge, statement, &numbering, error))
        return false;

    merge->numbering = numbering;
    return true;
}

bool merge_finish(Merge *merge, Error *error)
{
    while (merge->holding) {
        if (!copy_held(merge, error))
            return false;
    }
    return true;
}
