/* Starting job control from the site's settings, and stopping it. */
#include <stdlib.h>

#include "jcl/dos/files/libraries.h"
#include "jcl/dos/job.h"
#include "jcl/dos/options.h"
#include "jcl/dos/units/system_files.h"

static bool read_settings(JobControl *control, const Settings *settings, Error *error)
{
    const Setting *options = settings_find(settings, "option", "standard-options");
    const Setting *lines = settings_find(settings, "option", "lines-per-page");
    const Setting *format = settings_find(settings, "option", "date-format");
    long count;

    for (Bytes rest = bytes_of(setting_text(options, "value")); rest.length;) {
        Spelling spelling = {.word = bytes_trim(bytes_split(&rest, ','))};
        if (!option_apply(spelling.word, &control->standing.options, &spelling))
            return fail_setting(error, options, "unknown option %.*s", SHOW(spelling.word));
    }

    if (!bytes_to_number(bytes_of(setting_text(lines, "value")), 10, MOST_LINES, &count) ||
        count < FEWEST_LINES)
        return fail_setting(error, lines, "a page has %d to %d lines", FEWEST_LINES, MOST_LINES);
    if (!operand_among(bytes_of(setting_text(format, "value")), "mdy dmy"))
        return fail_setting(error, format, "the date format is mdy or dmy");

    control->partition.job.lines_per_page = (int)count;
    control->partition.job.day_first = text_equal(setting_text(format, "value"), "dmy");
    return true;
}

static bool find_standard_devices(JobControl *control, Error *error)
{
    control->partition.deck_reader = units_current(&control->partition.units, SYSRDR).device;
    control->partition.standard_printer = units_current(&control->partition.units, SYSLST).device;
    control->partition.standard_punch = units_current(&control->partition.units, SYSPCH).device;

    return (control->partition.deck_reader && device_class(control->partition.deck_reader) == UNIT_READER) ||
           fail_input(error, NULL, "site.xml must assign SYSRDR to a card reader");
}

static void connect_parts(JobControl *control)
{
    Partition *partition = &control->partition;

    control->power.partition = partition;
    control->record = (JobRecord){.partition = partition, .entry = &control->power.entry};
    control->input =
        (SystemInput){.partition = partition, .power = &control->power, .record = &control->record};
    control->output = (SystemOutput){.partition = partition, .record = &control->record};
    control->symbols.batch = partition->batch;
    dos_files_start(&control->files, &control->input, &control->output);
}

JobControl *dos_open(Batch *batch, Error *error)
{
    JobControl *control = allocate(sizeof *control);

    control->partition.batch = batch;
    control->progress.last_verb = "";
    control->partition.checking = !batch->log;
    control->standing.clock = batch->clock;
    control->partition.consent = operator_consent(&batch->console);
    control->partition.labels = (LabelArea){.site = batch->site, .keep = !control->partition.checking};
    control->partition.job = (Job){.site = batch->site,
                                   .user = batch->user,
                                   .alphabet = {code_page_default()},
                                   .console = &batch->console,
                                   .diagnostics = batch->diagnostics};
    connect_parts(control);

    if (units_open(&control->partition.units, &batch->drives, batch->site->settings, error) &&
        find_standard_devices(control, error) && read_settings(control, batch->site->settings, error))
        return control;

    dos_close(control, FIRST_ERROR(false, error));
    return NULL;
}

bool dos_close(JobControl *control, Error *error)
{
    bool done = system_output_close(&control->partition, SYSPCH, true, error);
    done = system_output_close(&control->partition, SYSLST, true, FIRST_ERROR(done, error)) && done;

    job_reset(control);
    if (!control->partition.checking)
        sharing_end(control->partition.batch->site);

    definitions_free(&control->partition.permanent_libraries);
    label_area_free(&control->partition.labels);
    units_close(&control->partition.units);
    list_free(&control->input.procedures);
    list_free(&control->symbols.procedures);
    parameters_free(&control->symbols.system);
    parameters_free(&control->symbols.entry);
    buffer_free(&control->power.entry.punched);
    arena_free(&control->partition.names);
    free(control);
    return done;
}
