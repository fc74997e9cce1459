#include "server/access/users.h"

#include <fcntl.h>
#include <nettle/base16.h>
#include <nettle/memops.h>
#include <nettle/pbkdf2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/names.h"

#define FOLDER "service"
#define SCHEME "pbkdf2-hmac-sha512"

enum { ROUNDS = 210000, SHORTEST_PASSWORD = 12 };

bool secret_make(char secret[SECRET_SIZE], Error *error)
{
    uint8_t random[SECRET_BYTES];
    if (getrandom(random, sizeof random, 0) != sizeof random)
        return fail_system(error, "cannot draw a secret");

    base16_encode_update(secret, sizeof random, random);
    secret[SECRET_SIZE - 1] = 0;
    return true;
}

static void hash_password(const User *user, const char *password, char hash[HASH_SIZE])
{
    uint8_t key[HASH_SIZE / 2];

    pbkdf2_hmac_sha512(strlen(password), (const uint8_t *)password, user->rounds, strlen(user->salt),
                       (const uint8_t *)user->salt, sizeof key, key);
    base16_encode_update(hash, sizeof key, key);
    hash[HASH_SIZE - 1] = 0;
}

bool user_has_password(const User *user, const char *password)
{
    char hash[HASH_SIZE];

    hash_password(user, password, hash);
    return memeql_sec(hash, user->hash, sizeof hash);
}

static char *users_path(const Site *site)
{
    return format_text("%s/" FOLDER "/users.json", site->directory);
}

json_t *users_load(const Site *site, Error *error)
{
    char *path = users_path(site);
    json_error_t fault;
    json_t *users = file_exists(path) ? json_load_file(path, 0, &fault) : json_object();

    if (!json_is_object(users)) {
        fail_site(error, "cannot read %s: %s", path, users ? "it holds no object" : fault.text);
        json_decref(users);
        users = NULL;
    }
    free(path);
    return users;
}

static bool take_name(const char *name, User *user)
{
    bool fits = bytes_to_text(bytes_of(name), user->name, sizeof user->name);

    text_to_upper(user->name);
    return fits && name_is_valid(bytes_of(user->name), sizeof user->name - 1);
}

static bool take_hash(json_t *entry, User *user, Error *error)
{
    const char *scheme, *salt, *hash;
    int rounds;

    if (json_unpack(entry, "{ss si ss ss}", "scheme", &scheme, "rounds", &rounds, "salt", &salt, "hash",
                    &hash) ||
        !text_equal(scheme, SCHEME) || rounds < 1)
        return fail_site(error, "the entry of %s in " FOLDER "/users.json is damaged", user->name);

    SET_TEXT(user->salt, salt);
    SET_TEXT(user->hash, hash);
    user->rounds = rounds;
    return true;
}

ReadResult user_find(const Site *site, const char *name, User *user, Error *error)
{
    json_t *users = users_load(site, error);
    if (!users)
        return READ_FAULT;

    *user = (User){.rounds = ROUNDS};
    json_t *entry = take_name(name, user) ? json_object_get(users, user->name) : NULL;
    ReadResult result = !entry ? READ_END : take_hash(entry, user, error) ? READ_OK : READ_FAULT;

    json_decref(users);
    return result;
}

static bool set_password(json_t *users, User *user, const char *password, Error *error)
{
    if (strlen(password) < SHORTEST_PASSWORD)
        return fail_input(error, NULL, "a password has at least %d characters", SHORTEST_PASSWORD);
    if (!secret_make(user->salt, error))
        return false;

    hash_password(user, password, user->hash);
    json_object_set_new(users, user->name,
                        json_pack("{ss si ss ss}", "scheme", SCHEME, "rounds", (int)user->rounds, "salt",
                                  user->salt, "hash", user->hash));
    return true;
}

static bool apply(json_t *users, UserChange change, const char *name, const char *password, Error *error)
{
    User user = {.rounds = ROUNDS};
    if (!take_name(name, &user))
        return fail_input(error, NULL,
                          "a user's name is 1 to %d letters, digits, $, # and @, and starts with no digit",
                          USER_NAME_LENGTH);

    bool exists = json_object_get(users, user.name);
    if (exists == (change == USER_ADD))
        return fail_input(error, NULL, exists ? "there is a user %s already" : "there is no user %s",
                          user.name);
    return change == USER_REMOVE ? json_object_del(users, user.name) == 0
                                 : set_password(users, &user, password, error);
}

static bool save(const Site *site, const json_t *users, Error *error)
{
    char *path = users_path(site);
    char *text = json_dumps(users, JSON_INDENT(2) | JSON_SORT_KEYS);
    if (!text)
        out_of_memory();

    bool saved = file_replace(path, bytes_of(text), SURVIVE_POWER_CUT, error);
    free(text);
    free(path);
    return saved;
}

/* Returns the descriptor that holds the lock, or -1. */
static int lock_private_folder(const Site *site, Error *error)
{
    char *path = site_path(site, FOLDER, ".", error);
    if (!path)
        return -1;

    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0 || fchmod(folder, S_IRWXU) < 0 || flock(folder, LOCK_EX) < 0) {
        fail_system(error, "cannot lock %s", path);
        if (folder >= 0)
            close(folder);
        folder = -1;
    }
    free(path);
    return folder;
}

bool user_change(const Site *site, UserChange change, const char *name, const char *password, Error *error)
{
    int folder = lock_private_folder(site, error);
    if (folder < 0)
        return false;

    json_t *users = users_load(site, error);
    bool changed = users && apply(users, change, name, password, error) && save(site, users, error);

    json_decref(users);
    close(folder);
    return changed;
}
