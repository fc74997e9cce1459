/* JSON: a list of rows, that list as the only member of an object, or one row after another (JSON Lines).
 * jansson parses each row; only the punctuation between rows is read here, so that no list is held whole. */
#include <stdlib.h>
#include <string.h>

#include "generators/rows/format.h"

typedef struct {
    RowSource *source;

    enum { JSON_LINES, JSON_LIST, JSON_WRAPPED_LIST } form;

    bool started, ended;
} JsonReader;

static void skip_space(RowSource *source)
{
    size_t length = 0;
    while (length < source->rest.length && source->rest.data[length] &&
           strchr(" \t\r\n", source->rest.data[length]))
        length++;
    row_source_take(source, length);
}

static bool accept(RowSource *source, const char *mark)
{
    skip_space(source);
    return bytes_start_with(source->rest, mark) && row_source_take(source, strlen(mark)).length;
}

static json_t *parse_value(RowSource *source, Error *error)
{
    json_error_t fault;
    json_t *value = json_loadb(source->rest.data, source->rest.length,
                               JSON_DISABLE_EOF_CHECK | JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &fault);
    if (value) {
        row_source_take(source, fault.position);
        return value;
    }
    fail_input(error, NULL, "wrong JSON: %s", fault.text);
    row_source_fault(source, source->line + fault.line - 1, error);
    return NULL;
}

static bool skip_value(RowSource *source, json_type type)
{
    Error ignored; /* this only looks ahead: reading the rows meets the fault again */
    json_t *value = parse_value(source, &ignored);
    bool wanted = value && json_typeof(value) == type;

    json_decref(value);
    return wanted;
}

static bool enter_wrapper(RowSource *source)
{
    return accept(source, "{") && skip_value(source, JSON_STRING) && accept(source, ":") &&
           accept(source, "[");
}

/* Only its end tells {"jobs": [...]} from a row whose first column is a list. */
static bool is_wrapped_list(RowSource source)
{
    if (!enter_wrapper(&source))
        return false;

    while (skip_value(&source, JSON_OBJECT) && accept(&source, ","))
        continue;
    bool closed = accept(&source, "]") && accept(&source, "}");
    skip_space(&source);
    return closed && !source.rest.length;
}

static void *open_json(RowSource *source)
{
    JsonReader *reader = allocate(sizeof *reader);

    reader->source = source;
    if (accept(source, "["))
        reader->form = JSON_LIST;
    else if (is_wrapped_list(*source) && enter_wrapper(source))
        reader->form = JSON_WRAPPED_LIST;
    return reader;
}

static json_t *as_columns(json_t *value);

/* Numbers become text and null becomes empty, as they would be in a CSV file. Takes over the value. */
static json_t *as_cell(json_t *value)
{
    if (!json_is_number(value) && !json_is_null(value))
        return as_columns(value);

    json_t *text = json_is_integer(value) ? json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value))
                   : json_is_real(value)  ? json_sprintf("%.15g", json_real_value(value))
                                          : json_string("");
    json_decref(value);
    return text;
}

static json_t *as_columns(json_t *value)
{
    for (size_t i = 0; i < json_array_size(value); i++)
        json_array_set_new(value, i, as_cell(json_incref(json_array_get(value, i))));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        json_object_iter_set_new(value, at, as_cell(json_incref(json_object_iter_value(at))));
    return value;
}

static ReadResult refuse(const RowSource *source, const char *text, Error *error)
{
    fail_input(error, NULL, "%s", text);
    return row_source_fault(source, source->line, error);
}

static ReadResult find_row(JsonReader *reader, Error *error)
{
    RowSource *source = reader->source;

    if (reader->form != JSON_LINES && !reader->ended) {
        reader->ended = accept(source, "]") && (reader->form == JSON_LIST || accept(source, "}"));
        if (!reader->ended && reader->started && !accept(source, ","))
            return refuse(source, "wrong JSON: a comma or ] must follow a row", error);
        reader->started = true;
    }

    skip_space(source);
    if (reader->ended && source->rest.length)
        return refuse(source, "wrong JSON: there is more after the list of rows", error);
    return reader->ended || (reader->form == JSON_LINES && !source->rest.length) ? READ_END : READ_OK;
}

static ReadResult read_json(void *state, json_t **record, long *line, Error *error)
{
    JsonReader *reader = state;
    ReadResult result = find_row(reader, error);
    if (result != READ_OK)
        return result;

    *line = reader->source->line;
    *record = as_columns(parse_value(reader->source, error));
    if (!*record)
        return READ_FAULT;
    if (json_is_object(*record) || json_is_array(*record))
        return READ_OK;

    json_decref(*record);
    return refuse(reader->source, "a row must be an object, such as {\"NAME\": \"PAY\"}", error);
}

const RowFormat json_format = {open_json, read_json, free};
