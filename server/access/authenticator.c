#include "server/access/authenticator.h"

#include <nettle/hmac.h>
#include <nettle/memops.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "server/access/users.h"

#define COOKIE "LtpaToken2" /* the name that z/OSMF's clients know */

enum { MOST_CREDENTIALS = 1024, CREDENTIAL_SECONDS = 8 * 60 * 60 };

/* A secret that has been found good: a token, or a password, which then need not be hashed slowly again.
 * Its mark takes in the user's salt, so a new password ends every credential. */
typedef struct {
    uint8_t mark[SHA256_DIGEST_SIZE];
    double expires;
} Credential;

typedef enum { SECRET_PASSWORD, SECRET_TOKEN } SecretKind;

struct Authenticator {
    const Site *site;
    char key[SECRET_SIZE];
    pthread_mutex_t hashing; /* one slow hash at a time, which bounds both guessing and its cost to us */
    pthread_mutex_t lock;    /* of the next */
    Credential credentials[MOST_CREDENTIALS];
};

Authenticator *authenticator_open(const Site *site, Error *error)
{
    Authenticator *authenticator = allocate(sizeof *authenticator);

    authenticator->site = site;
    pthread_mutex_init(&authenticator->hashing, NULL);
    pthread_mutex_init(&authenticator->lock, NULL);
    if (secret_make(authenticator->key, error))
        return authenticator;

    authenticator_close(authenticator);
    return NULL;
}

void authenticator_close(Authenticator *authenticator)
{
    free(authenticator);
}

static Credential credential_for(const Authenticator *authenticator, const User *user, SecretKind kind,
                                 const char *secret)
{
    Credential credential = {.expires = stopwatch_seconds() + CREDENTIAL_SECONDS};
    char *text = format_text("%d %s %s %s", kind, user->name, user->salt, secret);
    struct hmac_sha256_ctx context;

    hmac_sha256_set_key(&context, sizeof authenticator->key, (const uint8_t *)authenticator->key);
    hmac_sha256_update(&context, strlen(text), (const uint8_t *)text);
    hmac_sha256_digest(&context, sizeof credential.mark, credential.mark);
    free(text);
    return credential;
}

static bool credential_is_good(Authenticator *authenticator, const Credential *credential)
{
    double now = stopwatch_seconds();
    bool good = false;

    pthread_mutex_lock(&authenticator->lock);
    for (const Credential *known = authenticator->credentials;
         known < authenticator->credentials + MOST_CREDENTIALS; known++)
        good |= known->expires > now && memeql_sec(known->mark, credential->mark, sizeof credential->mark);
    pthread_mutex_unlock(&authenticator->lock);
    return good;
}

/* It takes the place of the same credential, or else of the one that expires first. */
static void credential_store(Authenticator *authenticator, const Credential *credential)
{
    Credential *place = authenticator->credentials;

    pthread_mutex_lock(&authenticator->lock);
    for (Credential *known = authenticator->credentials;
         known < authenticator->credentials + MOST_CREDENTIALS; known++) {
        if (memeql_sec(known->mark, credential->mark, sizeof credential->mark)) {
            place = known;
            break;
        }
        if (known->expires < place->expires)
            place = known;
    }
    *place = *credential;
    pthread_mutex_unlock(&authenticator->lock);
}

static bool password_is_good(Authenticator *authenticator, const User *user, const char *password)
{
    Credential credential = credential_for(authenticator, user, SECRET_PASSWORD, password);
    if (credential_is_good(authenticator, &credential))
        return true;

    pthread_mutex_lock(&authenticator->hashing);
    bool good = credential_is_good(authenticator, &credential) || user_has_password(user, password);
    if (good)
        credential_store(authenticator, &credential);
    pthread_mutex_unlock(&authenticator->hashing);
    return good;
}

/* There is no WWW-Authenticate challenge: a browser would ask for the password itself, and then send it along
 * with any page's requests. */
static bool refuse(Request *request, const char *reason, Error *error)
{
    fail_input(error, NULL, "%s", reason);
    return request_refuse(request, MHD_HTTP_UNAUTHORIZED);
}

static bool admit_by_password(Request *request, User *user, Error *error)
{
    Authenticator *authenticator = request->exchange->authenticator;
    char *password = NULL;
    char *name = MHD_basic_auth_get_username_password(request->exchange->connection, &password);
    bool admitted = name ? user_find(authenticator->site, name, user, error) != READ_FAULT &&
                               (password_is_good(authenticator, user, password) ||
                                refuse(request, "the user or the password is wrong", error))
                         : refuse(request, "a user and a password are needed", error);

    MHD_free(name);
    MHD_free(password);
    return admitted;
}

/* A token is the user's name, a period, and a secret. */
static const char *token_of(const Request *request)
{
    return MHD_lookup_connection_value(request->exchange->connection, MHD_COOKIE_KIND, COOKIE);
}

static bool admit_by_token(Request *request, User *user, Credential *credential, Error *error)
{
    Authenticator *authenticator = request->exchange->authenticator;
    const char *token = token_of(request);

    if (user_find(authenticator->site, arena_copy(&request->arena, token, strcspn(token, ".")), user,
                  error) == READ_FAULT)
        return false;

    *credential = credential_for(authenticator, user, SECRET_TOKEN, token);
    return credential_is_good(authenticator, credential) || refuse(request, "the log-in has ended", error);
}

bool authenticate(Exchange *exchange, Error *error)
{
    Request *request = &exchange->request;
    bool by_token = token_of(request) && !request_header(request, "Authorization");
    User user;
    Credential credential;

    if (!(by_token ? admit_by_token(request, &user, &credential, error)
                   : admit_by_password(request, &user, error)))
        return false;

    request->user = arena_text(&request->arena, user.name);
    return true;
}

static void set_cookie(Request *request, const char *token, int seconds)
{
    response_add_header(request, "Set-Cookie",
                        arena_format(&request->arena,
                                     COOKIE "=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Strict%s", token,
                                     seconds, request->exchange->secure ? "; Secure" : ""));
}

/* It takes the password, so that a token cannot prolong itself. */
bool authenticator_log_in(Request *request, Error *error)
{
    Authenticator *authenticator = request->exchange->authenticator;
    char secret[SECRET_SIZE];
    User user;

    if (!admit_by_password(request, &user, error) || !secret_make(secret, error))
        return false;

    const char *token = arena_format(&request->arena, "%s.%s", user.name, secret);
    Credential credential = credential_for(authenticator, &user, SECRET_TOKEN, token);

    credential_store(authenticator, &credential);
    set_cookie(request, token, CREDENTIAL_SECONDS);
    return respond_json(request, MHD_HTTP_OK,
                        json_pack("{si si ss ss}", "returnCode", 0, "reasonCode", 0, "message", "Success.",
                                  "user", user.name));
}

bool authenticator_log_out(Request *request, Error *error)
{
    User user;
    Credential credential;

    if (!token_of(request))
        return fail_input(error, NULL, "there is no token to give up");
    if (!admit_by_token(request, &user, &credential, error))
        return false;

    credential.expires = 0;
    credential_store(request->exchange->authenticator, &credential);
    set_cookie(request, "", 0);
    return respond(request, MHD_HTTP_NO_CONTENT, NULL, bytes_of(""));
}
