/* Reads and writes standard tape labels. */
#include <stdio.h>
#include <string.h>

#include "datasets/tape_labels.h"

/* A label is the size of a card, so it is handled as one. */
typedef struct {
    int first, last;
} LabelField;

static const LabelField identifier = {1, 4}, contents = {5, 80};
static const LabelField volume_serial = {5, 10}, volume_security = {11, 11}, owner = {42, 51};
static const LabelField file_id = {5, 21}, file_serial = {22, 27}, volume_sequence = {28, 31},
                        file_sequence = {32, 35}, generation = {36, 39}, version = {40, 41},
                        created = {42, 47}, expires = {48, 53}, file_security = {54, 54},
                        block_count = {55, 60}, system_code = {61, 73};
static const LabelField record_kind = {5, 5}, block_size = {6, 10}, record_length = {11, 15},
                        volume_switch = {17, 17}, carriage = {37, 37}, block_attribute = {39, 39},
                        large_block_size = {71, 80};

static const char *const group_names[] = {
    [GROUP_HEADER] = "HDR", [GROUP_END_OF_FILE] = "EOF", [GROUP_END_OF_VOLUME] = "EOV"};

enum { NEVER_DIGITS = 99365 };

static Bytes get(const Card *label, LabelField field)
{
    return card_columns(label, field.first, field.last);
}

#define GET_TEXT(array, label, field) bytes_to_text(bytes_trim_end(get(label, field)), array, sizeof(array))

static long get_number(const Card *label, LabelField field)
{
    long number;
    return bytes_to_number(get(label, field), 10, INT32_MAX, &number) ? number : LABEL_UNSTATED;
}

/* cyyddd, where c is blank for the 1900s, 0 for the 2000s, and so on. */
static Date get_date(const Card *label, LabelField field, bool expiry)
{
    long century = get_number(label, (LabelField){field.first, field.first});
    long digits = get_number(label, (LabelField){field.first + 1, field.last});
    int year = (century == LABEL_UNSTATED ? 1900 : 2000 + 100 * (int)century) + (int)(digits / 1000);
    Date date;

    if (expiry && century == LABEL_UNSTATED && (digits == NEVER_DIGITS || digits == NEVER_DIGITS + 1))
        return DATE_NEVER;
    return digits > 0 && date_from_ordinal(year, (int)(digits % 1000), &date) ? date : DATE_NONE;
}

static void put(Card *label, LabelField field, const char *text)
{
    bytes_to_field(bytes_of(text), label->text + field.first - 1, field.last - field.first + 1);
}

/* Leading digits that do not fit are dropped, as IBM's are. */
static void put_number(Card *label, LabelField field, long number)
{
    for (int column = field.last; number >= 0 && column >= field.first; column--, number /= 10)
        label->text[column - 1] = (char)('0' + number % 10);
}

static void put_date(Card *label, LabelField field, Date date)
{
    long digits = date == DATE_NEVER ? NEVER_DIGITS : 0;

    if (date != DATE_NEVER && date != DATE_NONE) {
        Moment moment = date_moment(date);

        digits = moment.year % 100 * 1000 + moment.day_of_year;
        put_number(label, (LabelField){field.first, field.first}, moment.year / 100 - 20);
    }
    put_number(label, (LabelField){field.first + 1, field.last}, digits);
}

/* A block that cannot be a label reads as a blank one. */
static TapeRead read_label(Tape *tape, const CodePage *page, Card *label, Error *error)
{
    Bytes block;
    TapeRead found = tape_read(tape, &block, error);

    *label = card_make(bytes_of(""), (Place){0});
    if (found == TAPE_BLOCK && block.length == CARD_COLUMNS)
        code_page_from_ebcdic(page, block, label->text);
    return found;
}

ReadResult labels_read_volume(Tape *tape, const CodePage *page, VolumeLabel *volume, Error *error)
{
    TapePosition after = {0};
    Card label;

    *volume = (VolumeLabel){0};
    tape_return_to(tape, after);
    if (read_label(tape, page, &label, error) == TAPE_FAULT)
        return READ_FAULT;

    if (bytes_are(get(&label, identifier), "VOL1")) {
        GET_TEXT(volume->serial, &label, volume_serial);
        GET_TEXT(volume->owner, &label, owner);
        do {
            after = tape_position(tape);
            read_label(tape, page, &label, error);
        } while (bytes_start_with(card_bytes(&label), "VOL") || bytes_start_with(card_bytes(&label), "UVL"));
    }
    tape_return_to(tape, after);
    return after.offset ? READ_OK : READ_END;
}

static bool is_label(const Card *label, LabelGroup group, char number)
{
    return bytes_start_with(card_bytes(label), group_names[group]) && label->text[3] == number;
}

static LabelGroup group_started_by(const Card *label)
{
    if (strspn(get(label, contents).data, "0") == get(label, contents).length)
        return GROUP_NONE;

    for (LabelGroup group = GROUP_HEADER; group <= GROUP_END_OF_VOLUME; group++) {
        if (is_label(label, group, '1'))
            return group;
    }
    return GROUP_NONE;
}

