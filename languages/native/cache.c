#include "languages/native/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <nettle/base16.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Digester digest_start(void)
{
    Digester digester;

    sha256_init(&digester);
    return digester;
}

void digest_add(Digester *digester, Bytes part)
{
    sha256_update(digester, sizeof part.length, (const uint8_t *)&part.length);
    if (part.length)
        sha256_update(digester, part.length, (const uint8_t *)part.data);
}

Digest digest_finish(Digester *digester)
{
    uint8_t binary[SHA256_DIGEST_SIZE];
    Digest digest = {0};

    sha256_digest(digester, sizeof binary, binary);
    base16_encode_update(digest.text, sizeof binary, binary);
    return digest;
}

static Digest check_of(Bytes messages, Bytes output)
{
    Digester digester = digest_start();

    digest_add(&digester, messages);
    digest_add(&digester, output);
    return digest_finish(&digester);
}

/* An entry is a check, the messages and the output, with zero bytes between them. */
bool cache_find(const Site *site, const Digest *key, Buffer *messages, Buffer *output)
{
    Error ignored; /* what cannot be read is compiled again */
    Buffer entry = {0};
    char *path = site_path(site, "cache", key->text, &ignored);
    bool found = path && file_read(path, &entry, &ignored);

    Bytes rest = buffer_bytes(&entry);
    Bytes check = bytes_split(&rest, '\0');
    Bytes kept_messages = bytes_split(&rest, '\0');
    Digest wanted = check_of(kept_messages, rest);

    found = found && bytes_are(check, wanted.text);
    if (found) {
        buffer_add(messages, kept_messages);
        buffer_add(output, rest);
        utimensat(AT_FDCWD, path, NULL, 0);
    }
    buffer_free(&entry);
    free(path);
    return found;
}

typedef struct {
    Digest name;
    long size;
    struct timespec used;
} Entry;

static int compare_use(const void *first, const void *second)
{
    struct timespec one = ((const Entry *)first)->used;
    struct timespec other = ((const Entry *)second)->used;

    if (one.tv_sec != other.tv_sec)
        return one.tv_sec < other.tv_sec ? -1 : 1;
    return (one.tv_nsec > other.tv_nsec) - (one.tv_nsec < other.tv_nsec);
}

static void trim_folder(DIR *folder, long most_bytes)
{
    LIST(Entry) entries = {0};
    long total = 0;

    for (const struct dirent *file = readdir(folder); file; file = readdir(folder)) {
        Entry entry;
        struct stat facts;

        if (strlen(file->d_name) != sizeof entry.name.text - 1 ||
            fstatat(dirfd(folder), file->d_name, &facts, 0))
            continue;
        entry = (Entry){.size = facts.st_size, .used = facts.st_mtim};
        SET_TEXT(entry.name.text, file->d_name);
        list_add(&entries, entry);
        total += entry.size;
    }

    if (entries.count && total > most_bytes)
        qsort(entries.items, entries.count, sizeof(Entry), compare_use);
    for (size_t i = 0; i < entries.count && total > most_bytes; i++) {
        unlinkat(dirfd(folder), entries.items[i].name.text, 0);
        total -= entries.items[i].size;
    }
    list_free(&entries);
}

static void trim(const Site *site)
{
    Error ignored; /* the next entry that is stored tries again */
    char *path = site_path(site, "cache", ".", &ignored);
    DIR *folder = path ? opendir(path) : NULL;

    if (folder) {
        trim_folder(folder, settings_limit(site->settings, "cache-bytes"));
        closedir(folder);
    }
    free(path);
}

void cache_store(const Site *site, const Digest *key, Bytes messages, Bytes output)
{
    Error ignored; /* the result is in hand, and only a later repeat is slower */
    Buffer entry = {0};
    char *path = site_path(site, "cache", key->text, &ignored);
    Bytes text = bytes_split(&messages, '\0');
    Digest check = check_of(text, output);

    buffer_format(&entry, "%s%c%.*s%c", check.text, '\0', SHOW(text), '\0');
    buffer_add(&entry, output);
    if (path && file_replace(path, buffer_bytes(&entry), SURVIVE_CRASH, &ignored))
        trim(site);
    buffer_free(&entry);
    free(path);
}
