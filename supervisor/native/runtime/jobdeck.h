/* What a native program sees of its job: record files, the parameter, UPSI, the console and the clock.
 *
 * A call that cannot do its work does not return: the step fails with a message. Files left open are
 * closed when the program ends normally. After an abend, output to disk is dropped and printed lines stay.
 * These functions are for one thread. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct JobdeckFile JobdeckFile;

typedef enum { JOBDECK_READ, JOBDECK_WRITE, JOBDECK_APPEND, JOBDECK_UPDATE } JobdeckMode;

typedef enum { JOBDECK_LABELS_IF_GIVEN, JOBDECK_LABELLED, JOBDECK_UNLABELLED } JobdeckLabels;

/* What is left zero comes from the file, the job or the device. */
typedef struct {
    const char *name; /* the DLBL or TLBL file name, the DD name, or a logical unit */
    const char *unit; /* the logical unit, "SYS004" */
    JobdeckMode mode;
    const char *format;   /* "F", "FB", "VBS", "U"; a final A means that records start with an ASA control */
    size_t record_length; /* a variable record's includes its 4-byte descriptor */
    size_t block_size;
    JobdeckLabels labels; /* for a tape, as are the next two */
    bool no_rewind;       /* neither at open nor at close */
    bool stay_at_close;   /* rewind only at open */
    bool may_fail;        /* if the job cannot give the file, return NULL; jobdeck_failure tells why */
    bool must_agree;      /* likewise, if the DD statement or its data set has another format or length */
} JobdeckOpen;

typedef enum { JOBDECK_INPUT, JOBDECK_PRINTER, JOBDECK_PUNCH } JobdeckStandard;

typedef enum {
    JOBDECK_ON_READER,
    JOBDECK_ON_PUNCH,
    JOBDECK_ON_PRINTER,
    JOBDECK_ON_CONSOLE,
    JOBDECK_ON_TAPE,
    JOBDECK_ON_DISK,
    JOBDECK_ON_OTHER,
} JobdeckDevice;

typedef struct {
    char name[64];
    char format[8];
    size_t record_length, block_size;
    size_t capacity; /* the most data that a record holds */
    JobdeckDevice device;
} JobdeckFileFacts;

/* Whether the job gives a label, an assignment or a DD statement of this name. */
bool jobdeck_has_file(const char *name);
JobdeckFile *jobdeck_open(const JobdeckOpen *request);
/* SYSIPT, SYSLST or SYSPCH, which stay open. A printed record starts with an ASA control. */
JobdeckFile *jobdeck_standard_file(JobdeckStandard which);
const JobdeckFileFacts *jobdeck_file_facts(const JobdeckFile *file);
/* Says which fields of the records are not text, from now on: "NAME text 10, COUNT native 4". A record that
 * is read gets them in that way, whatever its file holds, and one that is written keeps the layout. "whole"
 * is all text, and NULL says nothing. A layout that is wrong ends the step. It may be called before every
 * record. */
void jobdeck_set_layout(JobdeckFile *file, const char *layout);
/* NULL at the end of the file. The record stays valid until the next call on this file. */
const char *jobdeck_read(JobdeckFile *file, size_t *length);
/* A short fixed record is padded with blanks. */
void jobdeck_write(JobdeckFile *file, const void *record, size_t length);
/* Replaces the record last read from a file opened for update. */
void jobdeck_rewrite(JobdeckFile *file, const void *record, size_t length);
void jobdeck_close(JobdeckFile *file);
/* Closes a disk file without keeping what was written. */
void jobdeck_abandon(JobdeckFile *file);
/* Why the last call that was allowed to fail did so. */
const char *jobdeck_failure(void);

typedef struct {
    int year, month, day;
    int day_of_year; /* from 1 */
    int hour, minute, second, hundredths;
} JobdeckTime;

/* The job's clock, which time() and its kin follow too. */
JobdeckTime jobdeck_time(void);
/* Whether the job is one of OS, rather than of DOS. */
bool jobdeck_has_dd_statements(void);
const char *jobdeck_job_name(void);
const char *jobdeck_parameter(void);
/* Switch 0 is the high bit of 8. Later steps of the job see a change. */
unsigned jobdeck_upsi(void);
void jobdeck_set_upsi(unsigned switches);
/* 256 bytes: the EBCDIC code of each character in the job's code page. */
const unsigned char *jobdeck_to_ebcdic(void);
/* 256 bytes: each character's place in the order of keys and sorts, which the site chooses. */
const unsigned char *jobdeck_collation(void);

void jobdeck_say(const char *text);
/* The reply lasts until the next question. It is NULL if nobody answers and `fallback` is NULL. */
const char *jobdeck_ask(const char *question, const char *fallback);

/* Gives an OS step a file, as a DD statement with these operands would: "DSN=A.B,DISP=SHR". */
bool jobdeck_allocate(const char *name, const char *operands);
/* Takes away a file that is not open. `disposition` is "KEEP", "DELETE", "CATLG" or "UNCATLG", or NULL for
 * the file's own. If this or the last is false, jobdeck_failure tells why. */
bool jobdeck_free(const char *name, const char *disposition);
/* Runs a program in any language, or a built-in one, with the step's files, and gives its return code. That
 * is -1 if there is no such program. If it abends, so does the step. `parameter` may be NULL. */
int jobdeck_call(const char *program, const char *parameter);

typedef struct {
    const char *data;
    size_t length;
} JobdeckValue;

/* Asks for any of the step's services. The answer's values each have a zero byte after them, and last until
 * the next service. NULL means no, and jobdeck_failure tells why. `answered` may be NULL. */
const JobdeckValue *jobdeck_service(const char *name, const JobdeckValue *request, size_t count,
                                    size_t *answered);

/* Ends the program normally, as exit() does, but with a return code up to 4095. */
_Noreturn void jobdeck_exit(int return_code);
/* `abend` is such as "U0013" or "S0C7". */
_Noreturn void jobdeck_abend(const char *abend, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Another phase from the job's core-image libraries. Each load is a fresh copy, which shares the program's
 * open files. NULL if there is none; jobdeck_failure tells why. */
typedef struct JobdeckPhase JobdeckPhase;
typedef int JobdeckEntry(void); /* cast it to the type that the entry point has */

JobdeckPhase *jobdeck_load(const char *name);
JobdeckEntry *jobdeck_entry(const JobdeckPhase *phase);
void jobdeck_unload(JobdeckPhase *phase);

/* For languages' run times. */

/* Starts a program of the language, and returns its return code. */
typedef int JobdeckStart(JobdeckEntry *entry);
/* An abend with a message number, at a line of a file as the host compiler saw it. `code` may be NULL. With
 * a NULL `source`, the line comes from the call stack. */
_Noreturn void jobdeck_abend_at(const char *abend, const char *code, const char *source, long line,
                                const char *text);
/* Where a call of a name that the linkage editor could not resolve arrives. */
_Noreturn void jobdeck_unresolved(const char *name);
