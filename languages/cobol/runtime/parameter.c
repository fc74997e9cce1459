/* The parameter of a main program, and the run-time options that may follow it after a slash. */
#include "languages/cobol/runtime/run_time.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_PARAMETER = 32760, SWITCHES = 8 };

/* But for UPSI, they tune storage, dumps and reports. Each may have NO before it. */
static const char option_names[] = " ABTERMENC AIXBLD ALL31 ANYHEAP BELOWHEAP CBLOPTS CBLPSHPOP CBLQDA CHECK "
                                   "DEBUG DEPTHCONDLMT DYNDUMP ERRCOUNT FLOW"
                                   " HEAP HEAPCHK LIBSTACK MSGFILE POSIX QUEUE RPTOPTS RPTSTG RTEREUS STACK "
                                   "STORAGE TERMTHDACT TEST TRAP UPSI ";

/* The length of the option at the front of the text, with what parts it from the next; 0 if it is none. */
static size_t option_length(const char *text)
{
    size_t start = strncmp(text, "NO", strlen("NO")) == 0 ? strlen("NO") : 0, end = start;
    char word[sizeof " DEPTHCONDLMTS "];

    while (isalnum((unsigned char)text[end]))
        end++;
    if ((size_t)snprintf(word, sizeof word, " %.*s ", (int)(end - start), text + start) >= sizeof word ||
        !strstr(option_names, word))
        return 0;

    end += strcspn(text + end, text[end] == '(' ? ")" : ", ");
    return end + strspn(text + end, "), ");
}

static bool are_options(const char *text)
{
    for (size_t length; (length = option_length(text));)
        text += length;
    return !text[0];
}

static void set_switches(const char *options)
{
    const char *digits = strstr(options, "UPSI(");
    unsigned switches = 0;
    if (!digits)
        return;

    digits += strlen("UPSI(");
    if (strspn(digits, "01") != SWITCHES)
        abend("U4038", "the run-time option UPSI needs eight digits, each 0 or 1");
    for (int i = 0; i < SWITCHES; i++)
        switches = switches << 1 | (digits[i] == '1');
    jobdeck_set_upsi(switches);
}

/* As with IBM, a slash that no options follow, as in a date, is part of the parameter. */
unsigned char *make_parameter(void)
{
    const char *text = jobdeck_parameter(), *slash = strrchr(text, '/');
    size_t length = strnlen(text, LONGEST_PARAMETER);
    unsigned char *parameter = need_memory(2 + LONGEST_PARAMETER);

    if (jobdeck_conventions()->options_in_parameter && slash && (size_t)(slash - text) < length &&
        are_options(slash + 1)) {
        length = (size_t)(slash - text);
        set_switches(slash + 1);
    }

    parameter[0] = (unsigned char)(length >> 8);
    parameter[1] = (unsigned char)length;
    memcpy(parameter + 2, text, length);
    return parameter;
}
