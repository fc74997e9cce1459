#include "programs/dos/copy/plan.h"

#include <string.h>

enum {
    DEFAULT_LINE = 120,
    HEADING_COLUMN = 7,
    HEADING_PART = CARD_COLUMNS - HEADING_COLUMN + 1,
    LONGEST_SEQUENCE = 10,
    HIGHEST_RECORD_NUMBER = 99999999,
};

/* What the second half of "// UTD", and the operands I and O, may be for each device. The first option is the
 * default. */
static const struct {
    char initial;
    const char *options;
} devices[] = {
    [UNIT_READER] = {'C', "1"},  [UNIT_PUNCH] = {'C', "1"}, [UNIT_PRINTER] = {'P', "CX"},
    [UNIT_TAPE] = {'T', "URNM"}, [UNIT_DISK] = {'D', "YN"},
};

typedef struct {
    Plan *plan;
    UtilityControl control;
    Bytes type, format, input, output, output_option; /* operands, as they were given */
} Parser;

static bool refuse(const Parser *parser, Bytes operand, const char *text, Error *error)
{
    return fail_in(error, parser->control.card, operand.length ? operand : parser->control.operation, NULL,
                   "%s", text);
}

static UnitClass class_named(const char *letters, bool input)
{
    if (letters[0] == 'C')
        return input ? UNIT_READER : UNIT_PUNCH;
    return letters[0] == 'T' ? UNIT_TAPE : letters[0] == 'D' ? UNIT_DISK : UNIT_PRINTER;
}

static bool is_card(const CopySide *side)
{
    return side->class == UNIT_READER || side->class == UNIT_PUNCH;
}

static Plan default_plan(const char *program)
{
    Plan plan = {.input.class = class_named(program, true),
                 .output.class = class_named(program + 2, false),
                 .also_punches = text_equal(program, "CDPP"),
                 .page_numbers = true,
                 .first_record = 1};

    plan.input.option = devices[plan.input.class].options[0];
    plan.kind = is_card(&plan.input) || is_card(&plan.output) ? RECORDS_FIXED : RECORDS_UNDEFINED;
    plan.displays = plan.output.class == UNIT_PRINTER && !is_card(&plan.input);
    plan.spacing = plan.also_punches ? '2' : '1';
    return plan;
}

static bool parse_type(Parser *parser, Bytes operand, Error *error)
{
    Plan *plan = parser->plan;
    Bytes type = bytes_from(operand, 1);
    bool lists_cards = plan->output.class == UNIT_PRINTER && is_card(&plan->input);

    if (plan->output.class == UNIT_PRINTER && !bytes_among(type, lists_cards ? "D L LF B BF C F" : "D L LF"))
        return refuse(parser, operand, "the type is TD to display, TL to list, or TLF to list fields", error);
    if (plan->output.class != UNIT_PRINTER && !bytes_among(type, "C F R RF"))
        return refuse(parser, operand, "the type is TC to copy, TR to reblock, TF to select fields, or TRF",
                      error);

    parser->type = operand;
    plan->selects = type.data[type.length - 1] == 'F';
    plan->reblocks = type.data[0] == 'R';
    plan->displays = type.data[0] == 'D';
    plan->also_punches = type.data[0] == 'B';
    if (lists_cards && bytes_among(type, "C F"))
        plan->output.class = UNIT_PUNCH;
    return true;
}

static bool parse_format(Parser *parser, Bytes operand, Error *error)
{
    if (!bytes_among(operand, "FF FV FU"))
        return refuse(parser, operand,
                      "the format is FF for fixed records, FV for variable or FU for undefined", error);

    parser->format = operand;
    parser->plan->kind = operand.data[1] == 'F'   ? RECORDS_FIXED
                         : operand.data[1] == 'V' ? RECORDS_VARIABLE
                                                  : RECORDS_UNDEFINED;
    return true;
}

/* (record,block), (block) or (K=0,D=length) */
static bool parse_lengths(const Parser *parser, Bytes inside, CopySide *side, Error *error)
{
    const UtilityControl *control = &parser->control;
    long key = 0;

    if (bytes_start_with(inside, "K=")) {
        bool valid = control_key_and_data(control, inside, &key, &side->block, error);

        side->record = side->block;
        return valid && (!key || refuse(parser, inside, "records with keys are not supported", error));
    }

    bool both = memchr(inside.data, ',', inside.length);
    return (!both || control_number(control, bytes_split(&inside, ','), "a record's length", 1,
                                    LONGEST_RECORD, &side->record, error)) &&
           control_number(control, inside, "a block's length", 1, LONGEST_RECORD, &side->block, error);
}

