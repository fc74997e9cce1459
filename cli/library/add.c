/* jobdeck library add */
#include "admin/transfer/members.h"
#include "cli/dataset/options.h"
#include "cli/library/library.h"

typedef struct {
    AdditionFilter filter;
    Buffer lines; /* to print once all are added */
} Receipt;

static bool note_member(AdditionFilter *filter, const Library *library, const char *member, const char *path,
                        bool *wanted, Error *error)
{
    (void)path, (void)error;
    buffer_format(&((Receipt *)filter)->lines, "added %s(%s)\n", library->name, member);
    *wanted = true;
    return true;
}

static bool run_add(Invocation *invocation, Error *error)
{
    Receipt receipt = {.filter = {note_member}};
    AdditionRequest request = {.library = invocation->arguments.items[0],
                               .paths = invocation->arguments.items + 1,
                               .path_count = invocation->arguments.count - 1,
                               .name = option_value(invocation, "as"),
                               .sublibrary = option_value(invocation, "sublibrary"),
                               .holds_data = option_given(invocation, "data"),
                               .is_load_library = option_given(invocation, "load"),
                               .filter = &receipt.filter};
    Transfer transfer;

    if (!request.path_count && !request.is_load_library && !option_given(invocation, "recfm"))
        return fail_input(error, NULL, "name a FILE to add; or make an empty library with --load or --recfm");

    bool added =
        open_transfer(invocation, SITE_CREATE, &transfer, error) && members_add(&transfer, &request, error);
    if (added)
        fputs(buffer_text(&receipt.lines), stdout);

    transfer_close(&transfer);
    buffer_free(&receipt.lines);
    return added;
}

static const Option options[] = {
    {"as", "NAME", "the member's name, for a single file"},
    {"sublibrary", "LETTER", "for books whose file names do not give one"},
    {"data", NULL, "the procedures hold their programs' data, as with DATA=YES"},
    {"load", NULL, "a new partitioned data set is a load library"},
    FORMAT_OPTIONS,
    {"encoding", "NAME", "of the files, if it is not to be detected"},
    {"tabs", "N", "tabs stop at every Nth column; else at every eighth"},
    {"code-page", "NAME", "of the members, if their letters are not to choose it"},
    {0},
};

const Command library_add_command = {
    .name = "add",
    .arguments = "LIB FILE...",
    .fewest = 1,
    .most = ANY_NUMBER,
    .summary = "catalog files, or all the files of a directory",
    .details = "A member is named after its file: payrec.cpy and C.PAYREC both become book C.PAYREC.\n"
               "It replaces a member of that name. If any file is faulty, nothing is added.\n"
               "A partitioned data set that is not there is made.",
    .example = "jobdeck library add source copybooks/\njobdeck library add proc nightly.jcl --as NIGHT\n"
               "jobdeck library add PAY.PROCLIB procs/\njobdeck library add PAY.LOADLIB --load",
    .options = options,
    .run = run_add,
};
