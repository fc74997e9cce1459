/* What DOS's system programs see beyond files: units, the tapes and packs on them, and the label area. A unit
 * is named as a logical unit, "SYS004", or by its address, "280". */
#pragma once

#include "supervisor/step.h"

typedef struct {
    bool assigned; /* to a device; if not, only `ignored` counts */
    bool ignored;
    Unit unit;
} UnitState;

/* DOS job control implements this. */
typedef struct Machine {
    bool (*unit)(FileTable *table, const char *name, UnitState *state, Error *error);

    /* What a file's DLBL and EXTENT statements say of a new file, for disk_file_create or vtoc_enter. */
    bool (*new_disk_file)(FileTable *table, const FileRequest *request, DataSet *data_set, Error *error);
    /* The file id on the DLBL of this name, and whether the label gives tracks. The id is empty if there is
     * no such label. */
    bool (*disk_label)(FileTable *table, const char *name, char id[DATA_SET_NAME_LENGTH + 1],
                       bool *has_tracks, Error *error);
    Consent *(*consent)(FileTable *table);
    /* Adds lines that show every label in force, each ending in a newline. */
    bool (*list_labels)(FileTable *table, Buffer *lines, Error *error);
} Machine;

/* NULL, with an error, in an OS job. */
const Machine *step_machine(const Step *step, Error *error);

/* Fails, saying how to assign it, unless the unit is assigned to a device of this class. */
bool step_require_unit(Step *step, const char *name, UnitClass class, Unit *unit, Error *error);
/* The same for a tape drive, and returns its tape. */
Tape *step_tape(Step *step, const char *name, Error *error);
