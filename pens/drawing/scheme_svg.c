/* A scheme as SVG, in the flowchart symbols of its time. */
#include "pens/columns.h"
#include "pens/drawing/drawing.h"
#include "pens/drawing/sides.h"
#include "pens/xml.h"

enum { PAGE_WIDTH = 640, MIDDLE = PAGE_WIDTH / 2, MARGIN = 24, TITLE_HEIGHT = 56 };

enum {
    BOX_WIDTH = 140,
    BOX_HEIGHT = 48,
    LEVEL_HEIGHT = 88,
    SIDE_OFFSET = 220,
    SYMBOL_REACH = 42,
    PORT_SPREAD = 32
};

enum { CAPTION_DROP = 42, BASELINE = 5, NOTE_HEIGHT = 20, LETTER_WIDTH = 8, ARROW_LENGTH = 9 };

#define INK "#222222"

/* Outlines about the point 0,0. */
static const struct {
    const char *kind, *fill, *outline;
} symbols[] = {
    {"cards", "#f6e9c6", "M-24,-20 H36 V20 H-36 V-8 Z"},
    {"printer", "#e4f2e0", "M-34,-22 H34 V14 C12,4 -6,32 -34,18 Z"},
    {"tape", "#eadccf", "M0,23 A23,23 0 1 1 0.1,23 Z M0,23 H32 M-4,0 A4,4 0 1 0 4,0 A4,4 0 1 0 -4,0"},
    {"disk", "#dde6f3", "M-30,-16 A30,7 0 0 1 30,-16 V16 A30,7 0 0 1 -30,16 Z M30,-16 A30,7 0 0 1 -30,-16"},
};

typedef struct {
    int x, y;
} Point;

typedef struct {
    xmlNode *root;
    int width, y;
} Page;

static xmlNode *add_path(Page *page, const char *fill, Point origin, const char *outline)
{
    xmlNode *path = xml_add(page->root, "path", NULL);

    xml_set(path, "d", "%s", outline);
    xml_set(path, "transform", "translate(%d %d)", origin.x, origin.y);
    xml_set(path, "fill", "%s", fill);
    xml_set(path, "stroke", INK);
    xml_set(path, "stroke-width", "1.5");
    return path;
}

static xmlNode *add_text(Page *page, Point place, const char *anchor, const char *text)
{
    xmlNode *element = xml_add(page->root, "text", text);

    xml_set(element, "x", "%d", place.x);
    xml_set(element, "y", "%d", place.y);
    xml_set(element, "text-anchor", "%s", anchor);
    return element;
}

typedef enum { POINTING_RIGHT, POINTING_LEFT, POINTING_DOWN } Pointing;

static void add_head(Page *page, Point tip, Pointing pointing)
{
    static const char *const heads[] = {[POINTING_RIGHT] = "M-1,0 l-8,-3.5 v7 Z",
                                        [POINTING_LEFT] = "M1,0 l8,-3.5 v7 Z",
                                        [POINTING_DOWN] = "M0,-1 l-3.5,-8 h7 Z"};
    add_path(page, INK, tip, heads[pointing]);
}

/* It leaves and arrives level, or else runs straight down. */
static void add_link(Page *page, Point from, Point to)
{
    int across = to.x - from.x, down = to.y - from.y, lead = across ? ARROW_LENGTH : 0;
    Buffer outline = {0};

    buffer_format(&outline, "M0,0 H%d C%d,0 %d,%d %d,%d H%d", lead, across / 2, across / 2, down,
                  across - lead, down, across);
    add_path(page, "none", from, buffer_text(&outline));
    add_head(page, to, across ? POINTING_RIGHT : POINTING_DOWN);
    buffer_free(&outline);
}

static void add_symbol(Page *page, const json_t *medium, const json_t *member, Point centre)
{
    Buffer caption = {0};

    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        if (row_is(medium, "kind", symbols[i].kind))
            add_path(page, symbols[i].fill, centre, symbols[i].outline);
    }
    draw_medium_name(medium, json_object_get(member, "media"), &caption);
    add_text(page, (Point){centre.x, centre.y + CAPTION_DROP}, "middle",
             caption.length ? buffer_text(&caption) : row_text(medium, "kind"));
    buffer_free(&caption);
}

