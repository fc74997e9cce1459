/* Takes gfortran's calls for the statements that move no data. None may reach libgfortran, which would make a
 * host file of the unit. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "languages/fortran/runtime/gfortran.h"
#include "languages/fortran/runtime/program.h"
#include "languages/fortran/runtime/unit.h"

void rewind_statement(IoStatement *statement) REPLACES(st_rewind);
void backspace_statement(IoStatement *statement) REPLACES(st_backspace);
void end_file_statement(IoStatement *statement) REPLACES(st_endfile);
void flush_statement(IoStatement *statement) REPLACES(st_flush);
void close_statement(IoStatement *statement) REPLACES(st_close);
void open_statement(OpenStatement *statement) REPLACES(st_open);
void inquire_statement(void) REPLACES(st_inquire);

/* The translator turns DEFINE FILE and FIND into calls of these. */
void jobdeck_define_file_(const int32_t *unit, const int32_t *count, const int32_t *length, void *variable,
                          const int64_t *variable_size);
void jobdeck_find_(const int32_t *unit, const int32_t *record);

static int unit_of(IoStatement *statement)
{
    statement->flags &= ~RESULT_MASK;
    if (statement->flags & HAS_IOSTAT)
        *statement->status = 0;
    return statement->unit;
}

void rewind_statement(IoStatement *statement)
{
    unit_rewind(unit_find(unit_of(statement)));
}

void backspace_statement(IoStatement *statement)
{
    unit_backspace(unit_find(unit_of(statement)));
}

void end_file_statement(IoStatement *statement)
{
    unit_end_file(unit_find(unit_of(statement)));
}

void flush_statement(IoStatement *statement)
{
    unit_of(statement);
}

/* The job disposes of its files, so STATUS= means nothing here or in OPEN. */
void close_statement(IoStatement *statement)
{
    unit_rewind(unit_find(unit_of(statement)));
    unit_close(statement->unit);
}

void open_statement(OpenStatement *statement)
{
    static const char sequential[] = "SEQUENTIAL";
    int32_t flags = statement->common.flags;
    bool is_sequential =
        !(flags & HAS_ACCESS) || (statement->access_length >= strlen(sequential) &&
                                  strncasecmp(statement->access, sequential, strlen(sequential)) == 0);

    if (!is_sequential || (flags & OTHER_OPEN_FLAGS))
        program_fail(MSG_FORTRAN_INPUT_OUTPUT,
                     "OPEN can have only UNIT, FILE, STATUS, FORM, RECL, ACTION, ERR, "
                     "IOSTAT and ACCESS='SEQUENTIAL'");

    char name[64] = "";
    if (flags & HAS_FILE)
        snprintf(name, sizeof name, "%.*s", (int)statement->file_length, statement->file);
    name[strcspn(name, " ")] = '\0';
    unit_open(unit_of(&statement->common), name[0] ? name : NULL);
}

void inquire_statement(void)
{
    program_fail(MSG_FORTRAN_INPUT_OUTPUT, "INQUIRE is not supported");
}

void jobdeck_define_file_(const int32_t *unit, const int32_t *count, const int32_t *length, void *variable,
                          const int64_t *variable_size)
{
    unit_define(*unit, (DirectShape){*count, *length, variable, (size_t)*variable_size});
}

void jobdeck_find_(const int32_t *unit, const int32_t *record)
{
    unit_choose_record(unit_find(*unit), &(int64_t){*record});
}
