/* What the parts that run an OS job share. */
#pragma once

#include "base/messages/os.h"
#include "datasets/sharing.h"
#include "devices/printer.h"
#include "jcl/operator.h"
#include "jcl/os/run/run.h"
#include "supervisor/data_sets.h"

/* A data set in the job's hands. It outlasts its step, since it may be passed or referred back to. */
typedef struct JobDataSet {
    Medium medium; /* disk, tape or product library */
    char name[DATA_SET_NAME_LENGTH + 1];
    char volume[VOLUME_SERIAL_LENGTH + 1];
    int64_t id; /* in the VTOC; 0 if the volume does not have it */
    bool catalogued, temporary;
    bool managed; /* the system chose its pack, so it is catalogued for as long as it exists */
    bool created; /* by this job, and not kept for good yet */
    bool passed, deleted;
    Disposition pending;  /* what it gets if this process dies; unstated if that is nothing */
    Disposition abnormal; /* as the step that passed it said */

    long file_sequence; /* on a tape, as are the next */
    RecordFormat format;
    bool written, fresh_reel;
    Drive *drive; /* where the user mounted it, or NULL */
} JobDataSet;

typedef struct {
    OsJob *job;
    Site *site;
    Arena *arena;
    InternalReader *reader;
    OperatorConsent consent;
    Printer messages; /* JESYSMSG */
    char log_prefix[32];
    bool marked_alive;
    HashTable by_name; /* of the data sets; a temporary one has && in front */
    HashTable groups;  /* each generation group as the job first saw it */
    LIST(JobDataSet *) data_sets;
    Moment started;
    double processor_seconds;
} JobRun;

/* One data set of one DD statement, for the length of a step. */
typedef struct {
    Dd *dd;
    Medium medium;
    JobDataSet *held; /* NULL unless it is a data set or a volume */
    bool first;       /* of its DD's concatenation */
    bool is_new;

    Sink *output; /* for SYSOUT, as are the next three */
    Printer printer;
    Submission *submission;
    long records;
    char *host_path; /* for PATH, as is the next */
    bool host_writable;
} Allocation;

typedef struct {
    char serial[VOLUME_SERIAL_LENGTH + 1];
    Tape *tape;
} LoadedTape;

/* A step's file table. */
typedef struct {
    FileTable table;
    JobRun *run;
    const OsStep *step;
    LIST(Allocation *) allocations;
    LIST(LoadedTape) tapes;
} StepFiles;

/* log.c */
void log_open(JobRun *run);
void log_line(JobRun *run, const char *format, ...) PRINTF_LIKE(2, 3);
void system_message(JobRun *run, const char *format, ...) PRINTF_LIKE(2, 3);
/* One that MSGLEVEL can turn off. */
void allocation_message(JobRun *run, const char *format, ...) PRINTF_LIKE(2, 3);
/* Puts an error in JESYSMSG, after its number and `subject`, and shows it on the terminal. */
void log_error(JobRun *run, Severity severity, const char *subject, const Error *error);
/* "PAY COBOL COMPILE": the job, the procedure's step and the job's step. */
const char *step_title(const JobRun *run, const OsStep *step);
bool log_close(JobRun *run, Result result, Error *error);

/* job_data_sets.c */
JobDataSet *job_data_set_add(JobRun *run, JobDataSet model, const char *key);
/* As the catalog or the VTOC has it now. READ_END, with the error filled in, if it is not there. */
ReadResult job_data_set_entry(const JobRun *run, const JobDataSet *held, CatalogEntry *entry, Error *error);
JobDataSet job_data_set_of_entry(const CatalogEntry *entry);
/* The active generations, newest first. READ_END if the name is no group's. */
ReadResult group_generations(JobRun *run, const char *group, const DataSetNames **generations, Error *error);
/* The name with a relative generation filled in. */
bool absolute_name(JobRun *run, const DataSetReference *reference, DataSetName *name, Error *error);
/* Waits until no other job is in the way, and clears up after those that have died. */
bool reserve_data_sets(JobRun *run, Error *error);
void temporary_name(JobRun *run, const char *name, DataSetName *full);

