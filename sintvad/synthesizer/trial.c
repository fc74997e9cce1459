/* A compilation that leaves no trace, to find faults while they can still be placed on the user's cards. */
#include "datasets/dummy_file.h"
#include "sintvad/synthesizer/synthesis.h"

typedef struct {
    FileTable table;
    Synthesis *synthesis;
    const Card *blamed; /* one fault is enough for a card */
} Trial;

typedef struct {
    RecordFile file;
    Bytes rest;
} TrialFile;

static ReadResult read_source(RecordFile *file, Bytes *record, Error *error)
{
    (void)error;
    TrialFile *self = (TrialFile *)file;

    *record = bytes_slice(self->rest, 0, CARD_COLUMNS);
    self->rest = bytes_from(self->rest, CARD_COLUMNS);
    file->place = (Place){"the synthesized source", file->place.line + 1};
    return record->length ? READ_OK : READ_END;
}

static RecordFile *open_file(FileTable *table, const FileRequest *request, Error *error)
{
    (void)error;
    static const RecordMethods methods = {.read = read_source, .write = write_nowhere};
    TrialFile *self = allocate(sizeof *self);

    self->file = (RecordFile){.methods = &methods, .format = request->format};
    self->rest = buffer_bytes(&((Trial *)table)->synthesis->source);
    return &self->file;
}

/* The last word that starts at or before the fault. */
static const TextOrigin *origin_of(const Synthesis *synthesis, const Error *fault)
{
    const TextOrigin *found = synthesis->origins.items;

    for (size_t i = 0; i < synthesis->origins.count; i++) {
        const TextOrigin *origin = &synthesis->origins.items[i];

        if (origin->line < fault->line || (origin->line == fault->line && origin->column <= fault->column))
            found = origin;
    }
    return found;
}

static void blame_prototype(void *listener, Severity severity, const Error *fault)
{
    Trial *trial = listener;
    const TextOrigin *origin = origin_of(trial->synthesis, fault);
    if (severity != SEVERITY_ERROR || origin->card == trial->blamed)
        return;

    Error placed;
    fail_in(&placed, origin->card, word_on_card(origin->card, origin->word), NULL, "%s", fault->text);
    error_hint(&placed, "%s", fault->hint);
    synthesis_report(trial->synthesis, &placed);
    trial->blamed = origin->card;
}

bool synthesis_try_source(Synthesis *synthesis, ProgramEntry *compiler, Error *error)
{
    const Step *real = synthesis->step;
    Trial trial = {{.standard_names = {"SYSIPT", "SYSLST", "SYSPCH", "SYSLNK"},
                    .conventions = &dos_conventions,
                    .open = open_file},
                   .synthesis = synthesis};
    Diagnostics diagnostics = {.listen = blame_prototype, .listener = &trial};
    Job job = *real->job;
    Step step = {.job = &job,
                 .files = &trial.table,
                 .name = real->name,
                 .program = "PL/I",
                 .most_seconds = real->most_seconds};

    job.arena = (Arena){0};
    job.diagnostics = &diagnostics;
    bool worked = step_finish(&step, compiler(&step, error), error);
    arena_free(&job.arena);
    return worked;
}
