/* The record of what projects have loaded into a site. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "admin/project/loader.h"
#include "admin/project/loads.sql.h"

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

static void hash_attribute(Hasher *hasher, const char *name, Bytes value)
{
    Buffer line = {0};

    buffer_format(&line, "%s=%.*s\n", name, SHOW(value));
    sha256_update(&hasher->context, line.length, (const uint8_t *)line.data);
    buffer_free(&line);
}

/* Sites keep these digests, and a change in how they are made would load every file again over what jobs have
 * written. The copybook counts by its content, since its path depends on the working directory. */
static bool take_digest(Loader *loader, const char *path, LoadDigest *digest, Error *error)
{
    static const char *const values[] = {"recfm",     "lrecl", "blksize",     "sublibrary", "encoding",
                                         "code-page", "tabs",  "layout-text", "bdw"};
    static const char *const flags[] = {"load", "binary", "ebcdic"};
    Hasher hasher = {.sink = {add_to_digest}};

    sha256_init(&hasher.context);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (setting_text(loader->setting, values[i]))
            hash_attribute(&hasher, values[i], bytes_of(setting_text(loader->setting, values[i])));
    }
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (flag_is_set(loader->setting, flags[i]))
            hash_attribute(&hasher, flags[i], bytes_of("yes"));
    }
    for (size_t i = 0; i < loader->options.rules.count; i++)
        hash_attribute(&hasher, "layout", bytes_of(loader->options.rules.items[i]));

    bool read = hash_file(&hasher, loader->options.copybook, error) && hash_file(&hasher, path, error);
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

    if (hash_table_find(&loader->declared, key))
        return fail_input(error, NULL, "the project declares %s twice", key);
    hash_table_set(&loader->declared, &loader->arena, key, loader);
    return true;
}

typedef struct {
    const char *library, *member;
} Leftover;

static bool remove_leftover(Loader *loader, Leftover leftover, Error *error)
{
    Library library;
    bool has_library = library_called(loader->site, leftover.library, &library, error);

    loader->load->removed++;
    if (has_library ? member_delete(loader->site, &library, leftover.member, error) == READ_FAULT
                    : error->kind == ERROR_SITE)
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
        if (!hash_table_find(&loader->declared, full_name(loader, row.library, row.member)))
            list_add(&leftovers, row);
    }

    bool done = query_finish(&query, error);
    for (size_t i = 0; done && i < leftovers.count; i++)
        done = remove_leftover(loader, leftovers.items[i], error);
    list_free(&leftovers);
    return done;
}
