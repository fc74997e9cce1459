/* A DD statement that is on no card: a running program gives its operands. */
#include <string.h>

#include "jcl/os/convert/convert.h"
#include "jcl/os/convert/converter.h"

static OsStatement *make_statement(Arena *arena, const char *name, const char *operands)
{
    OsStatement *statement = arena_allocate(arena, sizeof *statement);
    CardPiece *piece = arena_allocate(arena, sizeof *piece);
    Spot nowhere = {.statement = statement};

    *piece = (CardPiece){.spot = nowhere, .substituted = true};
    *statement = (OsStatement){.name = arena_text(arena, name),
                               .operation = "DD",
                               .name_spot = nowhere,
                               .spot = nowhere,
                               .field = {arena_text(arena, operands), piece, 1}};
    return statement;
}

/* On a card, what follows the blank would be a comment. */
static bool has_bare_blank(const char *operands)
{
    bool quoted = false;

    for (const char *next = operands; *next; next++) {
        quoted ^= *next == '\'';
        if (*next == ' ' && !quoted)
            return true;
    }
    return false;
}

static void interpret(OsConverter *converter, const OsStep *step, Dd *dd)
{
    const OsField *field = &dd->statement->field;

    if (!field->text[0] || strlen(field->text) > LONGEST_FIELD || has_bare_blank(field->text)) {
        complain(converter->problems, WRONG, dd->spot, MSG_OS_INVALID_VALUE,
                 "the operands are 1 to %d characters, with blanks only between apostrophes", LONGEST_FIELD);
        return;
    }
    if (!operands_parse(field, converter->arena, converter->problems, &dd->operands))
        return;

    check_dd_operands(converter, dd);
    interpret_dd(converter, step, dd);
    if (dd->medium == MEDIUM_IN_STREAM)
        complain(converter->problems, WRONG, dd->spot, MSG_OS_INVALID_VALUE,
                 "in-stream data can stand only in a deck");
}

Dd *convert_dynamic_dd(OsJob *job, const OsStep *step, const char *name, const char *operands, Error *error)
{
    Arena *arena = &job->shared.arena;
    Problems problems = {0};
    OsConverter converter = {.job = job, .arena = arena, .problems = &problems, .site = job->shared.site};
    OsStatement *statement = make_statement(arena, name, operands);
    Dd *dd = arena_allocate(arena, sizeof *dd);

    *dd = (Dd){.name = statement->name, .statement = statement, .spot = statement->spot};
    interpret(&converter, step, dd);
    for (size_t i = 0; dd && i < problems.list.count; i++) {
        if (problems.list.items[i].severity == SEVERITY_ERROR) {
            *error = problems.list.items[i].error;
            dd = NULL;
        }
    }
    list_free(&problems.list);
    return dd;
}
