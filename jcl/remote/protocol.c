#include "jcl/remote/protocol.h"

#include <string.h>
#include <sys/utsname.h>

/* Raise it when a call changes. */
enum { PROTOCOL_VERSION = 2 };

const char *protocol_signature(Arena *arena)
{
    struct utsname host = {0};

    uname(&host);
    return arena_format(arena, "protocol %d on %s (%zu %zu %zu %zu %zu %zu %zu)", PROTOCOL_VERSION,
                        host.machine, sizeof(FileFacts), sizeof(StepOutcome), sizeof(FileRequest),
                        sizeof(DdDescription), sizeof(Member), sizeof(KeyedPlace), sizeof(KeyedFacts));
}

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

void pack_alphabet(Buffer *packed, const Alphabet *alphabet)
{
    pack_page(packed, alphabet->page);
    pack_number(packed, alphabet->settled);
}

void unpack_alphabet(Unpacker *unpacker, Alphabet *alphabet)
{
    const CodePage *page = unpack_page(unpacker);
    bool settled = unpack_number(unpacker);

    unpacker->damaged |= !page;
    if (!unpacker->damaged)
        *alphabet = (Alphabet){page, settled};
}

void pack_form(Buffer *packed, FormStream *stream, const RecordFile *file)
{
    const Form *form = record_form(file);
    bool changed =
        !stream->form || !form_equal(form, stream->form) || !text_equal(file->origin, stream->origin);

    pack_number(packed, changed);
    if (!changed)
        return;

    size_t known = forms_count(&stream->forms);
    stream->form = forms_keep(&stream->forms, form);
    SET_TEXT(stream->origin, file->origin);
    pack_number(packed, stream->form->number);
    pack_text(packed, stream->form->number < known ? NULL : form->text);
    pack_text(packed, stream->origin);
}

static void unpack_changed_form(Unpacker *unpacker, FormStream *stream)
{
    Error ignored; /* a text that is wrong makes the message damaged */
    size_t number = unpack_number(unpacker);
    Bytes text = unpack_bytes(unpacker);

    SET_TEXT(stream->origin, unpack_text(unpacker));
    stream->form = number < forms_count(&stream->forms) ? forms_at(&stream->forms, number)
                                                        : forms_parse(&stream->forms, text, &ignored);
}

void unpack_form(Unpacker *unpacker, FormStream *stream, RecordFile *file)
{
    if (unpack_number(unpacker))
        unpack_changed_form(unpacker, stream);

    unpacker->damaged |= !stream->form;
    if (unpacker->damaged)
        return;
    record_set_form(file, stream->form);
    memcpy(file->origin, stream->origin, sizeof file->origin);
}

void pack_file_request(Buffer *packed, const FileRequest *request)
{
    FileRequest plain = *request;

    plain.name = plain.unit = plain.member = plain.data_set = NULL;
    plain.keyed = NULL;
    PACK_VALUE(packed, plain);
    pack_text(packed, request->name);
    pack_text(packed, request->unit);
    pack_text(packed, request->member);
    pack_text(packed, request->data_set);
    pack_number(packed, request->keyed != NULL);
    if (request->keyed)
        PACK_VALUE(packed, *request->keyed);
}

static const char *keep_optional_text(Unpacker *unpacker, Arena *arena)
{
    const char *text = unpack_optional_text(unpacker);

    return text ? arena_text(arena, text) : NULL;
}

FileRequest unpack_file_request(Unpacker *unpacker, Arena *arena)
{
    FileRequest request;

    UNPACK_VALUE(unpacker, request);
    request.name = arena_text(arena, unpack_text(unpacker));
    request.unit = keep_optional_text(unpacker, arena);
    request.member = keep_optional_text(unpacker, arena);
    request.data_set = keep_optional_text(unpacker, arena);

    KeyedShape *shape = unpack_number(unpacker) ? arena_allocate(arena, sizeof *shape) : NULL;
    if (shape)
        UNPACK_VALUE(unpacker, *shape);
    request.keyed = shape;
    unpacker->damaged |= request.mode > FILE_UPDATE;
    return request;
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
