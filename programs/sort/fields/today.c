#include "programs/sort/fields/today.h"

#include <string.h>

enum { MOST_DAYS = 9999 };

static const struct {
    const char *name, *pattern;
} stamps[] = {
    {"DATE1", "4MD"},           {"DATE2", "4M"},  {"DATE3", "4J"}, {"DATE4", "4-M-D-h.m.s"},
    {"DATE5", "4-M-D-h.m.s.u"}, {"TIME1", "hms"}, {"TIME2", "hm"}, {"TIME3", "h"},
};

static Bytes name_of(const SortNode *node)
{
    return bytes_from(node->word, bytes_start_with(node->word, "&"));
}

static const char *stamp_pattern(Bytes name)
{
    for (size_t i = 0; i < COUNT_OF(stamps); i++) {
        if (bytes_start_with(name, stamps[i].name))
            return stamps[i].pattern;
    }
    return NULL;
}

bool is_today(const SortNode *node)
{
    return node && node->word.length &&
           (stamp_pattern(name_of(node)) ||
            bytes_among(name_of(node), "DATE DATENS YDDD YDDDNS TIME TIMENS"));
}

void moment_write(Moment moment, const char *pattern, char separator, Buffer *text)
{
    static const char letters[] = "4YMDJhmsu";
    static const int widths[] = {4, 2, 2, 2, 3, 2, 2, 2, 6};
    const int values[] = {moment.year,   moment.year % 100,  moment.month,
                          moment.day,    moment.day_of_year, moment.hour,
                          moment.minute, moment.second,      moment.hundredths * 10000};

    for (const char *letter = pattern; *letter; letter++) {
        const char *known = strchr(letters, *letter);

        if (separator && letter != pattern)
            buffer_add_byte(text, separator);
        if (known)
            decimal_digits(values[known - letters], buffer_extend(text, widths[known - letters]),
                           widths[known - letters]);
        else
            buffer_add_byte(text, *letter);
    }
}

bool date_add_months(Date *date, long months)
{
    Moment moment = date_moment(*date);
    long total = moment.year * 12L + moment.month - 1 + months;

    if (total < 12 || total >= 10000 * 12L)
        return false;
    while (moment.day && !date_from_calendar((int)(total / 12), (int)(total % 12 + 1), moment.day, date))
        moment.day--;
    return moment.day;
}

static bool shift_moment(Moment *moment, Bytes offset, bool in_months)
{
    long amount;
    Date date = moment->date;

    if (!offset.length)
        return true;
    if (!strchr("+-", offset.data[0]) || !bytes_to_number(bytes_from(offset, 1), 10, MOST_DAYS, &amount))
        return false;

    amount = offset.data[0] == '-' ? -amount : amount;
    if (in_months && !date_add_months(&date, amount))
        return false;

    Moment shifted = date_moment(in_months ? date : date + (Date)amount);
    shifted.hour = moment->hour;
    shifted.minute = moment->minute;
    shifted.second = moment->second;
    *moment = shifted;
    return true;
}

static bool write_stamp(const SortNode *node, Moment moment, Buffer *text, bool *packed)
{
    Bytes name = name_of(node), rest = bytes_from(name, strlen("DATE1"));
    const char *pattern = stamp_pattern(name);
    bool has_separators = strchr(pattern, '-');

    *packed = bytes_start_with(rest, "P");
    if ((node->first && (node->inside.length != 1 || rest.length)) ||
        (has_separators && (*packed || node->first)) ||
        !shift_moment(&moment, node->first ? node->tail : bytes_from(rest, *packed),
                      text_equal(pattern, "4M")))
        return false;

    moment_write(moment, pattern, node->first ? node->inside.data[0] : '\0', text);
    return true;
}

static bool write_time(Bytes form, bool separated, Moment moment, Buffer *text)
{
    bool twelve = bytes_start_with(form, "12"), afternoon = moment.hour >= 12;

    if (form.length != 2U + separated || (!twelve && !bytes_start_with(form, "24")))
        return false;

    moment.hour = twelve ? (moment.hour + 11) % 12 + 1 : moment.hour;
    moment_write(moment, "hms", separated ? form.data[2] : '\0', text);
    if (twelve)
        buffer_add_text(text, afternoon ? " pm" : " am");
    return true;
}

static bool write_chosen_form(const SortNode *node, Moment moment, Buffer *text)
{
    Bytes name = name_of(node), form = node->inside;
    bool separated = name.length == 4, julian = name.data[0] == 'Y';
    size_t parts = julian ? 2 : 3;
    char pattern[4] = "";

    if (name.data[0] == 'T')
        return write_time(node->first ? form : bytes_of("24:"), separated, moment, text);

    form = node->first ? form : bytes_of("MDY/");
    if (form.length != parts + separated)
        return false;
    for (size_t i = 0; i < parts; i++) {
        if (!strchr(julian ? "DY4" : "MDY4", form.data[i]))
            return false;
        pattern[i] = julian && form.data[i] == 'D' ? 'J' : form.data[i];
    }
    moment_write(moment, pattern, separated ? form.data[parts] : '\0', text);
    return true;
}

bool compile_today(SortCompiler *compiler, const SortNode *node, Bytes *bytes, bool *packed)
{
    Buffer text = {0};

    *packed = false;
    bool valid = stamp_pattern(name_of(node)) ? write_stamp(node, compiler->now, &text, packed)
                                              : write_chosen_form(node, compiler->now, &text);
    char *data = arena_copy(compiler->arena, buffer_text(&text), text.length);

    *bytes = (Bytes){data, text.length};
    if (valid && *packed) {
        Reading digits =
            field_read(compiler->coding, &(SortField){.length = text.length, .format = FORMAT_UFF}, data);

        bytes->length = text.length / 2 + 1;
        field_store(compiler->coding, &(SortField){.length = bytes->length, .format = FORMAT_PD},
                    DECIMAL_PLUS, digits.magnitude, data);
    }
    buffer_free(&text);
    return valid ||
           fail_node(compiler->error, node, MSG_SORT_SYNTAX, "this is not a valid form of the date or time");
}
