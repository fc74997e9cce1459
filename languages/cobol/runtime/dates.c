/* The date services. */
#include "languages/cobol/runtime/services.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

enum { LILIAN_OF_1970 = 141428, LAST_LILIAN = 3074324, SECONDS_IN_DAY = 86400, MONTHS = 12 };

enum { LONGEST_TEXT = 255, DATE_LENGTH = 80, SHORT_NAME = 3, YEARS_BACK = 80 };

/* The numbers of the CEE messages. */
enum {
    TOO_LITTLE_DATA = 2507,
    BAD_DATE = 2508,
    LILIAN_OUT_OF_RANGE = 2512,
    DATE_OUT_OF_RANGE = 2513,
    BAD_MONTH = 2517,
    BAD_PICTURE = 2518,
    NOT_NUMERIC = 2520,
};

typedef enum { YEAR, MONTH, DAY, DAY_OF_YEAR, WEEKDAY, TIME, PARTS } Part;

typedef enum { DIGITS, DIGITS_UNPADDED, NAME, NAME_UNPADDED, HALF_OF_DAY } DateStyle;

typedef struct {
    const char *symbol;
    Part part;
    DateStyle spelling;
} Term;

/* Of two symbols that start alike, the longer comes first. A name takes the case of its symbol. */
static const Term terms[] = {
    {"YYYY", YEAR, DIGITS},
    {"YY", YEAR, DIGITS},
    {"MMMMMMMMMZ", MONTH, NAME_UNPADDED},
    {"MMMMMMMMZ", MONTH, NAME_UNPADDED},
    {"MMMMMMMMMM", MONTH, NAME},
    {"MMMMMMMMM", MONTH, NAME},
    {"MMM", MONTH, NAME},
    {"MM", MONTH, DIGITS},
    {"ZM", MONTH, DIGITS_UNPADDED},
    {"DDD", DAY_OF_YEAR, DIGITS},
    {"DD", DAY, DIGITS},
    {"ZD", DAY, DIGITS_UNPADDED},
    {"WWWWWWWWWZ", WEEKDAY, NAME_UNPADDED},
    {"WWWWWWWWZ", WEEKDAY, NAME_UNPADDED},
    {"WWWWWWWWWW", WEEKDAY, NAME},
    {"WWWWWWWWW", WEEKDAY, NAME},
    {"WWW", WEEKDAY, NAME},
    {"HH", TIME, DIGITS},
    {"ZH", TIME, DIGITS_UNPADDED},
    {"MI", TIME, DIGITS},
    {"SS", TIME, DIGITS},
    {"9", TIME, DIGITS},
    {"AP", TIME, HALF_OF_DAY},
};

static const char *const month_names[] = {"January",   "February", "March",    "April",
                                          "May",       "June",     "July",     "August",
                                          "September", "October",  "November", "December"};
static const char *const day_names[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                        "Thursday", "Friday", "Saturday"};

static const Term *find_term(const char *picture)
{
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
        if (!strncasecmp(picture, terms[i].symbol, strlen(terms[i].symbol)))
            return &terms[i];
    }
    return NULL;
}

static void read_prefixed(const Byte *prefixed, char text[LONGEST_TEXT + 1])
{
    size_t length = (size_t)(prefixed[0] << 8 | prefixed[1]);

    length = length < LONGEST_TEXT ? length : LONGEST_TEXT;
    memcpy(text, prefixed + 2, length);
    while (length && text[length - 1] == ' ')
        length--;
    text[length] = '\0';
}

/* A symbol that IBM has and we have not, such as an era, must not pass for a delimiter. */
static bool copy_picture(const Byte *prefixed, char picture[LONGEST_TEXT + 1])
{
    read_prefixed(prefixed, picture);
    if (!picture[0])
        snprintf(picture, LONGEST_TEXT, "MM/DD/YY");

    for (const char *rest = picture; *rest;) {
        const Term *term = find_term(rest);
        if (!term && strchr("YMDWZR<", *rest))
            return false;
        rest += term ? strlen(term->symbol) : 1;
    }
    return true;
}