static void add_side(Page *page, const json_t *member, SchemeSide side, int centre)
{
    int count = 0, outward = side == INPUT_SIDE ? -1 : 1;

    while (side_medium(member, side, count))
        count++;

    for (int level = 0; level < count; level++) {
        const json_t *medium = side_medium(member, side, level);
        int half_steps = 2 * level - (count - 1);
        Point symbol = {MIDDLE + outward * SIDE_OFFSET, centre + half_steps * LEVEL_HEIGHT / 2};
        Point edge = {symbol.x - outward * SYMBOL_REACH, symbol.y};
        Point port = {MIDDLE + outward * BOX_WIDTH / 2,
                      centre + half_steps * PORT_SPREAD / (2 * count - 1) * 2 / 3};

        add_symbol(page, medium, member, symbol);
        add_link(page, side == INPUT_SIDE ? edge : port, side == INPUT_SIDE ? port : edge);
        if (row_is(medium, "use", "both"))
            add_head(page, port, POINTING_LEFT);
    }
}

static void add_programs(Page *page, const json_t *programs)
{
    Buffer box = {0};
    int previous = 0;

    buffer_format(&box, "M%d,%d h%d v%d h%d Z", -BOX_WIDTH / 2, -BOX_HEIGHT / 2, BOX_WIDTH, BOX_HEIGHT,
                  -BOX_WIDTH);
    FOR_EACH_ROW (member, programs) {
        int height = (int)side_depth(member) * LEVEL_HEIGHT, centre = page->y + height / 2;

        add_path(page, "#ffffff", (Point){MIDDLE, centre}, buffer_text(&box));
        xml_set(add_text(page, (Point){MIDDLE, centre + BASELINE}, "middle", row_text(member, "name")),
                "font-weight", "bold");
        add_side(page, member, INPUT_SIDE, centre);
        add_side(page, member, OUTPUT_SIDE, centre);

        if (previous)
            add_link(page, (Point){MIDDLE, previous + BOX_HEIGHT / 2},
                     (Point){MIDDLE, centre - BOX_HEIGHT / 2});
        previous = centre;
        page->y += height + MARGIN;
    }
    buffer_free(&box);
}

static void add_notes(Page *page, const json_t *scheme)
{
    Buffer notes = {0};

    draw_scheme_notes(scheme, &notes);
    for (Bytes rest = buffer_bytes(&notes); rest.length; page->y += NOTE_HEIGHT) {
        Bytes line = bytes_split(&rest, '\n'), words = bytes_trim(line);
        int indent = (int)(line.length - words.length) * LETTER_WIDTH;
        int width = 2 * MARGIN + (int)utf8_columns(line) * LETTER_WIDTH;
        Buffer text = {0};

        buffer_add(&text, words);
        if (text.length)
            add_text(page, (Point){MARGIN + indent, page->y}, "start", buffer_text(&text));
        page->width = width > page->width ? width : page->width;
        buffer_free(&text);
    }
    buffer_free(&notes);
}

void draw_scheme_svg(const json_t *scheme, Buffer *output)
{
    Page page = {xml_start("svg"), PAGE_WIDTH, TITLE_HEIGHT};
    Buffer title = {0};

    xmlNewNs(page.root, BAD_CAST "http://www.w3.org/2000/svg", NULL);
    buffer_format(&title, "Debug scheme %s", row_text(scheme, "scheme"));
    xml_add(page.root, "title", buffer_text(&title));

    xmlNode *paper = xml_add(page.root, "rect", NULL);
    xml_set(add_text(&page, (Point){MARGIN, MARGIN + 2 * BASELINE}, "start", buffer_text(&title)),
            "font-size", "18");
    add_programs(&page, json_object_get(scheme, "programs"));
    add_notes(&page, scheme);

    xml_set(paper, "width", "%d", page.width);
    xml_set(paper, "height", "%d", page.y);
    xml_set(paper, "fill", "#ffffff");
    xml_set(page.root, "width", "%d", page.width);
    xml_set(page.root, "height", "%d", page.y);
    xml_set(page.root, "viewBox", "0 0 %d %d", page.width, page.y);
    xml_set(page.root, "font-family", "monospace");
    xml_set(page.root, "font-size", "13");

    xml_finish(page.root, output);
    buffer_free(&title);
}
