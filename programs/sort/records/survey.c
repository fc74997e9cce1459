#include "programs/sort/records/survey.h"

#include <stdlib.h>
#include <string.h>

/* The lowest and the highest value fill both text and numbers, so they tell little. */
enum { CHARACTER = 1, FILLER = 2, CONTROL = 4 };

/* A longer number seldom has only characters, in every record. */
enum { SHORT_NUMBER = 2 };

static void start_columns(ColumnSurvey *survey, const CodePage *page)
{
    survey->columns = allocate(LONGEST_SORT_RECORD);
    for (int code = 0; code < 256; code++)
        survey->classes[code] = !code || code == HIGH_VALUE                           ? FILLER
                                : looks_binary(page, (Bytes){&(char){(char)code}, 1}) ? CONTROL
                                                                                      : CHARACTER;
}

static inline void classify(const ColumnSurvey *survey, const char *bytes, size_t length, uint8_t *columns)
{
    for (size_t i = 0; i < length; i++)
        columns[i] |= survey->classes[(uint8_t)bytes[i]];
}

static void survey_bytes(ColumnSurvey *survey, const CodePage *page, size_t column, Bytes bytes)
{
    if (!survey->columns && !column &&
        (is_plain_ascii(bytes.data, bytes.length) || !looks_binary(page, bytes))) {
        survey->plain_length = bytes.length > survey->plain_length ? bytes.length : survey->plain_length;
        return;
    }
    if (!survey->columns)
        start_columns(survey, page);
    survey->has_binary = survey->has_binary || looks_binary(page, bytes);

    uint8_t *columns = survey->columns + column;
    size_t at = 0;

    for (uint64_t classes; at + sizeof classes <= bytes.length; at += sizeof classes) {
        if (word_is_plain(bytes.data + at)) {
            memcpy(&classes, columns + at, sizeof classes);
            classes |= CHARACTER * 0x0101010101010101ULL;
            memcpy(columns + at, &classes, sizeof classes);
        } else {
            classify(survey, bytes.data + at, sizeof classes, columns + at);
        }
    }
    classify(survey, bytes.data + at, bytes.length - at, columns + at);
}

void survey_record(ColumnSurvey *survey, const SortForms *forms, SortRecord record)
{
    const SortForm *form = sort_form(forms, record.form);

    for (size_t i = 0; form->has_unknown && i < form->map.count; i++) {
        MapField field = form->map.items[i];

        if (field.kind == FIELD_UNKNOWN)
            survey_bytes(survey, forms->alphabet->page, form->origins[i].offset,
                         bytes_slice(bytes_of_record(record), field.offset, field.length));
    }
}

void survey_free(ColumnSurvey *survey)
{
    free(survey->columns);
}

static int classes_in(const ColumnSurvey *survey, size_t offset, size_t length)
{
    int classes = offset < survey->plain_length ? CHARACTER : 0;

    for (size_t i = offset; survey->columns && i < offset + length && i < LONGEST_SORT_RECORD; i++)
        classes |= survey->columns[i];
    return classes;
}

/* No compiler makes a binary number of another length. */
static bool is_number_length(size_t length)
{
    return length <= 4 || length == 8;
}

ColumnVerdict survey_judge(const ColumnSurvey *survey, size_t offset, size_t length, ColumnUse use)
{
    int all = classes_in(survey, offset, length), first = classes_in(survey, offset, 1);

    if (!survey->has_binary)
        return COLUMN_TEXT;
    if (use == USE_AS_NUMBER)
        return COLUMN_BINARY;
    if (!(all & (FILLER | CONTROL)))
        return use == USE_AS_BINARY_KEY && length <= SHORT_NUMBER ? COLUMN_PERHAPS_TEXT : COLUMN_TEXT;
    if (use == USE_AS_BYTES)
        return all & CONTROL || !(first & CHARACTER) ? COLUMN_PERHAPS_BINARY : COLUMN_PARTLY_BINARY;
    if (!is_number_length(length))
        return COLUMN_PARTLY_BINARY;

    /* A number shows itself in its high byte, which is small. */
    bool is_number = !(first & CHARACTER) || (first != CHARACTER && all & CONTROL);
    return is_number ? COLUMN_BINARY : COLUMN_PERHAPS_BINARY;
}
