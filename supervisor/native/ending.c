#include "supervisor/native/ending.h"

#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/messages/native.h"
#include "supervisor/native/places.h"

enum { HIGHEST_RETURN_CODE = 4095, LOOKUP_SECONDS = 10 };

typedef struct {
    int signal, signal_code; /* a code of 0 stands for any */
    const char *abend, *code, *text;
} SignalMeaning;

static const SignalMeaning meanings[] = {
    {SIGSEGV, 0, "S0C4", MSG_PROGRAM_CHECK,
     "protection exception: the program used storage that is not its own"},
    {SIGBUS, 0, "S0C5", MSG_PROGRAM_CHECK,
     "addressing exception: the program used storage that is not there"},
    {SIGILL, 0, "S0C1", MSG_PROGRAM_CHECK, "operation exception: the program ran an invalid instruction"},
    {SIGTRAP, 0, "S0C1", MSG_PROGRAM_CHECK, "operation exception: the program ran into a trap"},
    {SIGFPE, FPE_INTOVF, "S0C8", MSG_PROGRAM_CHECK, "fixed-point overflow exception"},
    {SIGFPE, FPE_FLTOVF, "S0CC", MSG_PROGRAM_CHECK, "exponent overflow exception: a number is too large"},
    {SIGFPE, FPE_FLTUND, "S0CD", MSG_PROGRAM_CHECK, "exponent underflow exception: a number is too small"},
    {SIGFPE, FPE_FLTDIV, "S0CF", MSG_PROGRAM_CHECK, "floating-point divide exception: division by zero"},
    {SIGFPE, FPE_FLTINV, "S0C7", MSG_PROGRAM_CHECK,
     "data exception: an operation has no result, such as 0/0 or the root of a negative number"},
    {SIGFPE, 0, "S0C9", MSG_PROGRAM_CHECK, "fixed-point divide exception: division by zero"},
    {SIGABRT, 0, "U4093", MSG_PROGRAM_REQUEST, "the program aborted"},
    {SIGXFSZ, 0, "SB37", MSG_PROGRAM_CANCELED, "a work file is larger than the limit tape-bytes allows"},
    {SIGXCPU, 0, "S322", MSG_PROGRAM_CANCELED, "the program used up its processor time"},
};

static void explain_signal(const Server *server, int signal, int signal_code, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(meanings); i++) {
        const SignalMeaning *meaning = &meanings[i];

        if (meaning->signal == signal && (!meaning->signal_code || meaning->signal_code == signal_code)) {
            const char *last_words = signal == SIGABRT ? server->last_said : "";
            fail_abend(error, meaning->abend, meaning->code, "%s%s%s", meaning->text,
                       last_words[0] ? ": " : "", last_words);
            return;
        }
    }
    fail_abend(error, "S222", MSG_PROGRAM_CANCELED, "the program was ended by signal %d", signal);
}

static void explain_overrun(const Step *step, ProcessOverrun overrun, Error *error)
{
    bool waited = overrun == PROCESS_WAITED_TOO_LONG;

    fail_abend(error, waited ? "S522" : "S322", MSG_PROGRAM_CANCELED,
               "the program %s for more than %ld second%s", waited ? "waited" : "ran", step->most_seconds,
               step->most_seconds == 1 ? "" : "s");
    error_hint(error, "if it needs longer, raise the limit step-seconds in site.xml");
}

/* Each line is "DIRECTORY/SOURCE:LINE", perhaps with a remark after a blank. */
static bool locate_first_known(const Image *image, Bytes lines, Error *error)
{
    while (lines.length) {
        Bytes text = bytes_split(&lines, '\n');
        Bytes path = bytes_split(&text, ':');
        const char *slash = memrchr(path.data, '/', path.length);
        Bytes source = bytes_from(path, slash ? (size_t)(slash + 1 - path.data) : 0);
        long line;

        if (bytes_to_number(bytes_next_word(&text), 10, INT_MAX, &line) &&
            places_locate(bytes_of(image->places), source, line, error))
            return true;
    }
    return false;
}

static void locate_in_image(const Settings *settings, const Image *image, const char *const *arguments,
                            Error *error)
{
    Error ignored; /* the abend is reported all the same, without its line */
    char *path = process_find_program(arguments[0]);
    int code = path ? memory_file(image->code, &ignored) : -1;
    ProcessRequest request = {.path = path,
                              .arguments = arguments,
                              .environment = (const char *[]){NULL},
                              .directory = "/",
                              .descriptors = {[STDIN_FILENO] = code},
                              .most_seconds = LOOKUP_SECONDS};
    Process process;
    Buffer lines = {0};
    int status;

    if (code >= 0) {
        if (confinement_prepare(&request.confinement, settings, (ConfinedFiles){CONFINE_TOOL, .tool = path},
                                &ignored) &&
            process_capture(&process, request, &lines, &status, &ignored))
            locate_first_known(image, buffer_bytes(&lines), error);
        confinement_free(&request.confinement);
        close(code);
    }
    buffer_free(&lines);
    free(path);
}

static void locate_by_stack(Server *server, const Fault *fault, Error *error)
{
    uint32_t phase = fault->frames[0].phase;
    if (!fault->frame_count || fault->frame_count > MOST_FRAMES || phase >= server->phases.count)
        return;

    const char *arguments[MOST_FRAMES + 3] = {"addr2line", "--exe=/proc/self/fd/0"};
    for (size_t i = 0; i < fault->frame_count && fault->frames[i].phase == phase; i++)
        arguments[i + 2] = arena_format(&server->arena, "%" PRIx64, fault->frames[i].offset);
    locate_in_image(server->step->job->site->settings, &server->phases.items[phase].image, arguments, error);
}

static void locate(Server *server, const Fault *fault, Error *error)
{
    Bytes source = {fault->source, strnlen(fault->source, sizeof fault->source)};

    for (size_t i = 0; i < server->phases.count && fault->line <= INT_MAX; i++) {
        if (places_locate(bytes_of(server->phases.items[i].image.places), source, fault->line, error))
            return;
    }
    locate_by_stack(server, fault, error);
}

/* The exit status is all there is of a program that ended by _exit. */
static int return_code(int kept, int exit_status)
{
    int code = (kept & UCHAR_MAX) == exit_status ? kept : exit_status;

    return code < 0 || code > HIGHEST_RETURN_CODE ? HIGHEST_RETURN_CODE : code;
}

bool ending_judge(Server *server, ProcessOverrun overrun, int wait_status, Error *error)
{
    Fault fault = server->mailbox->fault;

    fault.abend[sizeof fault.abend - 1] = fault.code[sizeof fault.code - 1] = '\0';
    fault.text[sizeof fault.text - 1] = '\0';

    if (fault.abend[0])
        fail_abend(error, fault.abend, fault.code[0] ? fault.code : MSG_PROGRAM_REQUEST, "%s", fault.text);
    else if (overrun)
        explain_overrun(server->step, overrun, error);
    else if (fault.signal || WIFSIGNALED(wait_status))
        explain_signal(server, fault.signal ? fault.signal : WTERMSIG(wait_status), fault.signal_code, error);
    else {
        step_raise_code(server->step, return_code(server->mailbox->return_code, WEXITSTATUS(wait_status)));
        return true;
    }

    locate(server, &fault, error);
    return false;
}
