#include "supervisor/machine.h"

#include "base/messages/job_control.h"

const Machine *step_machine(const Step *step, Error *error)
{
    if (!step->files->machine)
        fail(error, NULL, "%s is a DOS program, and cannot run in an OS job", step->program);
    return step->files->machine;
}

bool step_require_unit(Step *step, const char *name, UnitClass class, Unit *unit, Error *error)
{
    const Machine *machine = step_machine(step, error);
    UnitState state;

    if (!machine || !machine->unit(step->files, name, &state, error))
        return false;

    *unit = state.unit;
    if (state.assigned && unit->class == class)
        return true;

    if (state.assigned)
        fail(error, MSG_OPEN_INVALID_UNIT, "%s needs a %s on %s, and unit %03X is a %s", step->program,
             unit_class_name(class), name, unit->address, unit_class_name(unit->class));
    else
        fail(error, MSG_UNIT_NOT_ASSIGNED, "%s needs a %s on %s, which is not assigned", step->program,
             unit_class_name(class), name);
    return bytes_start_with(bytes_of(name), "SYS") &&
           error_hint(error, "the job needs // ASSGN %s,X'cuu'", name);
}

Tape *step_tape(Step *step, const char *name, Error *error)
{
    Unit unit;

    if (!step_require_unit(step, name, UNIT_TAPE, &unit, error))
        return NULL;
    return step->files->tape(step->files, name, NULL, error);
}
