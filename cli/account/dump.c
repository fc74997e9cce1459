/* `jobdeck account dump`: SMF records go to a data set or a host file. */
#include "spool/accounting/dump.h"

#include "admin/transfer/target.h"
#include "base/clock.h"
#include "cli/account/account.h"
#include "cli/output_file.h"
#include "datasets/host_records.h"
#include "spool/queue.h"

static const RecordFormat DUMP_FORMAT = {RECORDS_VARIABLE, SMF_LONGEST_RECORD, .blocked = true};

typedef struct {
    Sink sink;
    Dump dump;
    bool clearing;
    Turn turn;

    Target target;
    HostRecords file; /* unless the dump has a data set */
} Dumper;

static bool write_record(Sink *sink, Bytes record, Error *error)
{
    Dumper *dumper = (Dumper *)sink;

    return dumper->dump.data_set ? record_write(dumper->dump.data_set, record, error)
                                 : host_records_write(&dumper->file, record, error);
}

/* The switch waits until there is somewhere to write. */
static bool write_records(Dumper *dumper, Error *error)
{
    if (dumper->clearing && !recording_switch(dumper->dump.site, &dumper->turn, error))
        return false;

    dumper->dump.before = dumper->clearing ? dumper->turn.boundary : INT64_MAX;
    return dump_write(&dumper->dump, &dumper->sink, error);
}

static bool check_new(const Dumper *dumper, bool exists, const char *name, Error *error)
{
    if (!dumper->clearing || !exists)
        return true;

    fail_input(error, NULL, "%s is there already, and may be the only copy of older records", name);
    return error_hint(error, "--clear needs a new name, or a new generation such as SMF.DUMP(+1)");
}

static bool dump_to_file(Dumper *dumper, const char *path, Error *error)
{
    OutputFile output;
    if (!check_new(dumper, file_exists(path), path, error) || !output_file_open(&output, path, error))
        return false;

    dumper->file = (HostRecords){.descriptor = output.descriptor, .path = path};
    bool written = write_records(dumper, error) && host_records_flush(&dumper->file, error);

    buffer_free(&dumper->file.buffer);
    if (written && output.replacement.path)
        return safe_file_commit(&output.replacement, SURVIVE_POWER_CUT, error);
    return output_file_close(&output, written, error);
}

static bool fill_data_set(Dumper *dumper, Error *error)
{
    DataSetAccess access = {.mode = FILE_WRITE, .format = DUMP_FORMAT, .page = dumper->dump.style.page};

    dumper->dump.data_set = target_open(dumper->dump.site, &dumper->target, access, error);
    return dumper->dump.data_set &&
           finish_writing(dumper->dump.data_set, write_records(dumper, error), error);
}

static bool make_data_set(Dumper *dumper, Error *error)
{
    Site *site = dumper->dump.site;
    NewDataSet wanted = {.format = DUMP_FORMAT, .cataloguing = CATALOG_DEFERRED};

    return target_create(site, &dumper->target, wanted, error) &&
           finish_creating(site, &dumper->target.entry, fill_data_set(dumper, error), error);
}

static bool dump_to_data_set(Dumper *dumper, const char *name, Error *error)
{
    Target *target = &dumper->target;

    if (!target_hold(dumper->dump.site, name, target, error) || !target_has_records(target, error))
        return false;
    if (target->member[0] || (target->exists && target->entry.kind != ENTRY_DISK))
        return fail_input(error, NULL, "a dump is a sequential data set on disk, which %s is not",
                          target->title);

    return check_new(dumper, target->exists, target->title, error) &&
           (target->exists ? fill_data_set(dumper, error) : make_data_set(dumper, error));
}

static bool choose_style(const Invocation *invocation, SmfStyle *style, Error *error)
{
    const char *named = option_value(invocation, "code-page");

    if (!named)
        named = settings_option(invocation->site->settings, "code-page");
    *style = (SmfStyle){.ebcdic = option_given(invocation, "file")};
    style->page =
        text_equal(named, "auto") ? dump_choose_page(invocation->site, error) : code_page_find(named, error);
    style->system = style->page ? account_system_id(invocation->site, error) : NULL;
    return style->system;
}

static bool prepare(Invocation *invocation, Dumper *dumper, Error *error)
{
    Dump *dump = &dumper->dump;

    if (!refuse_other_options(invocation, "file clear code-page from to", error) ||
        !read_period(invocation, &dump->period, error))
        return false;
    if (dumper->clearing && (dump->period.from || dump->period.to))
        return fail_input(error, NULL, "--clear takes no period, because it drops only what it has dumped");

    dump->site = invocation_site(invocation, SITE_CREATE, error);
    return dump->site && (!dumper->clearing || sharing_hold(dump->site, "SYS1.MANX", HOLD_ALONE, error)) &&
           queue_recover(dump->site, error) && choose_style(invocation, &dump->style, error);
}

static void tell_of_dump(const Dumper *dumper, const char *name)
{
    const Dump *dump = &dumper->dump;

    fprintf(stderr, "%ld record%s dumped to %s, in code page %s\n", dump->records,
            dump->records == 1 ? "" : "s", name, dump->style.page->name);
    if (dumper->clearing)
        fprintf(stderr, "%s is empty, and %s is recording\n", dumper->turn.closed, dumper->turn.recording);
}

static bool dump_records(Invocation *invocation, Error *error)
{
    const char *name = invocation->arguments.items[0];
    bool to_file = option_given(invocation, "file");
    Dumper dumper = {.sink = {write_record}, .clearing = option_given(invocation, "clear")};

    bool done = prepare(invocation, &dumper, error) &&
                (to_file ? dump_to_file(&dumper, name, error) : dump_to_data_set(&dumper, name, error)) &&
                (!dumper.clearing || recording_empty(invocation->site, &dumper.turn, error));
    if (done)
        tell_of_dump(&dumper, to_file ? name : dumper.target.title);

    return done || blame_input(error);
}

static const Option options[] = {
    {"file", NULL, "NAME is a host file: EBCDIC records, each after its RDW"},
    {"clear", NULL, "switch SYS1.MANX and SYS1.MANY, and empty the one that is dumped"},
    PERIOD_OPTIONS,
    {"code-page", "NAME", "else the site's, else the records' letters choose"},
    {0},
};

const Command account_dump_command = {
    .name = "dump",
    .arguments = "NAME",
    .fewest = 1,
    .most = 1,
    .summary = "write the records to a data set, in SMF's layouts",
    .details = "Records that --clear has dumped are in no later report.",
    .example =
        "jobdeck account dump SMF.TODAY --from 1977-01-02\njobdeck account dump --clear 'SMF.MONTHLY(+1)'",
    .options = options,
    .run = dump_records,
};
