/* What the parts of project_load share. */
#pragma once

#include <nettle/sha2.h>

#include "admin/project/project.h"
#include "admin/transfer/members.h"

typedef struct {
    AdditionFilter filter;
    const Project *project;
    ProjectLoad *load;
    Site *site;
    Arena arena;
    HashTable declared; /* the names met so far, as NAME(MEMBER) */

    /* The element in hand. */
    const Setting *setting;
    TransferOptions options;
    TextList paths;
} Loader;

static inline bool flag_is_set(const Setting *setting, const char *name)
{
    const char *value = setting_text(setting, name);
    return value && bytes_among(bytes_of(value), "yes true");
}

typedef struct {
    uint8_t bytes[SHA256_DIGEST_SIZE];
} LoadDigest;

typedef enum { NEVER_LOADED, CHANGED, UNCHANGED } Freshness;

/* The digest covers the element's attributes, its copybook, and the file. */
bool loads_compare(Loader *loader, const char *name, const char *member, const char *path, LoadDigest *digest,
                   Freshness *freshness, Error *error);
bool loads_record(Loader *loader, const char *name, const char *member, const LoadDigest *digest,
                  Error *error);
/* Fails if the project has declared the name already. */
bool loads_declare(Loader *loader, const char *name, const char *member, Error *error);
/* Deletes the members that the project loaded once and no longer has. */
bool loads_prune(Loader *loader, Error *error);
