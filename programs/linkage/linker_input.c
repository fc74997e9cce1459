/* The part of linker.h that turns cards into the modules of phases. */
#include "programs/linkage/linker.h"

#include "base/messages/linkage.h"

enum { OBJECT_CARD_MARK = 0x02 };

void linker_drop_phases(Linker *linker)
{
    for (size_t i = 0; i < linker->phases.count; i++) {
        LinkedPhase *linked = &linker->phases.items[i];

        phase_free_but_modules(&linked->phase);
        buffer_free(&linked->content);
    }
    list_free(&linker->phases);
    linker->settled = false;
}

void linker_free(Linker *linker)
{
    linker_drop_phases(linker);
    for (size_t i = 0; i < linker->modules.count; i++)
        module_free(&linker->modules.items[i]);

    Error ignored; /* linker_end_input reports it, unless the editor has failed */
    module_reader_finish(&linker->reader, &ignored);
    list_free(&linker->modules);
    arena_free(&linker->arena);
}

void linker_report(Linker *linker, Severity severity, const Error *diagnostic)
{
    linker->errors += severity == SEVERITY_ERROR;
    linker->warnings += severity == SEVERITY_WARNING;
    if (severity == SEVERITY_ERROR && linker->phases.count && !linker->settled)
        linker->phases.items[linker->phases.count - 1].faulty = true;

    if (linker->dialect->report)
        linker->dialect->report(linker, severity, diagnostic);
    else
        step_report(linker->step, severity, diagnostic);
}

void linker_begin_phase(Linker *linker, Bytes name, const Card *card)
{
    LinkedPhase linked = {.phase.name = arena_copy(&linker->arena, name.data, name.length)};

    if (card)
        linked.card = *card;
    list_add(&linker->phases, linked);
}

/* A module's cards mean nothing to a reader, so only their place is shown. */
static void report_module(Linker *linker, Severity severity, const Card *card, Error *diagnostic)
{
    error_locate(diagnostic, card->place, bytes_of(""), 0, 0);
    linker_report(linker, severity, diagnostic);
}

static bool is_wholly_defined(const Phase *phase, const Module *module)
{
    for (size_t i = 0; i < module->definitions.count; i++) {
        if (!phase_find_definition(phase, module->definitions.items[i].name))
            return false;
    }
    return module->definitions.count;
}

/* The same module twice is harmless, and draws no warning. */
static bool adds_something(Linker *linker, const Phase *phase, const Module *module, const Card *card)
{
    bool replaced = is_wholly_defined(phase, module);
    if (replaced && linker->dialect->replaces_modules)
        return false;

    for (size_t i = 0; i < module->definitions.count; i++) {
        const char *name = module->definitions.items[i].name;
        const Module *earlier = phase_find_definition(phase, name);
        Error warning;

        if (!earlier || bytes_equal(earlier->code, module->code))
            continue;

        fail(&warning, MSG_LINK_DUPLICATE_NAME,
             "%s is defined twice in phase %s; the first, in module %s, is used", name, phase->name,
             earlier->name);
        if (!replaced)
            error_hint(&warning, "calls from within module %s may still reach its own %s", module->name,
                       name);
        report_module(linker, SEVERITY_WARNING, card, &warning);
    }
    return !replaced;
}

void linker_add_module(Linker *linker, LinkedPhase *target, const Module *module, const Card *card)
{
    Phase *phase = &target->phase;

    if (phase->modules.count && module->kind != phase->kind) {
        const Module *first = &phase->modules.items[0];
        Error error;

        fail(&error, NULL, "%s module %s cannot be linked with %s module %s", module->language, module->name,
             first->language, first->name);
        error_hint(&error, "a phase holds either %s, or %s", phase_kind(linker->step, phase->kind)->languages,
                   phase_kind(linker->step, module->kind)->languages);
        report_module(linker, SEVERITY_ERROR, card, &error);
    } else if (adds_something(linker, phase, module, card)) {
        phase_add_module(phase, module);
    }
}

/* The linker takes over the module's lists. */
static void take_module(Linker *linker, const Module *module, const Card *card)
{
    list_add(&linker->modules, *module);
    if (linker->dialect->wants(linker, module))
        linker_add_module(linker, &linker->phases.items[linker->phases.count - 1], module, card);
}

