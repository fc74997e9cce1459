/* A project: a tree of files with a jobdeck.xml at its top, which declares the libraries, data and defaults
 * that its jobs need.
 *
 *     project_open(&project, project_find(&arena, deck), error) && project_load(&project, &load, error)
 *
 * The file may come from a stranger's repository. So it reads nothing outside its tree, and its host commands
 * run only if it is trusted. */
#pragma once

#include "base/diagnostics.h"
#include "base/site.h"

#define PROJECT_FILE "jobdeck.xml"

typedef struct {
    Settings *settings;    /* NULL if there is no project */
    const char *directory; /* as the user would write it */
    const char *root;      /* the same, absolute and with no links */
    Arena arena;
} Project;

/* The path of the nearest project file, from the deck's directory upwards and then from the working
 * directory; or NULL. The deck may be NULL. */
const char *project_find(Arena *arena, const char *deck);
/* A NULL path gives no project. Call project_close even if this fails. */
bool project_open(Project *project, const char *path, Error *error);
void project_close(Project *project);

typedef enum {
    LOAD_CHANGES, /* what is missing, or whose file has changed since it was loaded */
    LOAD_ALL,     /* whatever the site holds under those names */
    LOAD_OUTLINE, /* for checking decks: members and names, but no data, and no names are held */
} LoadScope;

typedef struct {
    Site *site;
    Diagnostics *diagnostics;
    LoadScope scope;
    bool refuses_commands; /* jobs are to run, and the user has not trusted the project */
    long loaded, removed;  /* what was done */
} ProjectLoad;

/* Brings the site up to date, and holds no name afterwards. It does nothing if there is no project. */
bool project_load(const Project *project, ProjectLoad *load, Error *error);

/* Fails unless the path, with its links followed, is a plain file or a directory in the project's tree. */
bool project_holds(const Project *project, const char *path, Error *error);
