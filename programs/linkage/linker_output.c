/* The part of linker.h that makes and stores phases. */
#include "programs/linkage/linker.h"

#include "base/messages/linkage.h"

const char *phase_default_entry(const Phase *phase, const char *usual)
{
    const char *main = NULL;
    const char *first = NULL;

    for (size_t i = 0; i < phase->modules.count; i++) {
        const Module *module = &phase->modules.items[i];

        if (module->entry)
            return module->entry;
        if (!main)
            main = module->main;
        if (!first && module->definitions.count)
            first = module->definitions.items[0].name;
    }
    if (!main && usual && phase_find_definition(phase, usual))
        return usual;
    return main ? main : first;
}

static void report_at_phase(Linker *linker, const LinkedPhase *target, Severity severity, Error *diagnostic)
{
    if (target->card.place.file)
        error_locate(diagnostic, target->card.place, card_bytes(&target->card), 0, 0);
    linker_report(linker, severity, diagnostic);
}

static void report_unresolved(Linker *linker, const LinkedPhase *target)
{
    const Phase *phase = &target->phase;

    for (size_t i = 0; i < phase->unresolved.count; i++) {
        const char *name = phase->unresolved.items[i].name;
        Error warning;

        fail(&warning, NULL, "unresolved external reference %s, from module %s of phase %s", name,
             phase_first_user(phase, name), phase->name);
        error_hint(&warning, "a call of %s will abend", name);
        report_at_phase(linker, target, SEVERITY_WARNING, &warning);
    }
}

bool linker_make_content(Linker *linker, LinkedPhase *target, Error *error)
{
    Phase phase = target->phase;
    const PhaseKind *kind = phase_kind(linker->step, phase.kind);
    Buffer image = {0};
    bool made = !kind->link || kind->link(linker->step, &phase, &image, error);

    phase.executable = buffer_bytes(&image);
    if (made)
        phase_pack(&phase, &target->content);
    buffer_free(&image);
    return made;
}

bool linker_build(Linker *linker, LinkedPhase *target, const char *entry, Error *error)
{
    Phase *phase = &target->phase;

    phase->entry = entry ? entry : phase_default_entry(phase, NULL);
    if (!phase->entry && !target->faulty) {
        Error diagnostic;

        fail(&diagnostic, MSG_LINK_EMPTY_PHASE, "phase %s holds no %s", phase->name,
             phase->modules.count ? "program" : "module");
        report_at_phase(linker, target, SEVERITY_ERROR, &diagnostic);
    }

    if (!linker->errors)
        report_unresolved(linker, target);
    return linker->errors || linker_make_content(linker, target, error);
}

static bool store_phases(Linker *linker, const Library *library, Error *error)
{
    const Job *job = linker->step->job;

    for (size_t i = 0; i < linker->phases.count; i++) {
        const LinkedPhase *linked = &linker->phases.items[i];
        Member member = {
            .page = job->alphabet.page, .changed = clock_now(&job->clock).date, .content = linked->content};

        SET_TEXT(member.name, linked->phase.name);
        if (!member_store(job->site, library, &member, error))
            return false;
    }
    return true;
}

bool linker_store(Linker *linker, const Library *library, Error *error)
{
    Database *database = linker->step->job->site->database;

    return library_hold(linker->step->job->site, library, error) &&
           database_begin(database, SURVIVE_POWER_CUT, error) &&
           database_end(database, store_phases(linker, library, error), error);
}
