/* SINTVAD4: makes the source and the job from their skeletons, writes the tape, and prints the report. */
#include <stdio.h>

#include "devices/printer.h"
#include "library/book.h"
#include "sintvad/sintsys/work_tape.h"
#include "sintvad/sintvad.h"
#include "sintvad/synthesizer/skeleton.h"
#include "sintvad/synthesizer/synthesis.h"

typedef struct {
    Synthesis synthesis;
    Buffer job;
    Buffer outline; /* the job without its books */
} SynthesisRun;

static bool deck_can_be_numbered(const Synthesis *synthesis)
{
    for (size_t i = 0; i < synthesis->deck.count; i++) {
        const Card *card = &synthesis->deck.items[i];
        Bytes overhang = bytes_from(synthesis_text(synthesis, card), SEQUENCE_COLUMN - 1);
        Error warning;

        if (overhang.length) {
            fail_in(&warning, card, overhang, NULL,
                    "this card goes past column 72, so book U.%s is not numbered", synthesis->name);
            step_report(synthesis->step, SEVERITY_WARNING, &warning);
            step_raise_code(synthesis->step, RETURN_WARNING);
            return false;
        }
    }
    return true;
}

static void insert_book(SynthesisRun *run, char prefix, Buffer content)
{
    Member book = {.page = run->synthesis.step->job->alphabet.page, .content = content};

    snprintf(book.name, sizeof book.name, "%c.%s", prefix, run->synthesis.name);
    book_to_deck(&book, false, &run->job);
}

static void insert_deck(void *context)
{
    SynthesisRun *run = context;
    Synthesis *synthesis = &run->synthesis;
    Buffer cards = {0};

    for (size_t i = 0; i < synthesis->deck.count; i++)
        cards_add(&cards, synthesis_text(synthesis, &synthesis->deck.items[i]));
    if (deck_can_be_numbered(synthesis))
        cards_number(&cards, bytes_of(synthesis->tag));
    insert_book(run, 'U', cards);
    buffer_free(&cards);
}

static void insert_source(void *context)
{
    SynthesisRun *run = context;
    insert_book(run, run->synthesis.prefix, run->synthesis.source);
}

static void insert_prototypes(void *context)
{
    synthesis_add_prototypes(&((SynthesisRun *)context)->synthesis);
}

static void insert_ellipsis(void *context)
{
    cards_add(&((SynthesisRun *)context)->outline, bytes_of("    (THE BOOK)"));
}

static const char *flag(bool condition)
{
    return condition ? "" : NULL;
}

static void fill(SynthesisRun *run, const char *skeleton, Buffer *cards)
{
    Synthesis *synthesis = &run->synthesis;
    Moment now = clock_now(&synthesis->step->job->clock);
    bool type_a = synthesis_is_type_a(synthesis), outlining = cards == &run->outline;
    Blank blanks[] = {
        [CHOICES] = {"NAME", .value = synthesis->name},
        {"TAG", .value = synthesis->tag},
        {"BOOK", .value = arena_format(&synthesis->arena, "%c.%s", synthesis->prefix, synthesis->name)},
        {"TYPE", .value = type_a ? "A" : "B"},
        {"DATE",
         .value = arena_format(&synthesis->arena, "%02d/%02d/%02d", now.month, now.day, now.year % 100)},
        {"READS", .value = flag(!type_a)},
        {"SPLITS", .value = flag(synthesis->splits_names)},
        {"COPIES", .value = flag(synthesis->letters.length > 1)},
        {"KEEPS", .value = flag(synthesis->letters.length > 2)},
        {"PROTOTYPES", .insert = insert_prototypes},
        {"DECK", .insert = outlining ? insert_ellipsis : insert_deck},
        {"SOURCE", .insert = outlining ? insert_ellipsis : insert_source},
        {0},
    };

    for (SynthesisChoice choice = 0; choice < CHOICES; choice++)
        blanks[choice] = (Blank){choice_rules[choice].name, .value = flag(synthesis->chosen[choice])};
    skeleton_fill(skeleton, blanks, run, cards);
}

