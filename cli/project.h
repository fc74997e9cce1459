/* The project of a command that runs or checks decks. */
#pragma once

#include "admin/project/project.h"
#include "base/command.h"

/* clang-format off */
#define PROJECT_OPTIONS                                                                                      \
    {"project", "FILE", "the project file; else the nearest " PROJECT_FILE},                                 \
    {"no-project", NULL, "use no project file"}

#define TRUST_OPTION {"trust", NULL, "let the project file map programs to host commands"}

/* clang-format on */

/* Finds it as the options and the first argument say. Its defaults become options of the invocation, unless
 * the user gave them. Call project_close even if this fails. */
bool open_project(Invocation *invocation, Project *project, Error *error);
/* Into the invocation's site, which must be open. */
bool load_project(Invocation *invocation, const Project *project, LoadScope scope, Error *error);
