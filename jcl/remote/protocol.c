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