static void print_title(Step *step, const char *title)
{
    step_print_line(step, step->page ? ASA_DOUBLE : ASA_SINGLE, bytes_of(title));
    step_print(step, "%s", "");
}

static void print_cards(Step *step, const char *title, const Buffer *cards)
{
    print_title(step, title);
    for (Bytes rest = buffer_bytes(cards); rest.length; rest = bytes_from(rest, CARD_COLUMNS))
        step_print(step, "        %.*s", CARD_COLUMNS, rest.data);
}

static void print_report(const SynthesisRun *run)
{
    const Synthesis *synthesis = &run->synthesis;
    Step *step = synthesis->step;

    print_title(step, "PROGRAM");
    step_print(step, "        PHASE       %s", synthesis->name);
    step_print(step, "        TYPE        %s", synthesis_is_type_a(synthesis) ? "A" : "B");
    step_print(step, "        BOOK        %c.%s", synthesis->prefix, synthesis->name);
    step_print(step, "        MODULE      ##%s", synthesis->tag);
    step_print(step, "        PARAGRAPHS  %zu", synthesis->letters.length);
    step_print(step, "        PROTOTYPES  %zu", synthesis->prototypes.count);

    print_title(step, "OPTIONS");
    for (SynthesisChoice choice = 0; choice < CHOICES; choice++)
        step_print(step, "        %-8s %-4s %s", choice_rules[choice].name,
                   synthesis->chosen[choice] ? "YES" : "NO", choice_rules[choice].effect);

    print_cards(step, "SYNTHESIZED SOURCE", &synthesis->source);
    print_cards(step, "JOB", &run->outline);
    step_print(step, "%s", "");
    step_print(step, "%zu CARDS WRITTEN ON SYS012", run->job.length / CARD_COLUMNS);
}

static bool synthesize(SynthesisRun *run, ProgramEntry *compiler, Error *error)
{
    Synthesis *synthesis = &run->synthesis;

    print_title(synthesis->step, "SYNTHESIS DECK");
    if (!synthesis_read_deck(synthesis, error))
        return false;

    fill(run, "sintvad/synthesizer/generator.pli", &synthesis->source);
    cards_number(&synthesis->source, bytes_of(synthesis->tag));
    if (synthesis->computes && !synthesis_try_source(synthesis, compiler, error))
        return false;
    if (synthesis->errors)
        return fail(error, NULL, "the synthesis deck has %ld error%s, so SYS012 is left empty",
                    synthesis->errors, synthesis->errors == 1 ? "" : "s");

    fill(run, "sintvad/synthesizer/job.jcl", &run->job);
    fill(run, "sintvad/synthesizer/job.jcl", &run->outline);
    return true;
}

static void run_free(SynthesisRun *run)
{
    Synthesis *synthesis = &run->synthesis;

    for (size_t i = 0; i < synthesis->prototypes.count; i++)
        list_free(&synthesis->prototypes.items[i].words);
    list_free(&synthesis->prototypes);
    list_free(&synthesis->origins);
    list_free(&synthesis->deck);
    buffer_free(&synthesis->letters);
    buffer_free(&synthesis->source);
    arena_free(&synthesis->arena);
    buffer_free(&run->job);
    buffer_free(&run->outline);
}

/* Opening the tape erases it, so that comes first: whatever fails later, no older job is left to be run. */
bool sintvad4_run(Step *step, ProgramEntry *compiler, Error *error)
{
    SynthesisRun run = {.synthesis.step = step};
    RecordFile *tape = card_tape_create(step, "SYS012", error);

    step_heading(step, "SINTVAD4   SYNTHESIS OF A JOB GENERATOR");
    bool done = tape && synthesize(&run, compiler, error) &&
                card_file_finish(step, tape, buffer_bytes(&run.job), error);
    if (done)
        print_report(&run);

    run_free(&run);
    return done;
}
