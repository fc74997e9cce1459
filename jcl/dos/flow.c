#include "jcl/dos/flow.h"

#include "jcl/flow.h"
#include "programs/table.h"

static void add_file(const JobControl *control, FlowFile file)
{
    flow_add_file(control->partition.batch->flows, control->partition.job.alphabet.page, file);
}

/* Only the program knows which way a file goes, but IBM's programs have fixed names for theirs. */
static FlowUse use_of(const char *name)
{
    if (text_equal(name, "UOUT") || text_equal(name, "SORTOUT"))
        return FLOW_WRITE;
    return text_equal(name, "UIN") || bytes_start_with(bytes_of(name), "SORTIN") ? FLOW_READ : FLOW_UNTOLD;
}

/* Labels stay in force for later steps, but are most likely meant for the one that they come before. */
static bool trace_labels(const JobControl *control)
{
    const LabelList *labels = &control->partition.labels.pools[POOL_USER];
    bool any_tape = false;

    for (size_t i = 0; !control->partition.labels.user_labels_used && i < labels->count; i++) {
        const Label *label = &labels->items[i];
        const char *id = label->on_tape ? label->tape.id : label->id;

        any_tape |= label->on_tape;
        add_file(control, (FlowFile){id[0] ? id : label->name, label->name, label->on_tape ? "tape" : "disk",
                                     use_of(label->name)});
    }
    return any_tape;
}

static void trace_tape_drives(JobControl *control)
{
    for (LogicalUnit unit = 0; unit < LOGICAL_UNITS; unit++) {
        const Device *device = units_current(&control->partition.units, unit).device;
        FlowUse use = unit <= SYSIPT ? FLOW_READ : unit <= SYSLST ? FLOW_WRITE : FLOW_UNTOLD;
        char name[UNIT_NAME_SIZE];

        if (device && device_class(device) == UNIT_TAPE &&
            units_are_temporary(&control->partition.units, unit))
            add_file(control, (FlowFile){arena_format(&control->partition.job.arena, "drive %03X",
                                                      device_address(device)),
                                         logical_unit_name(unit, name), "tape", use});
    }
}

static void trace_linkage(const JobControl *control, const Step *step, bool runs_linked_phase)
{
    const Program *built_in = program_find(step->program);
    bool catalogs = step->options & OPTION_CATAL;
    FlowFile modules = {"link file", "SYSLNK", "temporary", FLOW_READ};
    FlowFile phase = {"phase", catalogs ? "core library" : "for this job", catalogs ? "disk" : "temporary",
                      FLOW_READ};

    if (runs_linked_phase) {
        add_file(control, phase);
    } else if (text_equal(step->program, "LNKEDT")) {
        phase.use = FLOW_WRITE;
        add_file(control, modules);
        add_file(control, phase);
    } else if (built_in && built_in->translator && step->options & OPTION_LINK) {
        modules.use = FLOW_WRITE;
        add_file(control, modules);
    }
}

void trace_step(JobControl *control, const Step *step, bool runs_linked_phase)
{
    if (!control->partition.batch->flows)
        return;

    flow_add_step(control->partition.batch->flows, control->partition.job.alphabet.page, step->name,
                  step->program, NULL);
    trace_linkage(control, step, runs_linked_phase);

    /* A label does not name its drive, so with both, one tape would be drawn twice. */
    if (!trace_labels(control))
        trace_tape_drives(control);
}