static bool parse_option(const Parser *parser, Bytes operand, CopySide *side, Error *error)
{
    const char *options = devices[side->class].options;

    if (operand.length == 2 && is_card(side) && operand.data[1] == '2')
        return refuse(parser, operand, "column-binary cards are not supported", error);
    if (operand.length != 2 || !operand.data[1] || !strchr(options, operand.data[1]))
        return fail_in(error, parser->control.card, operand, NULL, "for a %s, %c is followed by one of %s",
                       unit_class_name(side->class), operand.data[0], options);

    side->option = operand.data[1];
    return true;
}

static bool parse_sequence(const Parser *parser, Bytes inside, Error *error)
{
    Plan *plan = parser->plan;

    if (!is_card(&plan->input) && !is_card(&plan->output))
        return refuse(parser, inside, "only cards have sequence numbers", error);
    return control_number(&parser->control, bytes_split(&inside, ','), "the first column", 1, CARD_COLUMNS,
                          &plan->sequence_column, error) &&
           control_number(&parser->control, inside, "the sequence field's length", 1, LONGEST_SEQUENCE,
                          &plan->sequence_length, error) &&
           (plan->sequence_column + plan->sequence_length - 1 <= CARD_COLUMNS ||
            refuse(parser, inside, "the sequence field runs past column 80", error));
}

static bool parse_printer_option(const Parser *parser, Bytes operand, Error *error)
{
    if (bytes_among(operand, "SB SC"))
        return refuse(parser, operand,
                      "forms control is supported for SA, machine codes, and SD, ASA characters", error);

    if (bytes_among(operand, "S1 S2 S3 SA SD"))
        parser->plan->spacing = operand.data[1];
    else if (bytes_among(operand, "PY PN"))
        parser->plan->page_numbers = operand.data[1] == 'Y';
    else
        return fail_in(error, parser->control.card, operand.length ? operand : parser->control.operands, NULL,
                       "unknown operand %.*s", SHOW(operand));
    return true;
}

static bool parse_operand(Parser *parser, Bytes operand, Error *error)
{
    Plan *plan = parser->plan;
    Bytes inside;

    if (control_list(operand, "A", &parser->input))
        return parse_lengths(parser, parser->input, &plan->input, error);
    if (control_list(operand, "B", &parser->output))
        return parse_lengths(parser, parser->output, &plan->output, error);
    if (control_list(operand, "E", &inside))
        return control_device_type(&parser->control, inside, error);
    if (control_list(operand, "Q", &inside))
        return parse_sequence(parser, inside, error);

    switch (operand.length ? operand.data[0] : ' ') {
    case 'T':
        return parse_type(parser, operand, error);
    case 'F':
        return parse_format(parser, operand, error);
    case 'I':
        return parse_option(parser, operand, &plan->input, error);
    case 'O':
        parser->output_option = operand; /* the type may yet change the device */
        return true;
    case 'R':
        return control_number(&parser->control, bytes_from(operand, 1), "the first record", 1,
                              HIGHEST_RECORD_NUMBER, &plan->first_record, error);
    default:
        return parse_printer_option(parser, operand, error);
    }
}

static bool parse_modifier(Parser *parser, const char *program, Error *error)
{
    Plan *plan = parser->plan;
    const char name[] = {'U', devices[plan->input.class].initial, devices[plan->output.class].initial, '\0'};

    if (!bytes_are(parser->control.operation, "U") && !bytes_are(parser->control.operation, name))
        return fail_in(error, parser->control.card, parser->control.operation, NULL, "%s's card is // %s",
                       program, name);

    for (Bytes rest = parser->control.operands; rest.length;) {
        if (!parse_operand(parser, bytes_split_list(&rest, ','), error))
            return false;
    }
    if (plan->also_punches && bytes_are(parser->output_option, "O1"))
        return true;
    return !parser->output_option.length || parse_option(parser, parser->output_option, &plan->output, error);
}

static bool settle_fixed(const Parser *parser, CopySide *side, Bytes operand, long fallback, Error *error)
{
    if (!side->block)
        side->block = fallback;
    if (!side->record)
        side->record = side->block;

    if (!side->record)
        return refuse(parser, parser->format, "fixed records need A=(record,block)", error);
    if (is_card(side) && (side->block != side->record || side->record > CARD_COLUMNS))
        return refuse(parser, operand, "a card is one record of at most 80 columns", error);
    return side->block % side->record == 0 ||
           refuse(parser, operand, "the block is not a whole number of records", error);
}

