/* A step: one run of one program, and all that the program sees. Both dialects of job control make the same
 * Step, so a program is written once. What they expect differently of it is in step_conventions. */
#pragma once

#include "supervisor/file_table.h"
#include "supervisor/job.h"

enum {
    OPTION_LINK = 1 << 0,  /* translators write to the link file */
    OPTION_CATAL = 1 << 1, /* the linkage editor catalogs its phases; always with OPTION_LINK */
    OPTION_DECK = 1 << 2,  /* translators punch their modules */
    OPTION_LIST = 1 << 3,  /* translators list their source */
    OPTION_LISTX = 1 << 4,
    OPTION_SYM = 1 << 5,
    OPTION_XREF = 1 << 6,
    OPTION_ERRS = 1 << 7,
    OPTION_48C = 1 << 8,
    OPTION_DUMP = 1 << 9,
    OPTION_LOG = 1 << 10, /* job control lists its statements */
};

enum { RETURN_WARNING = 4, RETURN_ERROR = 8, RETURN_SEVERE = 12, RETURN_TERMINAL = 16 };

typedef struct Step Step;

/* Runs a step's program on another machine. `phase` is NULL for the built-in program step->program. */
typedef struct Dispatcher {
    bool (*run)(struct Dispatcher *dispatcher, Step *step, const Bytes *phase, Error *error);
} Dispatcher;

struct Step {
    Job *job;
    FileTable *files;
    const char *name, *program;
    Bytes parameter;
    unsigned options;
    long most_seconds; /* of processor time */
    int return_code;
    bool has_guessed;       /* see step_doubt */
    bool is_application;    /* rather than a built-in program, whose failure leaves no half-written file */
    Dispatcher *dispatcher; /* NULL if every program is to run here */

    const struct SystemTables *tables;   /* see step_begin */
    const struct ServiceRelay *relay;    /* NULL unless this is a node */
    struct ServiceState *service_states; /* only the job step has them, and no program that it calls */
    Step *caller;                        /* NULL unless another program called this one */
    double processor_deadline;           /* by processor_seconds() */

    LIST(RecordFile *) open_files;
    LIST(char *) open_names; /* by which each of those was opened */
    RecordFile *standard[STANDARD_FILES];
    char heading[128];
    int page, lines_on_page;
    bool print_failed;
    Error print_error;
};

/* A program. It sets a return code for faults that it has reported and outlived. Returning false cancels
 * the job or, with fail_abend, abends the step; job control then reports the error. */
typedef bool ProgramEntry(Step *step, Error *error);

/* Call it before the step's program runs. supervisor/system_tables.h has the tables. */
void step_begin(Step *step, const struct SystemTables *tables);
/* For job control, after the program has returned: files left open are closed if it `succeeded`, and
 * abandoned if not, except those that outlive an abend. True if all went well. */
bool step_finish(Step *step, bool succeeded, Error *error);

/* Runs another program of any kind, found as EXEC would find it, and gives its return code. READ_END means
 * that there is no such program, and READ_FAULT that it has failed.
 *
 * It has the caller's files, and what is left of its time. Whatever it has opened is closed or abandoned when
 * it ends, as at the end of a step. It prints and punches into the caller's files, if those are open. */
ReadResult step_call(Step *step, const char *program, Bytes parameter, int *return_code, Error *error);
/* A file that a caller of the step has open for output by this name, or NULL. */
RecordFile *step_callers_output(const Step *step, const char *name);

/* Never lowers the return code. */
void step_raise_code(Step *step, int code);

/* Warns, on the console and the terminal, that a result rests on a guess (fail_doubt). The step then ends
 * with at least return code 4, whatever its program sets. Closing a file does this for the file's own doubt.
 */
void step_doubt(Step *step, const Error *doubt);

/* Whether a file holds printed lines, which are text unless their program says otherwise. */
static inline bool file_is_listing(const RecordFile *file)
{
    return file->format.carriage != CARRIAGE_NONE || file->device == UNIT_PRINTER ||
           file->device == UNIT_CONSOLE;
}

bool step_has_file(Step *step, const char *name);
RecordFile *step_open(Step *step, const FileRequest *request, Error *error);
bool step_close(Step *step, RecordFile *file, Error *error);
void step_abandon(Step *step, RecordFile *file);
bool step_libraries(Step *step, const LibraryRequest *request, LibraryChain *chain, Error *error);
/* Searches the libraries that the job has in force. After READ_OK, call member_free. */
ReadResult step_find_member(Step *step, LibraryKind kind, const char *name, Member *member, Error *error);

const Conventions *step_conventions(const Step *step);
/* For a program that cannot work unless the job describes its files. It fails by the program's name. */
bool step_require_descriptions(const Step *step, Error *error);
/* Describes one data set of a DD's concatenation, counting from 0. Fails if there is no such DD. */
bool step_describe(Step *step, const char *name, size_t part, DdDescription *description, Error *error);
/* Takes sole use of a data set's name until the job ends, before a program deletes or changes a data set that
 * no DD gave it. Fails at once if another job is using it. */
bool step_reserve(Step *step, const char *data_set, Error *error);

/* Gives the step a file, which lasts until step_free or the end of the step. It never waits: a data set that
 * another job is using is an error. After a failure nothing of the request is left. */
bool step_allocate(Step *step, const AllocationRequest *request, Error *error);
/* A name that no file of the step has: SYS00001, SYS00002 and so on. */
void step_unused_name(Step *step, char name[DD_NAME_LENGTH + 1]);
/* Takes away a file that is not open, whether a DD statement or step_allocate gave it, and disposes of its
 * data sets at once. `disposition` is KEEP, DELETE, CATLG or UNCATLG, or NULL for their normal one. */
bool step_free(Step *step, const char *name, const char *disposition, Error *error);

/* Opens a standard file at its first use. The step closes it. Printed records start with an ASA control. */
RecordFile *step_standard_file(Step *step, StandardFile which, Error *error);
/* Reads the standard input, up to its end-of-data card. A card's place lives as long as the job. */
ReadResult step_read_card(Step *step, Card *card, Error *error);
/* Writes a card on the standard punch or the link file. */
bool step_write_card(Step *step, StandardFile file, Bytes card, Error *error);

/* These print on the standard printer, folding a line that is too long. If that fails, so does the step
 * when it ends. */
void step_print(Step *step, const char *format, ...) PRINTF_LIKE(2, 3);
void step_print_line(Step *step, char control, Bytes text);
/* The next line starts a page. From then on every page has this heading, the date and its number. */
void step_heading(Step *step, const char *format, ...) PRINTF_LIKE(2, 3);

/* Prints the message number and text on the listing, and shows the diagnostic on the terminal. */
void step_report(Step *step, Severity severity, const Error *error);

/* An error as a listing or the console shows it: "3M33I BOOK A.PAY IS NOT IN THE LIBRARY". */
void message_for_listing(const Error *error, Buffer *line);