/* recovery.c: records what must become of the DD's data set if this process dies, or that nothing must. */
bool prepare_for_death(JobRun *run, const Dd *dd, JobDataSet *held, Error *error);
void unmark_alive(JobRun *run);
bool spare_data_set(JobRun *run, JobDataSet *held, Error *error);

/* allocate.c: a failure leaves what was allocated so far, for dispose_step. */
bool allocate_step(StepFiles *files, Error *error);
Allocation *allocation_add(StepFiles *files, Dd *dd, bool first);
/* Adds the allocations of one DD statement: several for a whole generation group. */
bool allocate_dd(StepFiles *files, Dd *dd, bool first, Error *error);

/* create.c */
bool create_on_disk(JobRun *run, const Dd *dd, JobDataSet *held, Error *error);
bool is_site_pack(const Site *site, const char *serial);
/* The DD's own format over that of its model. */
bool stated_format(const JobRun *run, const Dd *dd, RecordFormat *format, bool *partitioned, Error *error);

/* dispose.c */
typedef enum { ENDED_NORMALLY, ENDED_ABNORMALLY, NEVER_STARTED } StepEnding;

bool dispose_step(StepFiles *files, StepEnding ending, Error *error);
/* For the data sets that were passed and never received. */
bool dispose_job(JobRun *run, bool abended, Error *error);

/* files.c */
StepFiles step_files(JobRun *run, const OsStep *step);
/* The index of a DD's first allocation, and how many it has. 0 if there is no such DD. */
size_t find_allocations(const StepFiles *files, const char *name, size_t *first);
RecordFile *open_allocation(StepFiles *files, Allocation *allocation, const FileRequest *request,
                            Error *error);
bool fail_without_dd(const StepFiles *files, const char *name, Error *error);

/* libraries.c */
bool find_dd_libraries(FileTable *table, const LibraryRequest *request, LibraryChain *chain, Error *error);
bool job_data_set_library(const JobRun *run, const JobDataSet *held, LibraryKind kind, Library *library,
                          Error *error);
/* Adds the site's link list and the system's core-image library. */
bool add_link_list(Site *site, LibraryChain *chain, Error *error);
RecordFile *open_in_product_library(StepFiles *files, JobDataSet *held, const DataSetAccess *access,
                                    Error *error);

/* concatenation.c */
RecordFile *open_concatenation(StepFiles *files, size_t first, size_t count, const FileRequest *request,
                               Error *error);
/* Whether an open failed because the library has no such member. */
bool lacks_member(const Error *error);

/* sysout.c */
RecordFile *open_sysout(StepFiles *files, Allocation *allocation, RecordFormat format, Error *error);
bool finish_sysout(Allocation *allocation, Error *error);

/* tapes.c: finds the data set's volume, or a new one if it names none. */
bool mount_tape(StepFiles *files, const Dd *dd, JobDataSet *held, Error *error);
RecordFile *open_tape(StepFiles *files, Allocation *allocation, FileMode mode, RecordFormat format,
                      Error *error);
Tape *find_dd_tape(FileTable *table, const char *name, const char *serial, Error *error);
bool unload_tapes(StepFiles *files, Error *error);
void discard_reel(const JobRun *run, const JobDataSet *held);

/* host_files.c */
bool allocate_path(const Site *site, Allocation *allocation, Error *error);

typedef struct {
    const char *path, *name;
    FileMode mode;
    RecordFormat format;

    enum { HOST_TEXT, HOST_BINARY, HOST_PREFIXED, HOST_DESCRIBED } framing;

    const Alphabet *alphabet;
    Diagnostics *diagnostics; /* for a warning about the encoding; may be NULL */
} HostFileRequest;

/* Text is UTF-8 lines. Of the others, binary has nothing between its records, prefixed is FILEDATA=RECORD,
 * and described has fixed records end to end and others after a descriptor word. */
RecordFile *open_host_file(const HostFileRequest *request, Error *error);
RecordFile *open_path(StepFiles *files, const Allocation *allocation, const FileRequest *wanted,
                      RecordFormat format, Error *error);

/* mapped.c: runs what the site's <program> element says in the place of the step's program. */
bool run_mapped_program(StepFiles *files, Step *step, const Setting *mapping, Error *error);

/* step.c: false only if the site failed. The step's result says the rest. */
bool run_os_step(JobRun *run, OsStep *step, Error *error);