static void take_module_card(Linker *linker, const Card *card, ModuleCard kind)
{
    Module module;
    Error error;
    ReadResult result = module_reader_take(&linker->reader, card, &linker->arena, &module, &error);

    linker->skipping = result == READ_FAULT && kind != MODULE_CARD_LAST;
    if (result == READ_FAULT)
        linker_report(linker, SEVERITY_ERROR, &error);
    if (result == READ_OK)
        take_module(linker, &module, &linker->reader.first);
}

static void refuse_object_card(Linker *linker, const Card *card)
{
    if (!linker->skipping) {
        Error error;

        fail(&error, NULL, "%s holds an S/360 object deck, which jobdeck cannot link",
             linker->depth ? card->place.file : "the input");
        error_hint(&error, "compile the module from its source");
        report_module(linker, SEVERITY_ERROR, card, &error);
    }
    linker->skipping = !bytes_are(card_columns(card, 2, 4), "END");
}

void linker_end_input(Linker *linker)
{
    Error error;

    linker->skipping = false;
    if (!module_reader_finish(&linker->reader, &error))
        linker_report(linker, SEVERITY_ERROR, &error);
}

bool linker_take_card(Linker *linker, const Card *card, Error *error)
{
    ModuleCard kind = module_card_kind(card_bytes(card));

    if (bytes_are_blank(card_columns(card, 1, CONTINUATION_COLUMN)))
        return true;

    if (card->text[0] == OBJECT_CARD_MARK) {
        refuse_object_card(linker, card);
        return true;
    }

    if (kind == MODULE_CARD_NONE || kind == MODULE_CARD_FIRST)
        linker_end_input(linker);
    if (kind == MODULE_CARD_NONE)
        return linker->dialect->statement(linker, card, error);

    if (linker->skipping)
        linker->skipping = kind != MODULE_CARD_LAST;
    else
        take_module_card(linker, card, kind);
    return true;
}

/* A shipped member may hold comments, which DOS's editor otherwise has not. */
static bool include_cards(Linker *linker, const Member *member, const char *file, Error *error)
{
    bool taken = true;

    linker->depth++;
    for (size_t i = 0; taken && i < member_card_count(member); i++) {
        Card card = member_card(member, i, file);
        taken = (member->shipped && card.text[0] == '*') || linker_take_card(linker, &card, error);
    }
    linker_end_input(linker);
    linker->depth--;
    return taken;
}

/* False if the member is not a phase. */
static bool include_phase(Linker *linker, const Member *member, const char *file)
{
    Bytes content = {arena_copy(&linker->arena, member->content.data, member->content.length),
                     member->content.length};
    Card card = {.place = {file, 0}};
    Phase phase;
    Error ignored; /* it is then read as cards, and what is wrong with those is reported */
    if (!phase_unpack(content, &phase, &ignored))
        return false;

    for (size_t i = 0; i < phase.modules.count; i++)
        take_module(linker, &phase.modules.items[i], &card);
    phase_free_but_modules(&phase);
    return true;
}

ReadResult linker_include_from(Linker *linker, const LibraryChain *libraries, const char *member,
                               Error *error)
{
    Job *job = linker->step->job;

    for (size_t i = 0; i < libraries->count; i++) {
        const Library *library = &libraries->libraries[i];
        Member found = {0};
        ReadResult result = member_peek(job->site, library, member, &found, error);
        if (result == READ_END)
            continue;
        if (result == READ_FAULT)
            return result;

        const char *file =
            arena_format(&linker->arena, "%s(%s)",
                         step_conventions(linker->step)->names_libraries ? library->name : "object", member);
        alphabet_meet(&job->alphabet, found.page);
        bool taken = include_phase(linker, &found, file) || include_cards(linker, &found, file, error);
        member_free(&found);
        return taken ? READ_OK : READ_FAULT;
    }
    return READ_END;
}

ReadResult linker_include(Linker *linker, const char *member, Error *error)
{
    return linker_include_from(linker, &linker->libraries, member, error);
}
