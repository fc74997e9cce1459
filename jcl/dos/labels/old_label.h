/* The label statements of the first DOS/360: VOL, then DLAB and XTENT, or TPLAB. */
#pragma once

#include "jcl/dos/labels/label.h"

/* DLAB and TPLAB complete the label that VOL began. */
bool parse_old_disk_label(const DosStatement *statement, Date today, Label *label, Error *error);
bool parse_old_tape_label(const DosStatement *statement, Date today, Label *label, Error *error);
bool parse_old_extent(const DosStatement *statement, LabelExtent *given, Error *error);
