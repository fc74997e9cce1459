/* The job's own outputs: JESMSGLG, JESJCL, JESYSMSG, and the cards that it was read from. */
#pragma once

#include "jcl/os/run/job_state.h"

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