/* A day past the month's end runs on into the next month, and `parts` then shows that. */
static int32_t lilian_of(struct tm *parts)
{
    return (int32_t)(timegm(parts) / SECONDS_IN_DAY + LILIAN_OF_1970);
}

static struct tm parts_of(int32_t lilian)
{
    struct tm parts;

    gmtime_r(&(time_t){(time_t)(lilian - LILIAN_OF_1970) * SECONDS_IN_DAY}, &parts);
    return parts;
}

static int read_name(const char **text, const Term *term, int *value)
{
    size_t length = 0;

    while (isalpha((unsigned char)(*text)[length]))
        length++;
    for (int i = 0; term->part == MONTH && length >= SHORT_NAME && i < MONTHS; i++) {
        if (!strncasecmp(*text, month_names[i], length))
            *value = i + 1;
    }

    while (term->spelling == NAME && length < strlen(term->symbol) && (*text)[length] == ' ')
        length++;
    *text += length;
    return term->part == MONTH && *value < 0 ? BAD_MONTH : 0;
}

/* Leading zeros may be left out where a delimiter follows, or the text ends. */
static int read_number(const char **text, const Term *term, bool delimited, int *value)
{
    size_t width = strlen(term->symbol), length = 0;

    for (*value = 0; length < width && isdigit((unsigned char)(*text)[length]); length++)
        *value = *value * 10 + (*text)[length] - '0';

    char next = (*text)[length];
    if (length < width && (!length || !delimited || isalpha((unsigned char)next)))
        return next ? NOT_NUMERIC : TOO_LITTLE_DATA;

    if (term->part == YEAR && width == strlen("YY")) {
        int first = jobdeck_time().year - YEARS_BACK;
        *value = first + (*value + 100 - first % 100) % 100;
    }
    *text += length;
    return 0;
}

static bool is_whole(const int values[PARTS])
{
    return values[YEAR] >= 0 && (values[DAY_OF_YEAR] >= 0 || (values[MONTH] >= 0 && values[DAY] >= 0));
}

static int read_parts(const char *text, const char *picture, int values[PARTS])
{
    if (picture[0] != ' ')
        text += strspn(text, " ");

    while (*picture && !is_whole(values)) {
        const Term *term = find_term(picture);
        picture += term ? strlen(term->symbol) : 1;
        if (!*text)
            return TOO_LITTLE_DATA;
        if (!term) {
            text++;
            continue;
        }

        int fault = term->spelling <= DIGITS_UNPADDED
                        ? read_number(&text, term, !find_term(picture), &values[term->part])
                        : read_name(&text, term, &values[term->part]);
        if (fault)
            return fault;
    }
    return is_whole(values) ? 0 : TOO_LITTLE_DATA;
}

static int read_date(const char *text, const char *picture, int32_t *lilian)
{
    int values[PARTS] = {-1, -1, -1, -1, -1, -1};
    int fault = read_parts(text, picture, values);
    if (fault)
        return fault;

    bool ordinal = values[DAY_OF_YEAR] >= 0;
    if (!ordinal && (values[MONTH] < 1 || values[MONTH] > MONTHS))
        return BAD_MONTH;

    struct tm parts = {.tm_year = values[YEAR] - 1900,
                       .tm_mon = ordinal ? 0 : values[MONTH] - 1,
                       .tm_mday = values[ordinal ? DAY_OF_YEAR : DAY]};
    *lilian = lilian_of(&parts);
    if (parts.tm_year + 1900 != values[YEAR] || (!ordinal && parts.tm_mday != values[DAY]))
        return BAD_DATE;
    return *lilian < 1 || *lilian > LAST_LILIAN ? DATE_OUT_OF_RANGE : 0;
}

