#include "spool/initiators.h"

#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/diagnostics.h"
#include "spool/initiator.h"
#include "spool/queue.h"

enum { EXIT_RAN_JOBS = 10, PAUSE_AFTER_FAILURE_SECONDS = 2 };

typedef struct {
    const char *classes;
    pid_t process; /* 0 while it has none */
} PoolMember;

typedef struct {
    Site *site;
    const InitiatorPlan *plan;
    LIST(PoolMember) members;
    sigset_t signals, earlier_signals;
    bool draining, failed, ran_jobs;
} InitiatorPool;

static volatile sig_atomic_t drain;

static void note_drain(int number)
{
    (void)number;
    drain = true;
}

static _Noreturn void become_initiator(const InitiatorPool *pool, const PoolMember *member, pid_t parent)
{
    InitiatorTask task = {pool->plan, member->classes, .drain = &drain};
    struct sigaction action = {.sa_handler = note_drain, .sa_flags = SA_RESTART};
    Error error;

    drain = pool->draining;
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigprocmask(SIG_UNBLOCK, &pool->signals, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);

    bool done = site_connect(pool->site, &error) && initiator_work(pool->site, &task, &error);
    if (!done)
        diagnose(&(Diagnostics){.stream = stderr}, SEVERITY_ERROR, &error);

    site_disconnect(pool->site);
    exit(!done ? EXIT_SITE_FAILED : task.has_run_any ? EXIT_RAN_JOBS : EXIT_SUCCESS);
}

static bool start_member(InitiatorPool *pool, PoolMember *member, Error *error)
{
    pid_t parent = getpid();

    fflush(NULL);
    member->process = fork();
    if (!member->process)
        become_initiator(pool, member, parent);
    if (member->process > 0)
        return true;

    member->process = 0;
    return fail_system(error, "cannot start an initiator");
}

static void signal_all(const InitiatorPool *pool, int number)
{
    for (size_t i = 0; i < pool->members.count; i++) {
        if (pool->members.items[i].process)
            kill(pool->members.items[i].process, number);
    }
}

static void start_draining(InitiatorPool *pool)
{
    pool->draining = true;
    signal_all(pool, SIGTERM);
}

/* A service outlasts a failure of the site, such as a disk that is full for a while. */
static bool note_ending(InitiatorPool *pool, PoolMember *member, int status, Error *error)
{
    bool failed =
        WIFEXITED(status) && WEXITSTATUS(status) != EXIT_SUCCESS && WEXITSTATUS(status) != EXIT_RAN_JOBS;

    member->process = 0;
    pool->ran_jobs |= status != 0;
    if (failed && pool->plan->until_idle) {
        pool->failed = true;
        start_draining(pool);
    }
    if (pool->draining || !(failed || WIFSIGNALED(status)))
        return true;

    if (failed || WTERMSIG(status) != SIGKILL)
        sleep(PAUSE_AFTER_FAILURE_SECONDS);
    return start_member(pool, member, error);
}

/* READ_END when no initiator is left. */
static ReadResult look_at_members(InitiatorPool *pool, Error *error)
{
    ReadResult result = READ_END;

    for (PoolMember *member = pool->members.items; member < pool->members.items + pool->members.count;
         member++) {
        int status;
        if (member->process && waitpid(member->process, &status, WNOHANG) > 0 &&
            !note_ending(pool, member, status, error))
            return READ_FAULT;
        if (member->process)
            result = READ_OK;
    }
    return result;
}

static bool watch(InitiatorPool *pool, bool sound, Error *error)
{
    for (ReadResult result; (result = look_at_members(pool, FIRST_ERROR(sound, error))) != READ_END;) {
        sound &= result == READ_OK;
        if (!sound)
            start_draining(pool);

        int number = result == READ_OK ? sigwaitinfo(&pool->signals, NULL) : SIGCHLD;
        if (number != SIGINT && number != SIGTERM)
            continue;

        if (pool->draining)
            signal_all(pool, SIGKILL);
        else if (pool->plan->log && isatty(fileno(pool->plan->log)))
            fputs("stopping when the running jobs have ended; ask again to interrupt them\n",
                  pool->plan->log);
        start_draining(pool);
    }
    return sound;
}

static bool work_a_round(InitiatorPool *pool, Error *error)
{
    bool sound = true;

    pool->ran_jobs = false;
    for (size_t i = 0; sound && i < pool->members.count; i++)
        sound = start_member(pool, &pool->members.items[i], error);
    return watch(pool, sound, error);
}

/* One initiator may have stopped before another's job submitted work for it. */
static bool work(InitiatorPool *pool, Error *error)
{
    bool sound;

    do
        sound = work_a_round(pool, error);
    while (sound && pool->ran_jobs && pool->members.count > 1 && !pool->draining);
    return sound && (!pool->failed || fail_site(error, "the queue has stopped, because an initiator failed"));
}

bool classes_are_valid(const char *classes)
{
    for (const char *next = classes; *next; next++) {
        if (!character_among(*next, JOB_CLASSES))
            return false;
    }
    return classes[0];
}

static bool plan_members(InitiatorPool *pool, Error *error)
{
    const InitiatorPlan *plan = pool->plan;
    const Settings *settings = pool->site->settings;

    for (long i = 0; i < plan->count || (!i && plan->classes); i++)
        list_add(&pool->members, (PoolMember){.classes = plan->classes});
    if (pool->members.count)
        return true;

    for (const Setting *next = NULL; (next = settings_next(settings, "initiator", next));) {
        const char *classes = setting_text(next, "classes");
        if (classes && !classes_are_valid(classes))
            return fail_setting(error, next, "classes are capital letters and digits, as in BA");
        list_add(&pool->members, (PoolMember){.classes = classes});
    }
    return true;
}

bool initiators_run(Site *site, const InitiatorPlan *plan, Error *error)
{
    InitiatorPool pool = {.site = site, .plan = plan};

    sigemptyset(&pool.signals);
    sigaddset(&pool.signals, SIGINT);
    sigaddset(&pool.signals, SIGTERM);
    sigaddset(&pool.signals, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &pool.signals, &pool.earlier_signals);

    site_disconnect(site);
    bool done = plan_members(&pool, error) && work(&pool, error);
    done =
        site_connect(site, FIRST_ERROR(done, error)) && queue_recover(site, FIRST_ERROR(done, error)) && done;

    sigprocmask(SIG_SETMASK, &pool.earlier_signals, NULL);
    list_free(&pool.members);
    return done;
}
