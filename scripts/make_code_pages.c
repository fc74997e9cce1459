/* Prints the tables of base/code_page.c from iconv, so that jobdeck loads no converter when it starts. */
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { PAGE_SIZE = 256, HIGH_VALUE = 0xFF, UNMAPPED = -1 };

enum { CURRENCY_SIGN = 0xA4, MACRON = 0xAF, OVERLINE = 0x203E, EURO_SIGN = 0x20AC };

/* A text gets the first page that has its characters, so new pages go at the end. */
static const struct {
    const char *name, *host, *ebcdic;
} pages[] = {
    {"037", "ISO-8859-1", "IBM037"},
    {"1047", "ISO-8859-1", "IBM1047"},
    {"273", "ISO-8859-1", "IBM273"},
    {"500", "ISO-8859-1", "IBM500"},
    {"870", "ISO-8859-2", "IBM870"},
    /* iconv has no DKOI. IBM's page 880 was laid over it, and has its letters in the same places. */
    {"DKOI", "ISO-8859-5", "IBM880"},
    {"1025", "ISO-8859-5", "IBM1025"},
    {"277", "ISO-8859-1", "IBM277"},
    {"278", "ISO-8859-1", "IBM278"},
    {"280", "ISO-8859-1", "IBM280"},
    {"284", "ISO-8859-1", "IBM284"},
    {"285", "ISO-8859-1", "IBM285"},
    {"297", "ISO-8859-1", "IBM297"},
    {"871", "ISO-8859-1", "IBM871"},
    {"1140", "ISO-8859-1", "IBM1140"},
    {"1141", "ISO-8859-1", "IBM1141"},
    {"1142", "ISO-8859-1", "IBM1142"},
    {"1143", "ISO-8859-1", "IBM1143"},
    {"1144", "ISO-8859-1", "IBM1144"},
    {"1145", "ISO-8859-1", "IBM1145"},
    {"1146", "ISO-8859-1", "IBM1146"},
    {"1147", "ISO-8859-1", "IBM1147"},
    {"1148", "ISO-8859-1", "IBM1148"},
    {"1149", "ISO-8859-1", "IBM1149"},
    {"1112", "ISO-8859-13", "IBM1112"},
    {"1156", "ISO-8859-13", "IBM1156"},
};

static void decode_page(const char *charset, int unicode[PAGE_SIZE])
{
    iconv_t converter = iconv_open("WCHAR_T", charset);
    if ((intptr_t)converter == -1) {
        perror(charset);
        exit(EXIT_FAILURE);
    }

    for (int code = 0; code < PAGE_SIZE; code++) {
        char byte = (char)code;
        wchar_t character = 0;
        char *input = &byte, *output = (char *)&character;
        size_t input_left = 1, output_left = sizeof character;

        bool mapped = iconv(converter, &input, &input_left, &output, &output_left) != (size_t)-1;
        unicode[code] = mapped ? character : UNMAPPED;
    }
    iconv_close(converter);
}

/* No ISO page has these beside all the others, so each takes the place of one that its EBCDIC page lacks.
 * Returns what that adds to the host page's name. */
static const char *add_missing_character(int *host, const int *ebcdic)
{
    for (int code = 0; code < PAGE_SIZE; code++) {
        if (ebcdic[code] == EURO_SIGN) {
            host[CURRENCY_SIGN] = EURO_SIGN;
            return " with the euro sign";
        }
        if (ebcdic[code] == OVERLINE) {
            host[MACRON] = OVERLINE;
            return " with the overline";
        }
    }
    return "";
}

/* Programs use X'FF' as the highest key, so it must be X'FF' in EBCDIC too. The letter that the host page has
 * there moves to the place of the control character that EBCDIC has there. */
static void keep_high_value(int *host, const int *ebcdic)
{
    for (int code = 0; code < HIGH_VALUE; code++) {
        if (host[code] == ebcdic[HIGH_VALUE]) {
            host[code] = host[HIGH_VALUE];
            host[HIGH_VALUE] = ebcdic[HIGH_VALUE];
        }
    }
}

/* Pairs equal characters, then whatever is left in order, so that every byte survives a round trip. */
static void pair_pages(const int *host, const int *ebcdic, int *to_ebcdic, int *from_ebcdic)
{
    for (int code = 0; code < PAGE_SIZE; code++)
        to_ebcdic[code] = from_ebcdic[code] = UNMAPPED;

    for (int leftovers = 0; leftovers <= 1; leftovers++) {
        for (int code = 0; code < PAGE_SIZE; code++) {
            for (int other = 0; other < PAGE_SIZE && to_ebcdic[code] == UNMAPPED; other++) {
                if (from_ebcdic[other] == UNMAPPED && (leftovers || host[code] == ebcdic[other])) {
                    to_ebcdic[code] = other;
                    from_ebcdic[other] = code;
                }
            }
        }
    }
}

static void print_table(const char *field, const int *table)
{
    printf(" .%s = {", field);
    for (int code = 0; code < PAGE_SIZE; code++)
        printf("%d,", table[code]);
    printf("},\n");
}

int main(void)
{
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++) {
        int host[PAGE_SIZE], ebcdic[PAGE_SIZE], to_ebcdic[PAGE_SIZE], from_ebcdic[PAGE_SIZE];

        decode_page(pages[i].host, host);
        decode_page(pages[i].ebcdic, ebcdic);
        const char *addition = add_missing_character(host, ebcdic);
        keep_high_value(host, ebcdic);
        pair_pages(host, ebcdic, to_ebcdic, from_ebcdic);

        printf("{.name = \"%s\", .host_name = \"%s%s\",\n", pages[i].name, pages[i].host, addition);
        print_table("to_unicode", host);
        print_table("to_ebcdic", to_ebcdic);
        print_table("from_ebcdic", from_ebcdic);
        printf("},\n");
    }
    return EXIT_SUCCESS;
}
