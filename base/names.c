#include "base/names.h"

size_t name_span(Bytes text)
{
    size_t length = 0;

    while (length < text.length && name_may_hold(text.data[length]))
        length++;
    return length;
}

bool name_is_valid(Bytes text, size_t longest)
{
    return text.length && text.length <= longest && name_may_start_with(text.data[0]) &&
           name_span(text) == text.length;
}
