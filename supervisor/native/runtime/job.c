/* The parameter, UPSI and clock of jobdeck.h. */
#include "supervisor/native/runtime/loader.h"

#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

bool jobdeck_has_dd_statements(void)
{
    return mailbox()->conventions.describes_files;
}

const Conventions *jobdeck_conventions(void)
{
    return &mailbox()->conventions;
}

const char *jobdeck_job_name(void)
{
    return mailbox()->job_name;
}

const char *jobdeck_parameter(void)
{
    return mailbox()->parameter;
}

unsigned jobdeck_upsi(void)
{
    return mailbox()->upsi;
}

void jobdeck_set_upsi(unsigned switches)
{
    mailbox()->upsi = (uint8_t)switches;
}

const unsigned char *jobdeck_to_ebcdic(void)
{
    return mailbox()->page.to_ebcdic;
}

const unsigned char *jobdeck_collation(void)
{
    return mailbox()->collation;
}

/* These take the place of the C library's. The time zone is UTC, so localtime gives the job's time.
 */

int job_clock_gettime(clockid_t clock, struct timespec *time) __asm__("clock_gettime");
int job_gettimeofday(struct timeval *time, void *zone) __asm__("gettimeofday");
time_t job_time(time_t *seconds) __asm__("time");

int job_clock_gettime(clockid_t clock, struct timespec *time)
{
    int status = (int)syscall(SYS_clock_gettime, clock, time);

    if (!mailbox() || (clock != CLOCK_REALTIME && clock != CLOCK_REALTIME_COARSE))
        return status;
    if (mailbox()->clock_stopped)
        *time = (struct timespec){0};
    time->tv_sec += mailbox()->clock_seconds;
    return status;
}

int job_gettimeofday(struct timeval *time, void *zone)
{
    struct timespec now;

    (void)zone;
    job_clock_gettime(CLOCK_REALTIME, &now);
    TIMESPEC_TO_TIMEVAL(time, &now);
    return 0;
}

time_t job_time(time_t *seconds)
{
    struct timespec now;

    job_clock_gettime(CLOCK_REALTIME, &now);
    if (seconds)
        *seconds = now.tv_sec;
    return now.tv_sec;
}

JobdeckTime jobdeck_time(void)
{
    struct timespec now;
    struct tm parts;

    job_clock_gettime(CLOCK_REALTIME, &now);
    gmtime_r(&now.tv_sec, &parts);
    return (JobdeckTime){.year = parts.tm_year + 1900,
                         .month = parts.tm_mon + 1,
                         .day = parts.tm_mday,
                         .day_of_year = parts.tm_yday + 1,
                         .hour = parts.tm_hour,
                         .minute = parts.tm_min,
                         .second = parts.tm_sec,
                         .hundredths = (int)(now.tv_nsec / 10000000)};
}
