/* The half of library/module.h that punches and reads cards. */
#include "library/module.h"

#include <nettle/base64.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "base/messages/linkage.h"

enum {
    MARK_COLUMNS = 5,
    BYTES_ON_CARD = 48,
    LONGEST_SHOWN_NAME = 24,
    LARGEST_MODULE = 1 << 30,
    BEST_COMPRESSION_RATIO = 1100, /* deflate cannot do better than about 1032 to 1 */
};

static const char *const marks[] = {
    [MODULE_CARD_FIRST] = "+MOD ",
    [MODULE_CARD_MIDDLE] = "+TXT ",
    [MODULE_CARD_LAST] = "+END ",
};

/* What a module's first card says. */
typedef struct {
    Bytes name;
    long length, compressed_length, checksum;
} Header;

/* A module's last card has no padding. */
static void encode(Bytes bytes, Buffer *text)
{
    base64_encode_raw(buffer_extend(text, BASE64_ENCODE_RAW_LENGTH(bytes.length)), bytes.length,
                      (const uint8_t *)bytes.data);
    buffer_truncate(text, strcspn(text->data, "="));
}

static bool decode(Bytes text, Buffer *bytes)
{
    struct base64_decode_ctx decoder;
    size_t start = bytes->length, length = BASE64_DECODE_LENGTH(text.length);
    uint8_t *room = (uint8_t *)buffer_extend(bytes, length);

    base64_decode_init(&decoder);
    bool valid = base64_decode_update(&decoder, &length, room, text.length, text.data);
    buffer_truncate(bytes, start + (valid ? length : 0));
    return valid;
}

static long checksum(Bytes bytes)
{
    return (long)crc32_z(0, (const Bytef *)bytes.data, bytes.length);
}

static void compress_bytes(Bytes bytes, Buffer *compressed)
{
    uLongf length = compressBound(bytes.length);
    Bytef *room = (Bytef *)buffer_extend(compressed, length);

    if (compress2(room, &length, (const Bytef *)bytes.data, bytes.length, Z_BEST_SPEED) != Z_OK)
        out_of_memory();
    buffer_truncate(compressed, length);
}

/* Empties `text`. */
static void add_card(Buffer *cards, ModuleCard kind, Buffer *text, size_t number)
{
    buffer_format(cards, "%s%-*.*s%08zu", marks[kind], CONTINUATION_COLUMN - MARK_COLUMNS,
                  CONTINUATION_COLUMN - MARK_COLUMNS - 1, buffer_text(text), number % 100000000);
    buffer_truncate(text, 0);
}

void module_to_cards(const Module *module, Buffer *cards)
{
    Buffer packed = {0};
    Buffer compressed = {0};
    Buffer text = {0};
    size_t number = 0;

    module_pack(module, &packed);
    compress_bytes(buffer_bytes(&packed), &compressed);

    buffer_format(&text, "%.*s %.8s %zu %zu %08lX", LONGEST_SHOWN_NAME, module->name, module->language,
                  packed.length, compressed.length, checksum(buffer_bytes(&compressed)));
    add_card(cards, MODULE_CARD_FIRST, &text, ++number);

    for (size_t done = 0; done < compressed.length; done += BYTES_ON_CARD) {
        encode(bytes_slice(buffer_bytes(&compressed), done, BYTES_ON_CARD), &text);
        add_card(cards, MODULE_CARD_MIDDLE, &text, ++number);
    }

    buffer_format(&text, "%.*s", LONGEST_SHOWN_NAME, module->name);
    add_card(cards, MODULE_CARD_LAST, &text, ++number);

    buffer_free(&packed);
    buffer_free(&compressed);
    buffer_free(&text);
}

ModuleCard module_card_kind(Bytes card)
{
    for (ModuleCard kind = MODULE_CARD_FIRST; kind <= MODULE_CARD_LAST; kind++) {
        if (bytes_start_with(card, marks[kind]))
            return kind;
    }
    return MODULE_CARD_NONE;
}

static Bytes card_content(const Card *card)
{
    return bytes_trim_end(card_columns(card, MARK_COLUMNS + 1, CONTINUATION_COLUMN));
}

static bool read_header(const Card *card, Header *header)
{
    Bytes rest = card_content(card);

    header->name = bytes_next_word(&rest);
    bytes_next_word(&rest);
    return bytes_to_number(bytes_next_word(&rest), 10, LARGEST_MODULE, &header->length) &&
           bytes_to_number(bytes_next_word(&rest), 10, LARGEST_MODULE, &header->compressed_length) &&
           bytes_to_number(bytes_next_word(&rest), 16, UINT32_MAX, &header->checksum) &&
           header->length / BEST_COMPRESSION_RATIO <= header->compressed_length;
}

static bool fail_damaged(const ModuleReader *reader, const Card *card, const char *cause, Error *error)
{
    Bytes rest = card_content(&reader->first);
    Bytes name = bytes_next_word(&rest);

    return fail_at(error, card, MSG_DAMAGED_MODULE, "module %.*s is damaged: %s", SHOW(name), cause);
}

static bool expand(const ModuleReader *reader, Arena *arena, Module *module, Error *error)
{
    const Card *first = &reader->first;
    Bytes compressed = buffer_bytes(&reader->compressed);
    Header header;

    if (!read_header(first, &header))
        return fail_damaged(reader, first, "its first card was altered", error);
    if ((long)compressed.length != header.compressed_length)
        return fail_damaged(reader, first,
                            (long)compressed.length < header.compressed_length
                                ? "a card is missing or cut short"
                                : "it has a card too many",
                            error);
    if (checksum(compressed) != header.checksum)
        return fail_damaged(reader, first, "a card was altered or is out of order", error);

    uLongf length = header.length;
    char *packed = arena_allocate(arena, length + 1);
    int status = uncompress((Bytef *)packed, &length, (const Bytef *)compressed.data, compressed.length);
    if (status == Z_MEM_ERROR)
        out_of_memory();

    Unpacker unpacker = {.rest = {packed, length},
                         .damaged = status != Z_OK || (long)length != header.length};

    *module = module_unpack(&unpacker);
    if (!unpacker.damaged && !unpacker.rest.length)
        return true;

    module_free(module);
    return fail_damaged(reader, first, "its cards do not hold a module", error);
}

static bool take_card(ModuleReader *reader, const Card *card, ModuleCard kind, Error *error)
{
    if (!reader->reading) {
        if (kind != MODULE_CARD_FIRST)
            return fail_at(error, card, MSG_DAMAGED_MODULE, "the first card of this module is missing");

        reader->first = *card;
        buffer_truncate(&reader->compressed, 0);
        return true;
    }

    if (kind == MODULE_CARD_MIDDLE)
        return decode(card_content(card), &reader->compressed) ||
               fail_damaged(reader, card, "this card was altered", error);
    return kind == MODULE_CARD_LAST ||
           fail_damaged(reader, card, "this card comes before its last one", error);
}

ReadResult module_reader_take(ModuleReader *reader, const Card *card, Arena *arena, Module *module,
                              Error *error)
{
    ModuleCard kind = module_card_kind(card_bytes(card));
    bool taken = take_card(reader, card, kind, error);

    reader->reading = taken && kind != MODULE_CARD_LAST;
    if (reader->reading)
        return READ_END;
    return taken && expand(reader, arena, module, error) ? READ_OK : READ_FAULT;
}

bool module_reader_finish(ModuleReader *reader, Error *error)
{
    bool whole = !reader->reading || fail_damaged(reader, &reader->first, "its last card is missing", error);

    buffer_free(&reader->compressed);
    reader->reading = false;
    return whole;
}
