#include "jcl/card_stream.h"

#include <stdlib.h>
#include <string.h>

#include "datasets/forms/map.h"

enum { LABEL_ID_LENGTH = 4 };

typedef struct CardSource {
    struct CardSource *below;
    ReadResult (*read)(struct CardSource *source, Card *card, Error *error);

    CardReader *reader;
    RecordFile *file;
    Arena *names;
    Tape *tape;
    const CodePage *page;

    Buffer records; /* text, whole Cards, or a tape's block */
    Bytes borrowed;
    size_t position, record_length;
    Place place;
} CardSource;

static CardSource *insert(CardStream *stream, CardSource source)
{
    if (stream->holding) {
        stream->holding = false;
        card_stream_insert_cards(stream, &stream->held, 1);
    }

    source.below = stream->top;
    stream->top = allocate(sizeof source);
    *stream->top = source;
    stream->depth++;
    return stream->top;
}

static ReadResult read_from_reader(CardSource *source, Card *card, Error *error)
{
    return card_reader_read(source->reader, card, error);
}

void card_stream_insert_reader(CardStream *stream, CardReader *reader)
{
    insert(stream, (CardSource){.read = read_from_reader, .reader = reader});
}

static ReadResult read_from_file(CardSource *source, Card *card, Error *error)
{
    return record_read_card(source->file, source->names, card, error);
}

void card_stream_insert_file(CardStream *stream, RecordFile *file, Arena *names)
{
    insert(stream, (CardSource){.read = read_from_file, .file = file, .names = names});
}

static Bytes next_record(CardSource *source)
{
    Bytes record = bytes_slice(buffer_bytes(&source->records), source->position, source->record_length);

    source->position += record.length;
    return record;
}

static ReadResult read_from_text(CardSource *source, Card *card, Error *error)
{
    (void)error;
    Bytes record = next_record(source);
    if (!record.length)
        return READ_END;

    source->place.line++;
    *card = card_make(bytes_from(record, record.length > CARD_COLUMNS), source->place);
    return READ_OK;
}

void card_stream_insert_text(CardStream *stream, Bytes cards, const char *name)
{
    CardSource source = {.read = read_from_text, .record_length = CARD_COLUMNS, .place = {name, 0}};
    buffer_add(&insert(stream, source)->records, cards);
}

static ReadResult read_from_borrowed(CardSource *source, Card *card, Error *error)
{
    (void)error;
    if (!source->borrowed.length)
        return READ_END;

    *card = card_make(bytes_slice(source->borrowed, 0, CARD_COLUMNS), source->place);
    source->borrowed = bytes_from(source->borrowed, CARD_COLUMNS);
    source->place.line++;
    return READ_OK;
}

void card_stream_insert_borrowed(CardStream *stream, Bytes cards, Place first)
{
    insert(stream, (CardSource){.read = read_from_borrowed, .borrowed = cards, .place = first});
}

static ReadResult read_from_cards(CardSource *source, Card *card, Error *error)
{
    (void)error;
    Bytes record = next_record(source);
    if (!record.length)
        return READ_END;

    *card = *(const Card *)record.data;
    return READ_OK;
}

void card_stream_insert_cards(CardStream *stream, const Card *cards, size_t count)
{
    CardSource source = {.read = read_from_cards, .record_length = sizeof(Card)};

    buffer_add(&source.records, (Bytes){(const char *)cards, count * sizeof(Card)});
    insert(stream, source);
}

static TapeRead read_block(CardSource *source, Error *error)
{
    Bytes block;
    TapeRead result = tape_read(source->tape, &block, error);

    buffer_truncate(&source->records, 0);
    source->position = 0;
    if (result == TAPE_BLOCK)
        code_page_from_ebcdic(source->page, block, buffer_extend(&source->records, block.length));
    return result;
}

