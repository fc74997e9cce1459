/* The half of program.h that knows hidden fields again. */
#pragma once

#include "datasets/forms/program.h"

/* Remembers a record that a program has read, and the fields in it that the program takes for text. `passed`
 * is the form that it keeps if a program without a layout writes it, or NULL. If that form is all text, the
 * fields are instead the program's own, which have been left holding text. */
void hidden_remember(ProgramForms *program, Bytes record, const RecordMap *fields, const Form *passed);
/* The form of a record that has such fields beside those of the program's own map; NULL if it has none. */
const Form *hidden_recognise(ProgramForms *program, const Form *own, const MappedRecord *record);
void hidden_free(ProgramForms *program);
