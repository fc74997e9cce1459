/* The form of a data set's name, and patterns of names. */
#include <string.h>

#include "base/messages/os.h"
#include "base/names.h"
#include "datasets/catalog/generations.h"

enum { QUALIFIER_LENGTH = 8, SUFFIX_LENGTH = sizeof ".G0001V00" - 1 };

static bool check_qualifier(Bytes qualifier, Bytes name, Error *error)
{
    if (!qualifier.length)
        return fail_input(error, MSG_OS_INVALID_NAME, "the data set name %.*s has an empty qualifier",
                          SHOW(name));
    if (qualifier.length > QUALIFIER_LENGTH)
        return fail_input(error, MSG_OS_TOO_LONG, "the qualifier %.*s is longer than %d characters",
                          SHOW(qualifier), QUALIFIER_LENGTH);

    for (size_t i = 0; i < qualifier.length; i++) {
        char character = qualifier.data[i];
        bool follows = (character >= '0' && character <= '9') || character == '-' || character == '{';

        if (!name_may_start_with(character) && !(i && follows))
            return fail_input(error, MSG_OS_INVALID_NAME, "the qualifier %.*s cannot %s '%c'",
                              SHOW(qualifier), i ? "hold" : "start with", character);
    }
    return true;
}

bool data_set_name_check(Bytes name, Error *error)
{
    if (name.length > DATA_SET_NAME_LENGTH)
        return fail_input(error, MSG_OS_TOO_LONG, "the data set name %.*s is longer than %d characters",
                          SHOW(name), DATA_SET_NAME_LENGTH);

    for (size_t start = 0; start <= name.length;) {
        Bytes rest = bytes_from(name, start);
        Bytes qualifier = bytes_split(&rest, '.');

        if (!check_qualifier(qualifier, name, error))
            return false;
        start += qualifier.length + 1;
    }
    return true;
}

/* Takes one element off the pattern. `reached[i]` says whether the pattern so far can match i characters. */
static const char *advance(const char *pattern, bool first, const char *name, size_t length, bool *reached)
{
    bool below = strncmp(pattern, ".**", 3) == 0 && (!pattern[3] || pattern[3] == '.');
    bool above = first && strncmp(pattern, "**.", 3) == 0;

    if (below || above) {
        bool open = false;
        for (size_t i = 0; i <= length; i++) {
            reached[i] |= below ? open && (!name[i] || name[i] == '.') : i && name[i - 1] == '.';
            open |= reached[i] && name[i] == '.';
        }
        return pattern + 3;
    }
    if (*pattern == '*') {
        for (size_t i = 0; i < length; i++)
            reached[i + 1] |= reached[i] && (name[i] != '.' || pattern[1] == '*');
        return pattern + 1;
    }

    for (size_t i = length; i > 0; i--)
        reached[i] = reached[i - 1] && (*pattern == '%' ? name[i - 1] != '.' : name[i - 1] == *pattern);
    reached[0] = false;
    return pattern + 1;
}

bool data_set_name_matches(const char *pattern, const char *name)
{
    bool reached[DATA_SET_NAME_LENGTH + 1] = {true};
    size_t length = strnlen(name, DATA_SET_NAME_LENGTH);

    for (const char *rest = pattern; *rest;)
        rest = advance(rest, rest == pattern, name, length, reached);
    return reached[length];
}

long generation_number(const char *name)
{
    size_t length = strlen(name);
    Bytes suffix = bytes_from(bytes_of(name), length > SUFFIX_LENGTH ? length - SUFFIX_LENGTH : length);
    long number, version;

    bool valid = bytes_start_with(suffix, ".G") && bytes_start_with(bytes_from(suffix, 6), "V") &&
                 bytes_to_number(bytes_slice(suffix, 2, 4), 10, HIGHEST_GENERATION, &number) &&
                 bytes_to_number(bytes_from(suffix, 7), 10, 99, &version);
    return valid ? number : 0;
}

bool generation_group(const char *name, DataSetName *group)
{
    return generation_number(name) &&
           bytes_to_text((Bytes){name, strlen(name) - SUFFIX_LENGTH}, group->text, sizeof group->text);
}
