#include "library/names.h"

#include <string.h>

#include "base/names.h"

enum { LONGEST_NAME = 8, SUBLIBRARY_PREFIX = sizeof "A." - 1, ALL_LENGTH = sizeof "ALL" - 1 };

const KindNames *library_kind_names(LibraryKind kind)
{
    static const KindNames names[LIBRARY_KINDS] = {
        [LIBRARY_SOURCE] = {"SOURCE STATEMENT", "book"},
        [LIBRARY_OBJECT] = {"RELOCATABLE", "module"},
        [LIBRARY_CORE] = {"CORE IMAGE", "phase"},
        [LIBRARY_PROCEDURE] = {"PROCEDURE", "procedure"},
    };
    return &names[kind];
}

bool are_name_characters(Bytes text)
{
    return name_span(text) == text.length;
}

bool member_name_is_valid(LibraryKind kind, Bytes name)
{
    if (kind == LIBRARY_SOURCE) {
        if (name.length < SUBLIBRARY_PREFIX || !name_may_hold(name.data[0]) || name.data[1] != '.')
            return false;
        name = bytes_from(name, SUBLIBRARY_PREFIX);
    }
    return are_name_characters(name) && name.length && name.length <= LONGEST_NAME && !bytes_are(name, "ALL");
}

const char *member_name_rule(LibraryKind kind)
{
    if (kind == LIBRARY_SOURCE)
        return "write a sublibrary letter, a period, and 1 to 8 letters and digits, such as C.PAYREC";
    return "write 1 to 8 letters, digits, $, # or @, other than ALL";
}

bool member_name_is_generic(Bytes name)
{
    Bytes rest = name;
    Bytes prefix = bytes_split(&rest, '.');

    return bytes_are(name, "ALL") || (prefix.length && bytes_are(rest, "ALL"));
}

bool member_name_matches(LibraryKind kind, Bytes generic, const char *name)
{
    Bytes prefix = bytes_slice(generic, 0, generic.length - ALL_LENGTH);

    if (prefix.length && kind != LIBRARY_SOURCE)
        prefix.length--; /* only a book has the period in its name */
    return bytes_equal(prefix, bytes_slice(bytes_of(name), 0, prefix.length));
}
