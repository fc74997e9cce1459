/* Keeps a child process to its own files, with the kernel's Landlock, as the site's option `confinement`
 * asks.
 *
 * Prepare it in the parent and put it in a ProcessRequest. The process may then change its own directory,
 * read and run what its role needs of the system, and touch no other file. It can make no socket, and where
 * the kernel allows, it can signal only itself and its children. docs/confinement.md has the whole list. */
#pragma once

#include "base/settings.h"

typedef enum {
    CONFINE_PROGRAM, /* a deck's own code, which needs the system's libraries */
    CONFINE_TOOL,    /* a compiler or a linker, which also needs commands, headers and its own data */
} ConfinedRole;

typedef struct {
    ConfinedRole role;
    const char *tool;      /* the executable file of a CONFINE_TOOL, wherever it is */
    const char *directory; /* all in it is the process's own; may be NULL */
    const char *stores; /* a directory whose files it may read and write, but not make or remove; or NULL */
} ConfinedFiles;

/* {0} confines nothing. */
typedef struct {
    bool in_force;
    int rules;
} Confinement;

/* With the option at "auto", a kernel that lacks Landlock gives true, and a confinement that is not in force.
 */
bool confinement_prepare(Confinement *confinement, const Settings *settings, ConfinedFiles files,
                         Error *error);
/* For the child, between fork and exec, once it can gain no privileges. Sets errno on failure. */
bool confinement_enter(const Confinement *confinement);
void confinement_free(Confinement *confinement);
