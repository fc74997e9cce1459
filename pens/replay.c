#include "pens/replay.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "pens/catalog/exchange.h"
#include "pens/catalog/removal.h"
#include "pens/replay.sql.h"

/* Blanks separate words, double quotes keep them together, and # starts a comment. NULL if a quote is open.
 */
static char **split_words(Pens *pens, Bytes text)
{
    char **words = arena_allocate(&pens->arena, (text.length + 1) * sizeof *words);

    for (size_t count = 0; (text = bytes_trim(text)).length && text.data[0] != '#'; count++) {
        Bytes word;

        if (text.data[0] == '"') {
            text = bytes_from(text, 1);
            if (!memchr(text.data, '"', text.length))
                return NULL;
            word = bytes_split(&text, '"');
        } else {
            word = bytes_next_word(&text);
        }
        words[count] = arena_copy(&pens->arena, word.data, word.length);
    }
    return words;
}

static bool read_time(Pens *pens, char **words, const char **time, Error *error)
{
    const char *text = strchr(words[0], 'T')
                           ? words[0]
                           : arena_format(&pens->arena, "%sT%s", words[0], words[1] ? words[1] : "09:00");
    char *moment = arena_allocate(&pens->arena, MOMENT_TEXT_SIZE);
    Clock clock;

    if (!clock_parse(text, &clock, error) || (words[1] && (words[2] || text == words[0])))
        return fail_input(error, NULL, "a date stands alone on its line, as 1977-03-14 or 1977-03-14 15:30");

    moment_format(clock_now(&clock), moment);
    if (*time && strcmp(moment, *time) < 0)
        return fail_input(error, NULL, "the clock cannot go back from %s", *time);
    *time = moment;
    return true;
}

static bool read_line(Pens *pens, const SheetLine *line, const char **time, Replay *replay, Error *error)
{
    char **words = split_words(pens, line->text);

    if (!words)
        return fail_input(error, NULL, "a quotation mark is not closed");
    if (!words[0])
        return true;
    if (isdigit((unsigned char)words[0][0]))
        return read_time(pens, words, time, error);
    if (!*time)
        return fail_input(error, NULL, "a replay starts with a date, such as 1977-03-14");

    replay->steps[replay->count++] = (ReplayStep){line, *time, words};
    return true;
}

bool replay_read(Pens *pens, const char *path, Replay *replay, Error *error)
{
    const char *time = NULL;
    Sheet sheet;

    if (!sheet_read(pens, path, NULL, &sheet, error))
        return false;

    char *absolute = text_equal(path, "-") ? NULL : realpath(path, NULL);
    *replay = (Replay){.steps = arena_allocate(&pens->arena, sheet.count * sizeof *replay->steps),
                       .path = arena_text(&pens->arena, absolute ? absolute : "")};
    free(absolute);

    for (const SheetLine *line = sheet.lines; line < sheet.lines + sheet.count; line++) {
        if (!read_line(pens, line, &time, replay, error))
            return line_locate(line, 0, 0, error);
    }
    return replay->count || fail_input(error, NULL, "%s has no command to play", sheet.name);
}

bool replay_begin(Pens *pens, Replay *replay, Error *error)
{
    json_t *earlier = pens_select_one(pens, error, SQL_FIND_REPLAY, TEXT(replay->path));

    if (!earlier || (json_is_object(earlier) && !pens_remove_all(pens, error)) ||
        !catalog_is_empty(pens, &replay->from_the_start, error))
        return false;

    if (!replay->from_the_start)
        pens_tell(
            pens, SEVERITY_WARNING,
            "the replay goes on from this site's own catalog; with --scratch it starts from an empty one");
    return true;
}

bool replay_end(Pens *pens, const Replay *replay, Error *error)
{
    return !replay->from_the_start || !replay->path[0] ||
           pens_change(pens, error, SQL_NOTE_REPLAY, TEXT(replay->path));
}
