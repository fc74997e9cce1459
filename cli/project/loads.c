/* The record of what projects have loaded into a site. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/project/loader.h"
#include "cli/project/loads.sql.h"

typedef struct {
    Sink sink;
    struct sha256_ctx context;
} Hasher;

static bool add_to_digest(Sink *sink, Bytes bytes, Error *error)
{
    (void)error;
    sha256_update(&((Hasher *)sink)->context, bytes.length, (const uint8_t *)bytes.data);
    return true;
}

static bool hash_file(Hasher *hasher, const char *path, Error *error)
{
    if (!path)
        return true;

    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool read = descriptor >= 0 ? file_send(descriptor, path, &hasher->sink, error)
                                : fail_system(error, "cannot read %s", path);
    if (descriptor >= 0)
        close(descriptor);
    if (!read)
        error->kind = ERROR_INPUT;
    return read;
}

static bool take_digest(Loader *loader, const char *path, LoadDigest *digest, Error *error)
{
    const Invocation *request = &loader->request;
    Hasher hasher = {.sink = {add_to_digest}};

    sha256_init(&hasher.context);
    for (size_t i = 0; i < request->options.count; i++) {
        GivenOption option = request->options.items[i];

        /* A copybook's path depends on the working directory. */
        if (!text_equal(option.name, "copybook"))
            add_to_digest(&hasher.sink,
                          bytes_of(arena_format(&loader->arena, "%s=%s\n", option.name, option.value)),
                          error);
    }

    bool read =
        hash_file(&hasher, option_value(request, "copybook"), error) && hash_file(&hasher, path, error);
    sha256_digest(&hasher.context, sizeof digest->bytes, digest->bytes);
    return read;
}

static Bytes digest_bytes(const LoadDigest *digest)
{
    return (Bytes){(const char *)digest->bytes, sizeof digest->bytes};
}

bool loads_compare(Loader *loader, const char *name, const char *member, const char *path, LoadDigest *digest,
                   Freshness *freshness, Error *error)
{
    *digest = (LoadDigest){0};
    *freshness = NEVER_LOADED;
    if (loader->site->scratch)
        return true;
    if (!take_digest(loader, path, digest, error))
        return false;

    Query query = database_query(loader->site->database, SQL_FIND_LOAD, TEXT(name), TEXT(member));
    if (query_row(&query))
        *freshness = bytes_equal(query_blob(&query, 0), digest_bytes(digest)) ? UNCHANGED : CHANGED;
    return query_finish(&query, error);
}

bool loads_record(Loader *loader, const char *name, const char *member, const LoadDigest *digest,
                  Error *error)
{
    return database_run(loader->site->database, error, SQL_RECORD_LOAD, TEXT(name), TEXT(member),
                        TEXT(loader->project->root), BLOB(digest_bytes(digest)));
}

static const char *full_name(Loader *loader, const char *name, const char *member)
{
    return arena_format(&loader->arena, member[0] ? "%s(%s)" : "%s", name, member);
}

bool loads_declare(Loader *loader, const char *name, const char *member, Error *error)
{
    const char *key = full_name(loader, name, member);

    if (json_object_get(loader->declared, key))
        return fail_input(error, NULL, "the project declares %s twice", key);
    json_object_set_new_nocheck(loader->declared, key, json_true());
    return true;
}

typedef struct {
    const char *library, *member;
} Leftover;

static bool remove_leftover(Loader *loader, Leftover leftover, Error *error)
{
    Library library;
    Error gone;

    loader->removed++;
    if (library_from_argument(loader->invocation, SITE_CREATE, leftover.library, &library, &gone) &&
        member_delete(loader->site, &library, leftover.member, error) == READ_FAULT)
        return false;
    return database_run(loader->site->database, error, SQL_FORGET_LOAD, TEXT(leftover.library),
                        TEXT(leftover.member));
}

bool loads_prune(Loader *loader, Error *error)
{
    Query query =
        database_query(loader->site->database, SQL_LIST_LOADED_MEMBERS, TEXT(loader->project->root));
    LIST(Leftover) leftovers = {0};

    while (query_row(&query)) {
        Leftover row = {arena_text(&loader->arena, query_text(&query, 0)),
                        arena_text(&loader->arena, query_text(&query, 1))};
        if (!json_object_get(loader->declared, full_name(loader, row.library, row.member)))
            list_add(&leftovers, row);
    }

    bool done = query_finish(&query, error);
    for (size_t i = 0; done && i < leftovers.count; i++)
        done = remove_leftover(loader, leftovers.items[i], error);
    list_free(&leftovers);
    return done;
}
