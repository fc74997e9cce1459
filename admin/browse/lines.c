#include "admin/browse/lines.h"

#include "datasets/reports/fields.h"
#include "programs/librarian/describe.h"

static bool record_lines(Site *site, const Library *library, RecordFormat format, const Member *member,
                         Buffer *utf8, Error *error)
{
    RecordFile *file = member_open(site, library, format, &(DataSetAccess){.member = member->name}, error);
    ReadResult result = READ_FAULT;
    Bytes record;

    while (file && (result = record_read(file, &record, error)) == READ_OK) {
        code_page_to_printable(member->page, bytes_trim_end(record), utf8);
        buffer_add_byte(utf8, '\n');
    }
    record_abandon(file);
    return result == READ_END;
}

bool member_lines(Site *site, const Library *library, RecordFormat format, const Member *member, Buffer *utf8,
                  Error *error)
{
    if (member_is_records(format, member))
        return record_lines(site, library, format, member, utf8, error);

    Buffer lines = {0};
    bool described = describe_member(library->kind, member, &lines, error);

    for (Bytes rest = buffer_bytes(&lines); rest.length;) {
        code_page_to_printable(member->page, bytes_split(&rest, '\n'), utf8);
        buffer_add_byte(utf8, '\n');
    }
    buffer_free(&lines);
    return described;
}

static bool wants_more(const LibrarySearch *search)
{
    return !search->most || search->count < search->most;
}

static void report_match(LibrarySearch *search, const Library *library, const Member *member, long number,
                         Bytes line)
{
    search->count++;
    if (!search->matches) {
        search->tell(library, member, number, line);
        return;
    }
    json_array_append_new(search->matches,
                          json_pack("{so so sI ss%}", "library",
                                    json_host_text(member->page, bytes_of(library->name)), "member",
                                    json_host_text(member->page, bytes_of(member->name)), "line",
                                    (json_int_t)number, "text", line.data, line.length));
}

static bool search_member(LibrarySearch *search, const LibraryView *view, RecordFormat format,
                          const char *name, Error *error)
{
    Member member;
    ReadResult found = view_find(search->site, view, name, &member, error);
    if (found != READ_OK)
        return found == READ_END; /* another process has just deleted it */

    Buffer lines = {0};
    bool read = member_lines(search->site, view_library(view, name), format, &member, &lines, error);
    Bytes rest = buffer_bytes(&lines);

    for (long number = 1; rest.length && wants_more(search); number++) {
        Bytes line = bytes_split(&rest, '\n');
        if (pattern_matches(search->pattern, line))
            report_match(search, &view->library, &member, number, line);
    }
    buffer_free(&lines);
    member_free(&member);
    return read;
}

bool search_library(LibrarySearch *search, const LibraryView *view, Error *error)
{
    RecordFormat format;
    Directory directory = {0};
    bool read = library_format(search->site, &view->library, &format, error) &&
                view_directory(search->site, view, &directory, error);

    for (size_t i = 0; read && i < directory.count && wants_more(search); i++)
        read = search_member(search, view, format, directory.items[i].member.name, error);
    list_free(&directory);
    return read;
}
