/* Opening, copying and closing a database. */
#include "base/database/connection.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/database/database.sql.h"
#include "base/upkeep.h"

#define IN_MEMORY ":memory:"
#define TEMPORARY ""

enum { PATIENCE_MILLISECONDS = 120 * 1000, RETRY_MILLISECONDS = 5 };

enum { LONGEST_LOG_LEFT = 640 << 10 };

void database_require_memory(const Database *database)
{
    if (sqlite3_errcode(database->connection) == SQLITE_NOMEM)
        out_of_memory();
}

/* When SQLite cannot create a file it tries to read one, so errno no longer has the cause. */
bool fail_database(const Database *database, Error *error)
{
    int code = sqlite3_errcode(database->connection), cause = sqlite3_system_errno(database->connection);

    database_require_memory(database);
    fail_site(error, "the site database %s failed: %s", database->path, sqlite3_errmsg(database->connection));
    if (code == SQLITE_IOERR && cause)
        return fail_site(error, "%s: %s", error->text, strerror(cause));
    if (code == SQLITE_READONLY)
        return error_hint(error, "this account can only read the site");
    return code == SQLITE_CANTOPEN &&
           error_hint(error, "its disk may be full, or its directory not writable");
}

bool database_run_script(Database *database, const char *sql, Error *error)
{
    return sqlite3_exec(database->connection, sql, NULL, NULL, NULL) == SQLITE_OK ||
           fail_database(database, error);
}

/* SQLite does not wait for the lock that this needs. */
static bool use_write_ahead_log(Database *database, Error *error)
{
    for (int waited = 0; waited < PATIENCE_MILLISECONDS; waited += sqlite3_sleep(RETRY_MILLISECONDS)) {
        int status = sqlite3_exec(database->connection, SQL_USE_WRITE_AHEAD_LOG, NULL, NULL, NULL);
        if (status != SQLITE_BUSY)
            return status == SQLITE_OK || fail_database(database, error);
    }
    return fail_database(database, error);
}

/* Closing would move what the log holds into the database. */
static void leave_log_unless_longer(Database *database, off_t most_bytes)
{
    char *path = format_text("%s-wal", database->path);
    struct stat status;

    if (stat(path, &status) == 0 && status.st_size && status.st_size <= most_bytes)
        sqlite3_db_config(database->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    free(path);
}

static Database *close_unchanged(Database *database)
{
    leave_log_unless_longer(database, INT64_MAX);
    database_close(database);
    return NULL;
}

/* SQLite must make a log even to read, which a reader either cannot, or would own and so lock the writers out
 * of. Where there is no log nobody is writing, and the file is read as it stands. */
static bool reopen_if_read_only(Database *database)
{
    if (sqlite3_db_readonly(database->connection, "main") != 1 ||
        file_exists(sqlite3_filename_wal(sqlite3_db_filename(database->connection, "main"))))
        return true;

    Buffer uri = {0};
    buffer_add_text(&uri, "file:");
    for (const char *next = database->path; *next; next++)
        buffer_format(&uri, "%%%02X", (uint8_t)*next);
    buffer_add_text(&uri, "?immutable=1");

    sqlite3_close(database->connection);
    int status = sqlite3_open_v2(buffer_text(&uri), &database->connection,
                                 SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL);
    buffer_free(&uri);
    return status == SQLITE_OK;
}

static Database *connect_to(const char *path, int flags, Error *error)
{
    Database *database = allocate(sizeof *database);
    database->path = copy_text(path);

    flags |= SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(path, &database->connection, flags, NULL) == SQLITE_OK &&
        reopen_if_read_only(database) &&
        sqlite3_busy_timeout(database->connection, PATIENCE_MILLISECONDS) == SQLITE_OK)
        return database;

    fail_database(database, error);
    database_close(database);
    return NULL;
}

