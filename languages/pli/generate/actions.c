/* Actions as Lua statements. Lua cannot jump into a block or past a local, so locals are declared only at the
 * head of a block, and a group that holds a PL/I label gets no block. */
#include "languages/pli/generate/writer.h"

/* A numeric for holds three values besides its variable. */
enum { LOCALS_OF_A_LOOP = 4 };

static bool needs_block(const Action *group)
{
    const Action *action = group->body.first;

    while (action && action->kind != ACTION_LABEL)
        action = action->next;
    return !group->open && (action || group->temporaries);
}

static void write_group(PliWriter *writer, const Action *group)
{
    Function *function = &writer->function;
    bool block = writer->depth < DEEPEST_BLOCK && needs_block(group);
    Buffer locals = {0};

    for (Entity *temporary = group->temporaries; temporary; temporary = temporary->next) {
        if (block && function->temporaries < TEMPORARY_LOCALS) {
            temporary->home = arena_format(writer->arena, "t%d", ++function->temporaries);
            buffer_format(&locals, "%s%s", locals.length ? ", " : " local ", temporary->home);
        } else {
            temporary->home = pli_frame_slot(writer);
        }
    }

    if (block)
        pli_write_line(writer, "do%s", buffer_text(&locals));
    buffer_free(&locals);

    writer->depth += block;
    pli_write_actions(writer, &group->body);
    writer->depth -= block;
    if (block)
        pli_write_line(writer, "end");
}

static void write_repetition(PliWriter *writer, const Action *repetition)
{
    Entity *subscript = repetition->temporaries;

    writer->function.temporaries += LOCALS_OF_A_LOOP;
    subscript->home = pli_unique_name(writer, "subscript");
    pli_write_line(writer, "for %s = %ld, %ld do", subscript->home, repetition->dimension->low,
                   repetition->dimension->high);
    pli_write_actions(writer, &repetition->body);
    pli_write_line(writer, "end");
}

static void write_simple_action(PliWriter *writer, const Action *action)
{
    const char *value = action->value ? pli_write_expression(writer, action->value) : NULL;

    if (action->kind == ACTION_ASSIGN)
        pli_write_line(writer, "%s = %s", pli_write_expression(writer, action->target), value);
    else if (action->kind == ACTION_EVALUATE)
        pli_write_line(writer, "%s", value);
    else if (action->kind == ACTION_LABEL) /* Lua's parser would recurse on a run of bare labels. */
        pli_write_line(writer, "::L%d:: do end", action->number);
    else if (action->kind == ACTION_JUMP && value)
        pli_write_line(writer, "if %s then goto L%d end", value, action->number);
    else if (action->kind == ACTION_JUMP)
        pli_write_line(writer, "goto L%d", action->number);
    else if (value) /* The parentheses prevent a tail call, which would lose the line of an error. */
        pli_write_line(writer, "do return (%s) end", value);
    else
        pli_write_line(writer, "do return end");

    if (writer->function.preparing)
        pli_write_line(writer, "end");
    writer->function.preparing = false;
}

void pli_write_actions(PliWriter *writer, const Actions *actions)
{
    int temporaries = writer->function.temporaries;

    for (const Action *action = actions->first; action; action = action->next) {
        writer->place = action->place;
        if (action->kind == ACTION_GROUP) {
            write_group(writer, action);
        } else if (action->kind == ACTION_REPEAT) {
            write_repetition(writer, action);
        } else if (action->kind == ACTION_ENTER) {
            pli_write_actions(writer, &action->scope->creation);
            pli_write_actions(writer, &action->scope->prologue);
        } else {
            write_simple_action(writer, action);
        }
        writer->function.temporaries = temporaries;
    }
}
