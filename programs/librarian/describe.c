#include "programs/librarian/describe.h"

#include "library/object_deck.h"
#include "supervisor/phase.h"

/* Offsets in a System/360 object card, and in one of the items of an ESD card. */
enum { CARD_ADDRESS = 5, CARD_COUNT = 10, CARD_SECTION = 14, CARD_DATA = 16, MOST_DATA = 56 };

enum { ITEM_TYPE = 8, ITEM_ADDRESS = 9, ITEM_LENGTH = 13, ITEM_SIZE = 16, NAME_LENGTH = 8 };

enum { ADDRESS_SIZE = 3, NUMBER_SIZE = 2, BYTE_BITS = 8, TYPE_BITS = 0x0F };

enum { SYMBOL_SD = 0, SYMBOL_LD = 1, SYMBOL_ER = 2, SYMBOL_PC = 4, SYMBOL_CM = 5, SYMBOL_WX = 10 };

static unsigned number_at(const CodePage *page, Bytes card, size_t offset, size_t size)
{
    unsigned number = 0;

    for (size_t i = offset; i < offset + size; i++)
        number = number << BYTE_BITS | page->to_ebcdic[(uint8_t)card.data[i]];
    return number;
}

/* A line is one line, whatever bytes a card holds. */
static void add_text(Bytes text, Buffer *lines)
{
    for (size_t i = 0; i < text.length; i++)
        buffer_add(lines, text.data[i] == '\n' ? bytes_of(".") : bytes_slice(text, i, 1));
}

static void describe_symbol(const CodePage *page, Bytes item, Buffer *lines)
{
    static const char *const types[] = {[SYMBOL_SD] = "SD", [SYMBOL_LD] = "LD", [SYMBOL_ER] = "ER",
                                        [SYMBOL_PC] = "PC", [SYMBOL_CM] = "CM", [SYMBOL_WX] = "WX"};
    unsigned type = number_at(page, item, ITEM_TYPE, 1) & TYPE_BITS; /* DOS punches a section as X'F0' */

    buffer_add_text(lines, "ESD  ");
    add_text(bytes_slice(item, 0, NAME_LENGTH), lines);
    buffer_format(lines, "  %s", type < COUNT_OF(types) && types[type] ? types[type] : "??");

    if (type != SYMBOL_ER && type != SYMBOL_WX)
        buffer_format(lines, "  AT %06X", number_at(page, item, ITEM_ADDRESS, ADDRESS_SIZE));
    if (type == SYMBOL_SD || type == SYMBOL_PC || type == SYMBOL_CM)
        buffer_format(lines, "  LENGTH %06X", number_at(page, item, ITEM_LENGTH, ADDRESS_SIZE));
    buffer_add_byte(lines, '\n');
}

static void describe_symbols(const CodePage *page, Bytes card, Buffer *lines)
{
    unsigned count = number_at(page, card, CARD_COUNT, NUMBER_SIZE);

    for (size_t offset = 0; offset < count && offset + ITEM_SIZE <= MOST_DATA; offset += ITEM_SIZE)
        describe_symbol(page, bytes_slice(card, CARD_DATA + offset, ITEM_SIZE), lines);
}

/* Takes a run of TXT or RLD cards off `rest`. */
static void describe_run(const CodePage *page, Bytes *rest, Buffer *lines)
{
    Bytes first = *rest;
    Bytes type = bytes_slice(first, 0, sizeof "TXT");
    size_t cards = 0, bytes = 0;

    for (; bytes_equal(bytes_slice(*rest, 0, type.length), type); *rest = bytes_from(*rest, CARD_COLUMNS)) {
        cards++;
        bytes += number_at(page, *rest, CARD_COUNT, NUMBER_SIZE);
    }

    buffer_format(lines, "%.*s  %zu BYTES ON %zu CARD%s", SHOW(bytes_from(type, 1)), bytes, cards,
                  cards == 1 ? "" : "S");
    if (bytes_are(bytes_from(type, 1), "TXT"))
        buffer_format(lines, ", FROM %06X", number_at(page, first, CARD_ADDRESS, ADDRESS_SIZE));
    buffer_add_byte(lines, '\n');
}

static void describe_360_card(const CodePage *page, Bytes *rest, Buffer *lines)
{
    Bytes card = bytes_slice(*rest, 0, CARD_COLUMNS);
    Bytes type = bytes_slice(card, 1, sizeof "TXT" - 1);

    if (bytes_are(type, "TXT") || bytes_are(type, "RLD")) {
        describe_run(page, rest, lines);
        return;
    }
    *rest = bytes_from(*rest, CARD_COLUMNS);
    if (bytes_are(type, "ESD")) {
        describe_symbols(page, card, lines);
        return;
    }

    bool has_entry = bytes_are(type, "END") && number_at(page, card, CARD_SECTION, 1) != EBCDIC_BLANK;
    add_text(bytes_are(type, "REP") ? bytes_trim_end(bytes_from(card, 1)) : type, lines);
    if (has_entry)
        buffer_format(lines, "  ENTRY AT %06X", number_at(page, card, CARD_ADDRESS, ADDRESS_SIZE));
    buffer_add_byte(lines, '\n');
}

static void describe_names(const char *label, const SymbolList *symbols, Buffer *lines)
{
    for (size_t i = 0; i < symbols->count; i++)
        buffer_format(lines, "  %s %s\n", label, symbols->items[i].name);
}

static bool describe_module_card(ModuleReader *reader, const Card *card, Buffer *lines, Error *error)
{
    Arena arena = {0};
    Module module;
    ReadResult result = module_reader_take(reader, card, &arena, &module, error);

    if (result == READ_OK) {
        buffer_format(lines, "MODULE %s  %s  %zu BYTES\n", module.name, module.language, module.code.length);
        describe_names("DEFINES", &module.definitions, lines);
        describe_names("CALLS", &module.references, lines);
        module_free(&module);
    }
    arena_free(&arena);
    return result != READ_FAULT;
}

bool describe_member(LibraryKind kind, const Member *member, Buffer *lines, Error *error)
{
    if (kind == LIBRARY_CORE)
        return phase_describe(buffer_bytes(&member->content), lines, error);

    ModuleReader reader = {0};
    bool sound = true;

    for (Bytes rest = buffer_bytes(&member->content); sound && rest.length >= CARD_COLUMNS;) {
        Card card = member_card(member, (member->content.length - rest.length) / CARD_COLUMNS, member->name);

        if (kind == LIBRARY_OBJECT && card_is_360_object(rest)) {
            describe_360_card(member->page, &rest, lines);
            continue;
        }
        if (kind == LIBRARY_OBJECT && module_card_kind(card_bytes(&card)) != MODULE_CARD_NONE) {
            sound = describe_module_card(&reader, &card, lines, error);
        } else {
            add_text(bytes_trim_end(card_bytes(&card)), lines);
            buffer_add_byte(lines, '\n');
        }
        rest = bytes_from(rest, CARD_COLUMNS);
    }

    return module_reader_finish(&reader, FIRST_ERROR(sound, error)) && sound;
}
