#include "supervisor/services/values.h"

#include <string.h>

void unpack_exactly(Unpacker *unpacker, void *value, size_t size)
{
    Bytes bytes = unpack_bytes(unpacker);

    unpacker->damaged |= bytes.length != size;
    if (unpacker->damaged)
        memset(value, 0, size);
    else
        memcpy(value, bytes.data, size);
}

void pack_page(Buffer *packed, const CodePage *page)
{
    pack_text(packed, page ? page->name : NULL);
}

const CodePage *unpack_page(Unpacker *unpacker)
{
    Error ignored; /* an unknown page makes the message damaged */
    const char *name = unpack_optional_text(unpacker);
    const CodePage *page = name ? code_page_find(name, &ignored) : NULL;

    unpacker->damaged |= name && !page;
    return page;
}

void pack_dd_description(Buffer *packed, DdDescription description)
{
    pack_page(packed, description.entry.data_set.page);
    description.entry.data_set.page = NULL;
    PACK_VALUE(packed, description);
}

void unpack_dd_description(Unpacker *unpacker, DdDescription *description)
{
    const CodePage *page = unpack_page(unpacker);

    UNPACK_VALUE(unpacker, *description);
    description->entry.data_set.page = page;
}

void pack_member(Buffer *packed, Member member)
{
    pack_page(packed, member.page);
    pack_bytes(packed, buffer_bytes(&member.content));
    pack_bytes(packed, buffer_bytes(&member.forms));
    member.page = NULL;
    member.content = member.forms = (Buffer){0};
    PACK_VALUE(packed, member);
}

void unpack_member(Unpacker *unpacker, Member *member)
{
    const CodePage *page = unpack_page(unpacker);
    Bytes content = unpack_bytes(unpacker);
    Bytes forms = unpack_bytes(unpacker);

    UNPACK_VALUE(unpacker, *member);
    member->page = page;
    member->content = member->forms = (Buffer){0};
    buffer_add(&member->content, content);
    buffer_add(&member->forms, forms);
}
