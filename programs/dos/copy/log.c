/* The log with which a file-to-file utility starts. */
#include "programs/dos/copy/plan.h"

static const char *device_title(const CopySide *side)
{
    static const char *const titles[] = {[UNIT_READER] = "CARD",
                                         [UNIT_PUNCH] = "CARD",
                                         [UNIT_PRINTER] = "PRINT",
                                         [UNIT_TAPE] = "TAPE",
                                         [UNIT_DISK] = "DISK"};
    return titles[side->class];
}

static const char *option_title(const CopySide *side)
{
    switch (side->class) {
    case UNIT_PRINTER:
        return side->option == 'X' ? "PRINT HEXADECIMAL" : "PRINT CHARACTER";
    case UNIT_TAPE:
        return side->option == 'R' ? "REWIND" : side->option == 'U' ? "REWIND AND UNLOAD" : "NO REWIND";
    case UNIT_DISK:
        return side->option == 'Y' ? "WRITE CHECK" : "NO WRITE CHECK";
    default:
        return "CARD CODE";
    }
}

static const char *type_title(const Plan *plan)
{
    if (plan->output.class == UNIT_PRINTER)
        return plan->displays ? "DISPLAY" : plan->also_punches ? "LIST AND PUNCH" : "LIST";
    return plan->reblocks ? "REBLOCK" : "COPY";
}

void plan_print(Step *step, const Plan *plan)
{
    static const char *const kinds[] = {
        [RECORDS_FIXED] = "FIXED", [RECORDS_VARIABLE] = "VARIABLE", [RECORDS_UNDEFINED] = "UNDEFINED"};

    step_print(step, "%s TO %s UTILITY", device_title(&plan->input), device_title(&plan->output));
    if (plan->input.record)
        step_print(step, "INPUT RECORD LENGTH %04ld", plan->input.record);
    if (plan->output.record)
        step_print(step, "OUTPUT RECORD LENGTH  %04ld", plan->output.record);
    if (plan->input.block)
        step_print(step, "INPUT BLOCK LENGTH %05ld", plan->input.block);
    if (plan->output.block)
        step_print(step, "OUTPUT BLOCK LENGTH %05ld", plan->output.block);

    if (plan->input.class != UNIT_DISK)
        step_print(step, "INPUT OPTION %s", option_title(&plan->input));
    step_print(step, "OUTPUT OPTION %s", option_title(&plan->output));
    step_print(step, "RECORD FORMAT %s", kinds[plan->kind]);
    step_print(step, "TYPE %s%s", type_title(plan), plan->selects ? ", FIELD SELECT" : "");
    step_print(step, "STARTING RECORD NUMBER  %08ld", plan->first_record);
}
