#include "server/console/line_window.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "base/host_text.h"
#include "server/console/handlers.h"

enum { MOST_LINES = 1000, LONGEST_LINE = 256 * 1024 };

static json_t *line_to_json(Bytes line)
{
    if (utf8_is_valid(line))
        return json_stringn(line.length ? line.data : "", line.length);
    return host_text_to_json(code_page_message_to_utf8, code_page_default(), line);
}

static void pass_line(LineWindow *window, Bytes line)
{
    bool page_break = line.length == 1 && line.data[0] == '\f';

    if (++window->lines < window->from) {
        window->page += page_break;
        window->row = page_break ? 0 : window->row + 1;
    } else if (window->full) {
        return;
    } else if (!window->sought) {
        json_array_append_new(window->taken, line_to_json(line));
    } else if (pattern_matches(window->sought, line)) {
        json_array_append_new(window->taken, json_integer(window->lines));
    }
    window->full = (long)json_array_size(window->taken) == window->count;
}

static bool has_enough(const LineWindow *window)
{
    return window->full && (window->sought || window->total != UNCOUNTED);
}

static void keep_partial(LineWindow *window, Bytes bytes)
{
    buffer_add(&window->partial, bytes_slice(bytes, 0, LONGEST_LINE - window->partial.length));
}

static bool take_text(Sink *sink, Bytes bytes, Error *error)
{
    LineWindow *window = (LineWindow *)sink;

    for (const char *end;
         !has_enough(window) && bytes.length && (end = memchr(bytes.data, '\n', bytes.length));) {
        Bytes line = {bytes.data, end - bytes.data};

        bytes = bytes_from(bytes, line.length + 1);
        if (window->partial.length) {
            keep_partial(window, line);
            pass_line(window, buffer_bytes(&window->partial));
            buffer_truncate(&window->partial, 0);
        } else {
            pass_line(window, line);
        }
    }
    if (has_enough(window))
        return fail(error, NULL, "the window is full");

    keep_partial(window, bytes);
    return true;
}

static bool read_number(const Request *request, const char *name, long highest, long *number, Error *error)
{
    const char *text = request_argument(request, name);

    return !text || (bytes_to_number(bytes_of(text), 10, highest, number) && *number) ||
           fail_input(error, NULL, "%s takes a number from 1 to %ld, not %s", name, highest, text);
}

static Pattern *pattern_for_words(const char *words, Error *error)
{
    Buffer escaped = {0};

    for (; *words; words++) {
        buffer_add_text(&escaped, isascii(*words) && ispunct(*words) ? "\\" : "");
        buffer_add_byte(&escaped, *words);
    }

    Pattern *pattern = pattern_compile(buffer_text(&escaped), PATTERN_IGNORE_CASE, error);
    buffer_free(&escaped);
    return pattern;
}

bool line_window_open(LineWindow *window, Request *request, long total, Error *error)
{
    const char *words = request_argument(request, "find");

    *window = (LineWindow){{take_text}, .from = 1, .count = MOST_LINES, .total = total, .page = 1};
    if (!read_number(request, "from", LONG_MAX, &window->from, error) ||
        !read_number(request, "count", MOST_LINES, &window->count, error))
        return false;

    window->sought = words ? pattern_for_words(words, error) : NULL;
    if (words && !window->sought)
        return false;

    window->taken = json_array();
    return true;
}

bool line_window_answer(LineWindow *window, Request *request, bool sent)
{
    if (sent && window->partial.length)
        pass_line(window, buffer_bytes(&window->partial));

    json_t *json = window->sought
                       ? json_pack("{so sb}", "matches", window->taken, "more", window->full)
                       : json_pack("{so sI sI sI}", "lines", window->taken, "total",
                                   (json_int_t)(window->total == UNCOUNTED ? window->lines : window->total),
                                   "page", (json_int_t)window->page, "row", (json_int_t)window->row);

    pattern_free(window->sought);
    buffer_free(&window->partial);
    return answer(request, sent || has_enough(window), json);
}