static TapeRead read_data_block(CardSource *source, Error *error)
{
    bool at_load_point = tape_at_load_point(source->tape);
    TapeRead result = read_block(source, error);
    Bytes id = bytes_slice(buffer_bytes(&source->records), 0, LABEL_ID_LENGTH);

    if (!source->place.line && (bytes_are(id, "HDR1") || (at_load_point && bytes_are(id, "VOL1"))))
        return tape_forward_file(source->tape, error) ? read_block(source, error) : TAPE_FAULT;
    return result == TAPE_MARK && at_load_point ? read_block(source, error) : result;
}

static ReadResult read_from_tape(CardSource *source, Card *card, Error *error)
{
    if (source->position < source->records.length)
        return read_from_text(source, card, error);

    TapeRead result = read_data_block(source, error);
    if (result != TAPE_BLOCK)
        return result == TAPE_FAULT ? READ_FAULT : READ_END;

    size_t length = source->records.length;
    source->record_length = length > CARD_COLUMNS && length % CARD_COLUMNS ? CARD_COLUMNS + 1 : CARD_COLUMNS;
    if (length < CARD_COLUMNS || length % source->record_length == 0)
        return read_from_text(source, card, error);

    source->position = length;
    fail(error, NULL, "after card %ld, %s has a block of %zu bytes, which is no whole number of cards",
         source->place.line, tape_path(source->tape), length);
    return READ_FAULT;
}

void card_stream_insert_tape(CardStream *stream, Tape *tape, const CodePage *page, const char *name)
{
    insert(stream, (CardSource){.read = read_from_tape, .tape = tape, .page = page, .place = {name, 0}});
}

ReadResult card_stream_read(CardStream *stream, Card *card, Error *error)
{
    if (stream->holding) {
        *card = stream->held;
        stream->holding = false;
        stream->count++;
        return READ_OK;
    }

    *card = card_make(bytes_of(""), (Place){0});
    while (stream->top) {
        ReadResult result = stream->top->read(stream->top, card, error);
        stream->count += result == READ_OK;
        if (result != READ_END && stream->watch && stream->top->read != read_from_cards)
            stream->watch(stream->watcher, card);

        /* A source that is damaged, not just wrongly punched, has nothing more to give. */
        if (result == READ_END || (result == READ_FAULT && !stream->top->reader))
            card_stream_drop(stream, stream->depth - 1);
        if (result != READ_END)
            return result;
    }
    return READ_END;
}

/* The card is the record without its first byte. */
static const Form *form_without_control(RecordFile *file, const Card *card)
{
    char record[1 + CARD_COLUMNS] = " ";
    RecordMap map = {0};

    memcpy(record + 1, card->text, CARD_COLUMNS);
    map_add_range(&map, 0, record_mapped(file, (Bytes){record, sizeof record}).map, 1, CARD_COLUMNS);

    const Form *form = forms_of_map(&file->forms, &map);
    list_free(&map);
    return form;
}

const Form *card_stream_form(const CardStream *stream, const Card *card)
{
    RecordFile *file = stream->top ? stream->top->file : NULL;
    if (!file)
        return &form_whole;

    const Form *form = record_form(file);
    if (!form->layout || record_format_capacity(file->format) <= CARD_COLUMNS)
        return form;
    if (form->kind == FORM_WHOLE)
        return &form_whole;

    /* Of records that vary in length, some may have lost a control byte and some not. */
    if (file->format.kind != RECORDS_FIXED)
        return form_is_text(form) ? &form_whole : &form_unknown;
    return file->format.record_length == CARD_COLUMNS + 1 ? form_without_control(file, card) : form;
}

void card_stream_put_back(CardStream *stream, const Card *card)
{
    stream->held = *card;
    stream->holding = true;
    stream->count--;
}

void card_stream_drop(CardStream *stream, int depth)
{
    stream->holding = false;

    for (; stream->depth > depth; stream->depth--) {
        CardSource *source = stream->top;
        stream->top = source->below;

        record_abandon(source->file);
        buffer_free(&source->records);
        free(source);
    }
}