int CEEDAYS(const Byte *text, const Byte *picture, Byte *lilian, Byte *feedback)
{
    char date[LONGEST_TEXT + 1], form[LONGEST_TEXT + 1];
    int32_t day = 0;

    need_arguments("CEEDAYS", 4);
    read_prefixed(text, date);
    int fault = copy_picture(picture, form) ? read_date(date, form, &day) : BAD_PICTURE;
    fullword_set(lilian, fault ? 0 : day);
    return give_feedback(feedback, "CEEDAYS", fault);
}

static void write_term(FILE *output, const Term *term, const char *picture, const struct tm *date)
{
    int width = (int)strlen(term->symbol);
    const int values[PARTS] = {[YEAR] = (date->tm_year + 1900) % (width == 2 ? 100 : 10000),
                               [MONTH] = date->tm_mon + 1,
                               [DAY] = date->tm_mday,
                               [DAY_OF_YEAR] = date->tm_yday + 1};
    const char *name = term->part == MONTH     ? month_names[date->tm_mon]
                       : term->part == WEEKDAY ? day_names[date->tm_wday]
                                               : "AM";

    if (term->spelling <= DIGITS_UNPADDED) {
        fprintf(output, "%0*d", term->spelling == DIGITS ? width : 1, values[term->part]);
        return;
    }
    for (int i = 0; i < width && (*name || term->spelling == NAME); i++) {
        int letter = *name ? *name++ : ' ';
        fputc(islower((unsigned char)picture[i]) ? tolower(letter) : toupper(letter), output);
    }
}

static void write_date(int32_t lilian, const char *picture, char *text)
{
    struct tm date = parts_of(lilian);
    char line[2 * LONGEST_TEXT] = "";
    FILE *output = fmemopen(line, sizeof line - 1, "w");
    if (!output)
        abend("S80A", "no memory is left");

    while (*picture) {
        const Term *term = find_term(picture);

        if (term)
            write_term(output, term, picture, &date);
        else
            fputc(*picture, output);
        picture += term ? strlen(term->symbol) : 1;
    }
    fclose(output);
    memcpy(text, line, strnlen(line, DATE_LENGTH));
}

static int check_lilian(int32_t lilian)
{
    return lilian < 1 || lilian > LAST_LILIAN ? LILIAN_OUT_OF_RANGE : 0;
}

int CEEDATE(const Byte *lilian, const Byte *picture, char *text, Byte *feedback)
{
    char form[LONGEST_TEXT + 1];

    need_arguments("CEEDATE", 4);
    int fault = copy_picture(picture, form) ? check_lilian(fullword_get(lilian)) : BAD_PICTURE;
    memset(text, ' ', DATE_LENGTH);
    if (!fault)
        write_date(fullword_get(lilian), form, text);
    return give_feedback(feedback, "CEEDATE", fault);
}

int CEEDYWK(const Byte *lilian, Byte *weekday, Byte *feedback)
{
    need_arguments("CEEDYWK", 3);
    int fault = check_lilian(fullword_get(lilian));
    fullword_set(weekday, fault ? 0 : parts_of(fullword_get(lilian)).tm_wday + 1);
    return give_feedback(feedback, "CEEDYWK", fault);
}

int CEELOCT(Byte *lilian, Byte *seconds, char *text, Byte *feedback)
{
    JobdeckTime now = jobdeck_time();
    int32_t day =
        lilian_of(&(struct tm){.tm_year = now.year - 1900, .tm_mon = now.month - 1, .tm_mday = now.day});
    double elapsed =
        (double)day * SECONDS_IN_DAY + (now.hour * 60 + now.minute) * 60 + now.second + now.hundredths / 1e2;
    char stamp[sizeof "YYYYMMDDHHMISS999"];

    need_arguments("CEELOCT", 4);
    fullword_set(lilian, day);
    memcpy(seconds, &elapsed, sizeof elapsed);
    snprintf(stamp, sizeof stamp, "%04d%02d%02d%02d%02d%02d%02d0", now.year, now.month, now.day, now.hour,
             now.minute, now.second, now.hundredths);
    memcpy(text, stamp, sizeof stamp - 1);
    return give_feedback(feedback, "CEELOCT", 0);
}
