#include "languages/pli/compiler.h"

#include <stdlib.h>
#include <string.h>

void pli_fault(PliCompiler *compiler, Severity severity, PliPosition position, const char *format,
               va_list arguments)
{
    Buffer text = {0};

    buffer_format_list(&text, format, arguments);
    list_add(&compiler->faults,
             (PliFault){position, severity, arena_text(&compiler->arena, text.data), NULL});
    compiler->errors += severity == SEVERITY_ERROR;
    buffer_free(&text);
}

void pli_error_at(PliCompiler *compiler, PliPosition position, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pli_fault(compiler, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

void pli_suggest(PliCompiler *compiler, const Spelling *spelling)
{
    if (spelling->best && compiler->faults.count) {
        PliFault *last = &compiler->faults.items[compiler->faults.count - 1];
        last->hint = arena_format(&compiler->arena, "did you mean %s?", spelling->best);
    }
}

static int compare_faults(const void *first, const void *second)
{
    const PliFault *one = first;
    const PliFault *other = second;

    if (one->position.card != other->position.card)
        return one->position.card < other->position.card ? -1 : 1;
    if (one->position.column != other->position.column)
        return one->position.column - other->position.column;
    return strcmp(one->text, other->text);
}

static void report_fault(const PliFault *fault, Translation *translation)
{
    const PliPosition *at = &fault->position;
    Error diagnostic;

    fail_in(&diagnostic, at->card, bytes_slice(card_bytes(at->card), at->column - 1, at->width), NULL, "%s",
            fault->text);
    if (fault->hint)
        error_hint(&diagnostic, "%s", fault->hint);
    translation_report(translation, fault->severity, &diagnostic);
}

void pli_report_faults(PliCompiler *compiler, Translation *translation)
{
    PliFault *faults = compiler->faults.items;

    if (faults)
        qsort(faults, compiler->faults.count, sizeof *faults, compare_faults);

    /* A statement about a structure is checked once for each member, and may repeat itself. */
    for (size_t i = 0; faults && i < compiler->faults.count; i++) {
        if (i == 0 || compare_faults(&faults[i - 1], &faults[i]) != 0)
            report_fault(&faults[i], translation);
    }
    list_free(&compiler->faults);
}

bool pli_word_among(const char *word, const char *words)
{
    return bytes_among_exactly(bytes_of(word), words);
}
