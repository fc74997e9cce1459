#include "programs/dos/copy/files.h"

#include "base/messages/job_control.h"
#include "supervisor/machine.h"

/* The UPSI switches. */
enum {
    INPUT_UNLABELLED = 0x80,
    INPUT_USER_LABELS = 0x40,
    OUTPUT_UNLABELLED = 0x20,
    OUTPUT_USER_LABELS = 0x10,
    NO_LEADING_MARK = 0x08,
};

static const char input_unit[] = "SYS004", output_unit[] = "SYS005", punch_unit[] = "SYS006";

/* A unit that is down counts as unassigned. Requiring it, or opening its file, then reports that. */
static UnitState state_of(Step *step, const char *name)
{
    UnitState state = {0};
    Error reported_later;

    step->files->machine->unit(step->files, name, &state, &reported_later);
    return state;
}

static const char *unit_for_cards(Step *step)
{
    UnitState other = state_of(step, output_unit);
    bool instead = !step_has_file(step, punch_unit) && other.assigned && other.unit.class == UNIT_PUNCH;

    return instead ? output_unit : punch_unit;
}

/* A disk file's EXTENT may name another unit. */
static bool check_unit(Step *step, const char *name, UnitClass class, Error *error)
{
    UnitState state = state_of(step, name);
    Unit unit;

    return state.ignored || (class == UNIT_DISK && !state.assigned) ||
           step_require_unit(step, name, class, &unit, error);
}

static bool are_one_device(Step *step, const char *first, const char *second)
{
    UnitState one = state_of(step, first), other = state_of(step, second);
    return one.assigned && other.assigned && one.unit.address == other.unit.address;
}

bool copy_check_units(Step *step, const Plan *plan, Error *error)
{
    bool punching = plan->output.class == UNIT_PUNCH;
    unsigned user_labels = (plan->input.class == UNIT_TAPE ? INPUT_USER_LABELS : 0) |
                           (plan->output.class == UNIT_TAPE ? OUTPUT_USER_LABELS : 0);

    if (!check_unit(step, input_unit, plan->input.class, error) ||
        (!punching && !check_unit(step, output_unit, plan->output.class, error)) ||
        ((punching || plan->also_punches) && !check_unit(step, unit_for_cards(step), UNIT_PUNCH, error)))
        return false;

    if (step->job->upsi & user_labels)
        return fail(error, NULL, "UPSI switch %d asks for a user's label routine, which is not supported",
                    step->job->upsi & user_labels & INPUT_USER_LABELS ? 1 : 3);
    return plan->output.class != UNIT_TAPE || !are_one_device(step, input_unit, output_unit) ||
           fail(error, MSG_OPEN_INVALID_UNIT,
                "SYS004 and SYS005 are one tape, so the copy would erase its input");
}

bool copy_reads_system_input(Step *step, const Plan *plan)
{
    return plan->input.class == UNIT_READER && are_one_device(step, input_unit, "SYSIPT");
}

bool copy_takes_as_data(Step *step, const Plan *plan)
{
    UnitState input = state_of(step, input_unit);
    bool misassigned = !input.ignored && (!input.assigned || input.unit.class != UNIT_READER);

    return plan->input.class == UNIT_READER && (misassigned || copy_reads_system_input(step, plan));
}

bool copy_input_is_unlabelled_tape(const Step *step, const Plan *plan)
{
    return plan->input.class == UNIT_TAPE && step->job->upsi & INPUT_UNLABELLED;
}

static RecordFile *open_side(Step *step, const CopySide *side, FileRequest request, Error *error)
{
    unsigned unlabelled = request.mode == FILE_READ ? INPUT_UNLABELLED : OUTPUT_UNLABELLED;

    request.labels = step->job->upsi & unlabelled ? LABELS_NONE : LABELS_STANDARD;
    request.rewind = side->option == 'R' || side->option == 'U' ? REWIND_BOTH : REWIND_NEVER;
    request.leading_mark = !(step->job->upsi & NO_LEADING_MARK);

    RecordFile *file = step_open(step, &request, error);
    if (!file && side->class == UNIT_TAPE && text_equal(error->code, MSG_OPEN_NO_LABEL))
        error_hint(error, "give // TLBL %s, or // UPSI %s for a tape without labels", request.name,
                   request.mode == FILE_READ ? "1" : "XX1");
    return file;
}

RecordFile *copy_open_input(Step *step, const Plan *plan, Error *error)
{
    RecordFormat format = {.kind = plan->kind};

    if (plan->kind == RECORDS_FIXED)
        format.record_length = plan->input.record;
    if (plan->kind == RECORDS_UNDEFINED && plan->output.class != UNIT_PRINTER)
        format.kind = RECORDS_UNSTATED;
    return open_side(step, &plan->input, (FileRequest){.name = "UIN", .unit = input_unit, .format = format},
                     error);
}

static RecordFormat output_format(const Plan *plan, RecordFormat input)
{
    size_t block = plan->output.block;

    if (plan->output.class == UNIT_PRINTER)
        return (RecordFormat){.carriage = plan->spacing == 'A' ? CARRIAGE_MACHINE : CARRIAGE_ASA};
    if (plan->kind == RECORDS_FIXED)
        return (RecordFormat){
            .kind = RECORDS_FIXED, .record_length = plan->output.record, .block_size = block};
    if (plan->kind == RECORDS_UNDEFINED)
        return input.kind == RECORDS_UNDEFINED ? (RecordFormat){.kind = input.kind, .block_size = block}
                                               : input;

    /* A label or a VTOC may say that the records are unblocked or spanned, and a plain copy keeps that. */
    bool kept = !plan->reblocks && input.block_size;
    return (RecordFormat){.kind = RECORDS_VARIABLE,
                          .block_size = block              ? block
                                        : input.block_size ? input.block_size
                                                           : (size_t)plan->input.block,
                          .blocked = !kept || input.blocked,
                          .spanned = input.spanned,
                          .carriage = plan->selects ? CARRIAGE_NONE : input.carriage};
}

RecordFile *copy_open_punch(Step *step, Error *error)
{
    FileRequest request = {
        .name = "UOUT", .unit = unit_for_cards(step), .mode = FILE_WRITE, .format = CARD_FORMAT};
    return step_open(step, &request, error);
}

RecordFile *copy_open_output(Step *step, const Plan *plan, const RecordFile *input, Error *error)
{
    FileRequest request = {.name = "UOUT",
                           .unit = output_unit,
                           .mode = FILE_WRITE,
                           .format = output_format(plan, input->format)};

    return open_side(step, &plan->output, request, error);
}