static void parse_first(const Card *label, FileLabels *labels)
{
    *labels = (FileLabels){.volume_sequence = get_number(label, volume_sequence),
                           .file_sequence = get_number(label, file_sequence),
                           .generation = get_number(label, generation),
                           .version = get_number(label, version),
                           .blocks = get_number(label, block_count),
                           .created = get_date(label, created, false),
                           .expires = get_date(label, expires, true)};
    GET_TEXT(labels->id, label, file_id);
    GET_TEXT(labels->volume, label, file_serial);
    GET_TEXT(labels->system, label, system_code);
}

static RecordFormat parse_second(const Card *label)
{
    RecordFormat format = {0};
    char attribute = get(label, block_attribute).data[0];
    char control = get(label, carriage).data[0];
    long size = get_number(label, get_number(label, block_size) ? block_size : large_block_size);
    long length = get_number(label, record_length);

    if (!record_format_parse(get(label, record_kind), &format))
        return (RecordFormat){0};

    format.block_size = size > 0 ? size : 0;
    format.record_length = length > 0 ? (size_t)length : format.kind == RECORDS_FIXED ? format.block_size : 0;
    format.blocked = attribute == 'B' || attribute == 'R';
    format.spanned = format.kind == RECORDS_VARIABLE && (attribute == 'S' || attribute == 'R');
    format.carriage = control == 'A' ? CARRIAGE_ASA : control == 'M' ? CARRIAGE_MACHINE : CARRIAGE_NONE;
    return format;
}

bool labels_read_group(Tape *tape, const CodePage *page, LabelGroup *group, FileLabels *labels, Error *error)
{
    TapePosition start = tape_position(tape);
    Card label;
    TapeRead found = read_label(tape, page, &label, error);

    *group = group_started_by(&label);
    if (*group == GROUP_NONE) {
        tape_return_to(tape, start);
        return found != TAPE_FAULT;
    }

    parse_first(&label, labels);
    while ((found = read_label(tape, page, &label, error)) == TAPE_BLOCK) {
        if (is_label(&label, *group, '2'))
            labels->format = parse_second(&label);
    }
    if (found == TAPE_END)
        return fail(error, NULL, "the tape %s ends at offset %ld, among the labels of %s", tape_path(tape),
                    tape_position(tape).offset, labels->id);
    return found == TAPE_MARK;
}

static Card new_label(const char *name, char number)
{
    Card label = card_make(bytes_of(name), (Place){0});

    label.text[3] = number;
    return label;
}

static bool write_label(Tape *tape, const CodePage *page, Card label, Error *error)
{
    code_page_to_ebcdic(page, card_bytes(&label), label.text);
    return tape_write(tape, card_bytes(&label), error);
}

bool labels_write_volume(Tape *tape, const CodePage *page, const VolumeLabel *volume, Error *error)
{
    Card label = new_label("VOL", '1');

    put(&label, volume_serial, volume->serial);
    put(&label, volume_security, " ");
    put(&label, owner, volume->owner);
    return write_label(tape, page, label, error);
}

static Card first_label(LabelGroup group, const FileLabels *labels)
{
    Card label = new_label(group_names[group], '1');

    put(&label, file_id, labels->id);
    put(&label, file_serial, labels->volume);
    put_number(&label, volume_sequence, labels->volume_sequence);
    put_number(&label, file_sequence, labels->file_sequence);
    put_number(&label, generation, labels->generation);
    put_number(&label, version, labels->version);
    put_date(&label, created, labels->created);
    put_date(&label, expires, labels->expires);
    put_number(&label, file_security, 0);
    put_number(&label, block_count, group == GROUP_HEADER ? 0 : labels->blocks);
    put(&label, system_code, labels->system);
    return label;
}

static Card second_label(LabelGroup group, RecordFormat format)
{
    static const char *const attributes[2][2] = {{" ", "S"}, {"B", "R"}};
    static const char *const carriages[] = {" ", "A", "M"};
    Card label = new_label(group_names[group], '2');
    char name[8];

    record_format_name(format, name);
    put(&label, record_kind, name);
    put_number(&label, block_size, (long)format.block_size);
    put_number(&label, record_length, (long)format.record_length);
    put_number(&label, volume_switch, 0);
    put(&label, carriage, carriages[format.carriage]);
    put(&label, block_attribute, attributes[format.blocked][format.spanned]);
    return label;
}

bool labels_write_group(Tape *tape, const CodePage *page, LabelGroup group, const FileLabels *labels,
                        Error *error)
{
    return write_label(tape, page, first_label(group, labels), error) &&
           (labels->format.kind == RECORDS_UNSTATED ||
            write_label(tape, page, second_label(group, labels->format), error)) &&
           tape_write_mark(tape, error);
}

bool labels_write_dummy(Tape *tape, const CodePage *page, Error *error)
{
    Card label = new_label("HDR", '1');

    put_number(&label, contents, 0);
    return write_label(tape, page, label, error) && tape_write_mark(tape, error);
}