static bool copy_pages(Database *database, Database *copy, Error *error)
{
    sqlite3_backup *backup = sqlite3_backup_init(copy->connection, "main", database->connection, "main");
    bool whole = backup && sqlite3_backup_step(backup, -1) == SQLITE_DONE;

    return (sqlite3_backup_finish(backup) == SQLITE_OK && whole) || fail_database(copy, error);
}

/* A database of an earlier format that is only to be read is read through a temporary copy. */
static Database *upgraded_copy(Database *database, Error *error)
{
    Database *copy = connect_to(TEMPORARY, SQLITE_OPEN_CREATE, error);

    if (copy) {
        free(copy->path);
        copy->path = copy_text(database->path);
    }
    bool done = copy && copy_pages(database, copy, error) && schema_upgrade(copy, error) &&
                database_run_script(copy, SQL_FORBID_CHANGES, error);

    close_unchanged(database);
    return done || !copy ? copy : close_unchanged(copy);
}

Database *database_open(const char *path, Error *error)
{
    Database *database = connect_to(path ? path : IN_MEMORY, SQLITE_OPEN_CREATE, error);
    int64_t format;

    if (!database)
        return NULL;
    if (!database_run_script(database, SQL_CONFIGURE, error) ||
        !schema_read_format(database, &format, error) || !schema_is_known(database, format, error))
        return close_unchanged(database);

    if (schema_is_current(format))
        return database;
    if (format && sqlite3_db_readonly(database->connection, "main") == 1)
        return upgraded_copy(database, error);
    return use_write_ahead_log(database, error) && schema_upgrade(database, error)
               ? database
               : close_unchanged(database);
}

Database *database_examine(const char *path, Error *error)
{
    Database *database = connect_to(path, 0, error);
    int64_t format;

    if (!database)
        return NULL;
    if (!database_run_script(database, SQL_FORBID_CHANGES, error) ||
        !schema_read_format(database, &format, error) || !schema_is_known(database, format, error))
        return close_unchanged(database);
    if (!format) {
        close_unchanged(database);
        return database_open(NULL, error);
    }

    if (!schema_is_current(format))
        return upgraded_copy(database, error);

    leave_log_unless_longer(database, INT64_MAX);
    return database;
}

bool database_check_format(const char *path, Error *error)
{
    Error unreadable; /* whoever goes on to open it reports that */
    int64_t format;
    Database *database = connect_to(path, 0, &unreadable);
    if (!database)
        return true;

    bool known =
        !schema_read_format(database, &format, &unreadable) || schema_is_known(database, format, error);
    close_unchanged(database);
    return known;
}

bool database_is_unreadable(const char *path)
{
    Error unopened; /* then the host is why */
    Database *database = connect_to(path, 0, &unopened);
    if (!database)
        return false;

    int status = sqlite3_exec(database->connection, SQL_CONFIGURE SQL_READ_VERSION, NULL, NULL, NULL);
    close_unchanged(database);
    return status == SQLITE_CORRUPT || status == SQLITE_NOTADB;
}

bool database_is_in_memory(const Database *database)
{
    return text_equal(database->path, IN_MEMORY);
}

bool database_copy(Database *database, const char *path, Error *error)
{
    Database *copy = connect_to(path, SQLITE_OPEN_CREATE, error);
    if (!copy)
        return false;

    bool done = copy_pages(database, copy, error);

    copy->tidies_log = true;
    database_close(copy);
    return done;
}

/* Emptying the log and starting the next take four syncs, which is many times what a small job takes. */
void database_close(Database *database)
{
    if (!database)
        return;
    if (database->connection && !database->tidies_log)
        leave_log_unless_longer(database, LONGEST_LOG_LEFT);

    for (size_t i = 0; i < database->prepared.count; i++)
        sqlite3_finalize(database->prepared.items[i].statement);
    list_free(&database->prepared);
    sqlite3_close(database->connection);
    free(database->path);
    free(database);
}
