/* The tables of supervisor/system_tables.h. docs/services.md says how to add to them. */
#pragma once

#include "supervisor/lua/run_time.h"
#include "supervisor/phase.h"
#include "supervisor/services/service.h"

extern const StepService step_services[];
extern const PhaseKind phase_kinds[MODULE_KINDS];
extern const LuaRunTime lua_run_times[];
