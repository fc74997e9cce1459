/* Libraries, their members, and searches through them. */
#include "admin/browse/lines.h"
#include "admin/browse/reports.h"
#include "server/console/handlers.h"
#include "server/console/line_window.h"

enum { MOST_MATCHES = 500 };

bool console_libraries(Request *request, Error *error)
{
    json_t *rows = json_array();
    bool done = report_libraries(request->site, rows, error);

    return answer(request, done, json_pack("{so}", "libraries", rows));
}

static bool requested_view(Request *request, LibraryView *view, Error *error)
{
    const char *name = required_argument(request, "library", error);

    return name && found_or_missing(request, view_called(request->site, name, view, error));
}

bool console_members(Request *request, Error *error)
{
    json_t *rows = json_array();
    LibraryView view;
    bool done = requested_view(request, &view, error) && report_members(request->site, &view, rows, error);

    return answer(request, done, json_pack("{so}", "members", rows));
}

static bool read_member(Request *request, Buffer *lines, Error *error)
{
    const char *name = required_argument(request, "member", error);
    LibraryView view;
    RecordFormat format;
    Member member;

    if (!name || !requested_view(request, &view, error) ||
        !library_format(request->site, &view.library, &format, error) ||
        !found_or_missing(request, member_from_argument(request->site, &view, name, &member, error)))
        return false;

    bool read = member_lines(request->site, view_library(&view, member.name), format, &member, lines, error);
    member_free(&member);
    return read;
}

bool console_member(Request *request, Error *error)
{
    Buffer text = {0};
    LineWindow window;
    bool done =
        read_member(request, &text, error) && line_window_open(&window, request, UNCOUNTED, error) &&
        line_window_answer(&window, request, window.sink.write(&window.sink, buffer_bytes(&text), error));

    buffer_free(&text);
    return done;
}

bool console_member_text(Request *request, Error *error)
{
    Buffer text = {0};
    bool done =
        read_member(request, &text, error) && respond(request, STATUS_OK, PLAIN_TEXT, buffer_bytes(&text));

    buffer_free(&text);
    return done;
}

static bool views_to_search(Request *request, LibraryViews *views, Error *error)
{
    if (!request_argument(request, "library"))
        return views_of_site(request->site, views, error);

    list_add(views, (LibraryView){0});
    return requested_view(request, &views->items[0], error);
}

bool console_search(Request *request, Error *error)
{
    const char *expression = required_argument(request, "pattern", error);
    Pattern *pattern = expression ? pattern_compile(expression, PATTERN_IGNORE_CASE, error) : NULL;
    if (!pattern)
        return false;

    LibrarySearch search = {request->site, pattern, json_array(), .most = MOST_MATCHES + 1};
    LibraryViews views = {0};
    bool done = views_to_search(request, &views, error);

    for (size_t i = 0; done && i < views.count; i++)
        done = search_library(&search, &views.items[i], error);
    list_free(&views);
    pattern_free(pattern);

    bool more = cut_rows(search.matches, MOST_MATCHES);
    return answer(request, done, json_pack("{so sb}", "matches", search.matches, "more", more));
}
