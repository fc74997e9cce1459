/* Lays prototypes out as PL/I statements, within the compiler's margins. */
#include "library/library.h"
#include "sintvad/synthesizer/synthesis.h"

enum { RIGHT_MARGIN = 71, CALL_COLUMN = 62, MAIN_INDENT = 4, LOOP_INDENT = 7, HANGING_INDENT = 7 };

static const char joiner[] = "' ||";

typedef struct {
    Synthesis *synthesis;
    Buffer line;
    size_t indent;
} SourceColumns;

static void next_line(SourceColumns *layout, size_t indent)
{
    cards_add(&layout->synthesis->source, buffer_bytes(&layout->line));
    buffer_truncate(&layout->line, 0);
    buffer_repeat(&layout->line, ' ', indent);
}

static void continue_statement(SourceColumns *layout)
{
    next_line(layout, layout->indent + HANGING_INDENT);
}

/* A string too long for a line becomes several that are joined, and a doubled apostrophe stays together. */
static void add_string(SourceColumns *layout, Bytes string)
{
    while (layout->line.length + string.length + sizeof joiner > RIGHT_MARGIN + 1 && string.length > 2) {
        size_t piece = layout->line.length;

        buffer_add_byte(&layout->line, '\'');
        size_t used = 1;
        while (piece + used + sizeof joiner < RIGHT_MARGIN && used + 1 < string.length)
            used += string.data[used] == '\'' ? 2 : 1;
        if (used + 1 == string.length) {
            buffer_truncate(&layout->line, piece);
            break;
        }
        buffer_add(&layout->line, bytes_slice(string, 1, used - 1));
        buffer_add_text(&layout->line, joiner);
        continue_statement(layout);
        string = bytes_of(arena_format(&layout->synthesis->arena, "'%.*s", SHOW(bytes_from(string, used))));
    }
    buffer_add(&layout->line, string);
}

static void add_word(SourceColumns *layout, const Prototype *prototype, const SourceWord *word, bool spaced)
{
    Synthesis *synthesis = layout->synthesis;
    bool started = layout->line.length > layout->indent + HANGING_INDENT;
    size_t wanted = word->text.length + (word_is_string(*word) ? sizeof joiner : 2);

    if (started && layout->line.length + wanted > RIGHT_MARGIN)
        continue_statement(layout);
    else if (started && spaced)
        buffer_add_byte(&layout->line, ' ');

    list_add(&synthesis->origins, (TextOrigin){(long)(synthesis->source.length / CARD_COLUMNS) + 1,
                                               (int)layout->line.length + 1, prototype->card, *word});
    if (word_is_string(*word))
        add_string(layout, word->text);
    else
        buffer_add(&layout->line, word->text);
}

static bool is_spaced(const SourceWord *previous, const SourceWord *word)
{
    return bytes_are(previous->text, "||") || bytes_are(word->text, "||") || bytes_are(previous->text, ",") ||
           word->column > previous->column + (int)previous->text.length;
}

static void add_prototype(SourceColumns *layout, const Prototype *prototype)
{
    if (!prototype->words.count)
        return;

    const SourceWord *first = prototype->words.items;
    const SourceWord *last = first + prototype->words.count - 1;

    /* The added apostrophes leave an empty string beside a value at either end. */
    if (last - first >= 2 && bytes_are(last->text, "''") && bytes_are(last[-1].text, "||"))
        last -= 2;
    if (last - first >= 2 && bytes_are(first->text, "''"))
        first += 2;

    buffer_add_text(&layout->line, "LINE = ");
    for (const SourceWord *word = first; word <= last; word++)
        add_word(layout, prototype, word, word > first && is_spaced(word - 1, word));
    buffer_add_byte(&layout->line, ';');

    if (layout->line.length >= CALL_COLUMN - 1)
        next_line(layout, 0);
    buffer_format(&layout->line, "%*sCALL EMIT;", (int)(CALL_COLUMN - 1 - layout->line.length), "");
    next_line(layout, layout->indent);
}

static void start_paragraph(SourceColumns *layout, size_t paragraph)
{
    const Buffer *letters = &layout->synthesis->letters;

    if (paragraph) {
        buffer_add_text(&layout->line, paragraph == 1 ? "CALL COPY;" : "CALL RECOPY;");
        next_line(layout, layout->indent);
    }
    next_line(layout, layout->indent);
    buffer_format(&layout->line, "/* PARAGRAPH %c */", letters->data[paragraph]);
    next_line(layout, layout->indent);
}

void synthesis_add_prototypes(Synthesis *synthesis)
{
    SourceColumns layout = {synthesis, .indent = synthesis_is_type_a(synthesis) ? MAIN_INDENT : LOOP_INDENT};
    size_t next = 0;

    buffer_repeat(&layout.line, ' ', layout.indent);
    for (size_t paragraph = 0; paragraph < synthesis->letters.length; paragraph++) {
        start_paragraph(&layout, paragraph);
        while (next < synthesis->prototypes.count && synthesis->prototypes.items[next].paragraph == paragraph)
            add_prototype(&layout, &synthesis->prototypes.items[next++]);
    }
    buffer_free(&layout.line);
}