static bool settle_lengths(const Parser *parser, Error *error)
{
    Plan *plan = parser->plan;
    CopySide *input = &plan->input, *output = &plan->output;
    bool cards = is_card(input) || is_card(output);

    if (plan->kind != RECORDS_FIXED)
        return !cards || refuse(parser, parser->format, "cards are fixed records, FF", error);
    if (!settle_fixed(parser, input, parser->input, cards ? CARD_COLUMNS : 0, error))
        return false;
    if (output->class == UNIT_PRINTER)
        return true;

    if (!output->block && !is_card(output))
        *output = (CopySide){output->class, input->record, input->block, output->option};
    if (!settle_fixed(parser, output, parser->output, CARD_COLUMNS, error))
        return false;
    if (plan->selects || input->record == output->record)
        return true;

    refuse(parser, parser->output, "the records of A and B differ in length", error);
    return error_hint(error, "TF or TRF, with // FS cards, makes records of another length");
}

static bool settle_printer(const Parser *parser, Error *error)
{
    Plan *plan = parser->plan;
    CopySide *printer = &plan->output;

    if (!printer->block || plan->also_punches)
        printer->block = DEFAULT_LINE;
    printer->record = printer->block;

    if (printer->block != DEFAULT_LINE && printer->block != 132 && printer->block != WIDEST_LINE)
        return refuse(parser, parser->output, "a print line is B=(120), B=(132) or B=(144)", error);
    return plan->spacing < 'A' || (!plan->displays && !plan->selects && printer->option != 'X') ||
           refuse(parser, parser->type, "forms control needs a plain list, TL", error);
}

static bool settle(const Parser *parser, Error *error)
{
    Plan *plan = parser->plan;
    bool printing = plan->output.class == UNIT_PRINTER, variable = plan->kind == RECORDS_VARIABLE;

    if (!plan->output.option)
        plan->output.option = devices[plan->output.class].options[plan->displays];
    if (!settle_lengths(parser, error) || (printing && !settle_printer(parser, error)))
        return false;

    if (plan->kind == RECORDS_UNDEFINED && (plan->selects || plan->reblocks))
        return refuse(parser, parser->type, "undefined records can only be copied; give FF or FV", error);
    if (variable && plan->selects &&
        (plan->input.record < DESCRIPTOR_LENGTH || plan->output.record < DESCRIPTOR_LENGTH))
        return refuse(parser, parser->type, "to select fields, give A and B as (fixed part,longest block)",
                      error);

    plan->selection =
        (FieldSelection){.input_length = plan->input.record,
                         .output_length = plan->also_punches ? CARD_COLUMNS : plan->output.record,
                         .first_output = variable && !printing ? DESCRIPTOR_LENGTH : 0,
                         .variable = variable,
                         .printing = printing};
    return true;
}

static bool add_heading(Plan *plan, const UtilityControl *control, Error *error)
{
    size_t start = bytes_are(control->operation, "H2") ? HEADING_PART : 0;

    if (plan->output.class != UNIT_PRINTER)
        return fail_in(error, control->card, control->operation, NULL, "only a listing has a heading");

    if (!plan->heading[0])
        memset(plan->heading, ' ', WIDEST_LINE);
    bytes_to_field(card_columns(control->card, HEADING_COLUMN, CARD_COLUMNS), plan->heading + start,
                   start ? WIDEST_LINE - start : HEADING_PART);
    return true;
}

static bool add_card(Plan *plan, const UtilityControl *control, Error *error)
{
    if (bytes_among(control->operation, "H1 H2"))
        return add_heading(plan, control, error);
    if (bytes_start_with(control->operation, "U"))
        return fail_in(error, control->card, control->operation, NULL,
                       "there is one modifier card, and it comes first");
    if (!bytes_are(control->operation, "FS"))
        return true;

    if (plan->selects)
        return selection_add_card(&plan->selection, control, error);
    return fail_in(error, control->card, control->operation, NULL,
                   "fields are selected only under TF, TRF and TLF");
}

bool plan_make(const char *program, const Cards *cards, Plan *plan, Error *error)
{
    Parser parser = {.plan = plan};

    *plan = default_plan(program);
    if (cards->count)
        parser.control = control_of_card(&cards->items[0]);

    /* The defaults agree with each other, so only a modifier card can be refused. */
    bool modified = cards->count && bytes_start_with(parser.control.operation, "U");
    if (!control_is_ended(cards, error) || (modified && !parse_modifier(&parser, program, error)) ||
        !settle(&parser, error))
        return false;

    for (size_t i = modified; i < cards->count; i++) {
        UtilityControl control = control_of_card(&cards->items[i]);

        if (!add_card(plan, &control, error))
            return false;
    }
    return !plan->selects || plan->selection.fields.count || plan->selection.copies_variable_part ||
           refuse(&parser, parser.type, "this type needs // FS cards", error);
}

void plan_free(Plan *plan)
{
    list_free(&plan->selection.fields);
}
