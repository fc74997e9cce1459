/* Where DOS and OS expect different things of a program. A program asks the one question that it has, and not
 * which system it runs under. Run times include this too, so it includes nothing of jobdeck. */
#pragma once

#include <stdbool.h>

typedef enum { EDITION_DOS, EDITION_OS } Edition;

typedef struct {
    /* IBM sold some programs as one product for each system, with its own statements, defaults and message
     * numbers: the sort, and the compilers with their run times. This says which of the two to be. */
    Edition edition;
    /* The job states each file's medium and format, which step_describe gives. If not, the program must. */
    bool describes_files;
    /* Files are found through logical units, such as SYS004, as well as by name. */
    bool has_logical_units;
    /* A library is known by the name that the job gives it, and holds members. If not, it is known by its
     * kind, and a source library has a sublibrary for each language. */
    bool names_libraries;
    /* A translator's and a run time's options are in the parameter, rather than in Step.options and UPSI. */
    bool options_in_parameter;
    /* A program's messages go to a file for them, such as SYSOUT, rather than to the standard printer. */
    bool has_message_files;
    /* Job control tests return codes. If not, a program whose work has failed must cancel the job. */
    bool tests_return_codes;
} Conventions;

extern const Conventions dos_conventions, os_conventions;
