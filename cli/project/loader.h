/* What the parts of project_load share. */
#pragma once

#include <jansson.h>
#include <nettle/sha2.h>

#include "cli/library/library.h"
#include "cli/project/project.h"

typedef struct {
    AdditionFilter filter;
    const Project *project;
    Invocation *invocation;
    Site *site;
    LoadScope scope;
    Arena arena;

    Invocation request; /* the element in hand, as the command line that would load it */
    json_t *declared;   /* its keys are the names met so far, as NAME(MEMBER) */
    long loaded, removed;
} Loader;

typedef struct {
    uint8_t bytes[SHA256_DIGEST_SIZE];
} LoadDigest;

typedef enum { NEVER_LOADED, CHANGED, UNCHANGED } Freshness;

/* The digest covers the request's options, its copybook, and the file, which may be NULL. */
bool loads_compare(Loader *loader, const char *name, const char *member, const char *path, LoadDigest *digest,
                   Freshness *freshness, Error *error);
bool loads_record(Loader *loader, const char *name, const char *member, const LoadDigest *digest,
                  Error *error);
/* Fails if the project has declared the name already. */
bool loads_declare(Loader *loader, const char *name, const char *member, Error *error);
/* Deletes the members that the project loaded once and no longer has. */
bool loads_prune(Loader *loader, Error *error);
