/* Edits IBM's FORTRAN into what means the same to gfortran and our run time. */
#pragma once

#include "languages/fortran/source.h"

typedef enum { LEVEL_UNSTATED, LEVEL_66, LEVEL_77 } LanguageLevel;

typedef struct {
    const char *main_name;
    LanguageLevel level;
    bool os_units; /* 5 reads, 6 prints and 7 punches under DOS too */
} FortranOptions;

/* Rewrites single statements, and reports those that cannot be carried out. */
void dialect_edit_statements(Translation *translation, FortranSource *source, const FortranOptions *options);
/* Adds declarations to each program unit. */
void dialect_declare(FortranSource *source, const FortranOptions *options);
