/* The engine against a plain stable sort, on random records, keys and limits of memory. The reference never
 * decodes a field: it compares the numbers from which the fields were made. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programs/sort/engine/sorter.h"
#include "tests/unit.h"

enum { FIELDS = 3, FIELD_ROOM = 24, RECORD_ROOM = 4 + FIELDS * FIELD_ROOM + 4 + 400, TRIALS = 120 };

typedef struct {
    long values[FIELDS];
    size_t number, length;
    char data[RECORD_ROOM];
} Sample;

typedef struct {
    Sink sink;
    unsigned seed;
    SortField fields[FIELDS];
    bool descending[FIELDS];
    size_t field_count, count, checked;
    long spread;
    Shape shape;
    Sample **samples;
} Trial;

static long below(Trial *trial, long limit)
{
    return rand_r(&trial->seed) % limit;
}

static void write_decimal(SortField field, long value, char *data)
{
    char digits[2 * FIELD_ROOM + 1];
    int length = (int)field.length;

    if (field.format == FORMAT_PD) {
        snprintf(digits, sizeof digits, "%0*ld%c", 2 * length - 1, labs(value), value < 0 ? 0x3D : 0x3C);
        for (int i = 0; i < length; i++)
            data[i] = (char)((digits[2 * i] & 15) << 4 | (digits[2 * i + 1] & 15));
        return;
    }
    snprintf(digits, sizeof digits, field.format == FORMAT_ZD ? "%0*ld" : "%*ld", length,
             field.format == FORMAT_ZD ? labs(value) : value);
    if (field.format == FORMAT_ZD && value)
        digits[length - 1] = (value < 0 ? "}JKLMNOPQR" : "{ABCDEFGHI")[labs(value) % 10];
    memcpy(data, digits, field.length);
}

static long write_field(Trial *trial, SortField field, char *data)
{
    long value = below(trial, trial->spread), rest = value;

    if (field.format == FORMAT_CH) {
        /* These are in EBCDIC's order. The digits lie far apart, so that keys differ at any depth. */
        memset(data, 'Q', field.length);
        for (size_t i = 7; i--; rest /= 8)
            data[i * (field.length / 7)] = " .$azAZ0"[rest % 8];
        return value;
    }
    rest = value -= field.format == FORMAT_BI || field.format == FORMAT_UFF ? 0 : trial->spread / 2;
    if (field.format != FORMAT_BI && field.format != FORMAT_FI)
        write_decimal(field, value, data);
    for (size_t i = field.length; (field.format == FORMAT_BI || field.format == FORMAT_FI) && i--; rest >>= 8)
        data[i] = (char)(rest & 255);
    return value;
}

static void choose_keys(Trial *trial, Keys *keys)
{
    static const FieldFormat formats[] = {FORMAT_CH, FORMAT_CH, FORMAT_BI,  FORMAT_FI, FORMAT_ZD,
                                          FORMAT_PD, FORMAT_FS, FORMAT_UFF, FORMAT_SFF};

    trial->field_count = 1 + below(trial, FIELDS);
    for (size_t i = 0; i < trial->field_count; i++) {
        FieldFormat format = formats[below(trial, COUNT_OF(formats))];
        size_t length = format == FORMAT_BI || format == FORMAT_FI ? 4 << below(trial, 2)
                        : format == FORMAT_PD                      ? 4 + below(trial, 13)
                                                                   : 8 + below(trial, FIELD_ROOM - 7);

        trial->fields[i] = (SortField){4 + (FIELDS - 1 - i) * FIELD_ROOM, length, .format = format};
        trial->descending[i] = below(trial, 2);
        keys_add(keys, trial->fields[i], trial->descending[i]);
    }
}

static uint32_t form_of_fields(const Trial *trial, SortForms *forms)
{
    uint32_t form = TEXT_FORM;

    for (const SortField *field = trial->fields; field < trial->fields + trial->field_count; field++) {
        uint32_t number =
            form_of_kind(forms, format_stored_kind(field->format, field->length), field->length);

        form = form_after_move(forms, (FormMove){form, field->start, number, 0, field->length}).form;
    }
    return form;
}

static Sample *make_sample(Trial *trial, size_t number)
{
    Sample *sample = allocate(sizeof *sample);

    sample->number = number;
    sample->length = trial->shape.length - (trial->shape.variable ? below(trial, 400) : 0);
    sample->data[0] = (char)(sample->length >> 8);
    sample->data[1] = (char)(sample->length & 255);
    for (size_t i = 0; i < trial->field_count; i++)
        sample->values[i] = write_field(trial, trial->fields[i], sample->data + trial->fields[i].start);
    memcpy(sample->data + 4 + FIELDS * FIELD_ROOM, &(uint32_t){number}, 4);
    return sample;
}

static int compare_samples(const void *left, const void *right, void *context)
{
    const Sample *first = *(Sample *const *)left, *second = *(Sample *const *)right;
    const Trial *trial = context;

    for (size_t i = 0; i < trial->field_count; i++) {
        if (first->values[i] != second->values[i])
            return (first->values[i] < second->values[i]) != trial->descending[i] ? -1 : 1;
    }
    return first->number < second->number ? -1 : 1;
}

static bool check_records(Sink *sink, Bytes records, Error *error)
{
    Trial *trial = (Trial *)sink;

    while (records.length) {
        const Sample *sample = trial->checked < trial->count ? trial->samples[trial->checked++] : NULL;

        if (!sample || records.length < sample->length ||
            memcmp(records.data, sample->data, sample->length) != 0)
            return fail(error, NULL, "record %zu differs", trial->checked);
        records = bytes_from(records, sample->length);
    }
    return true;
}

/* With the least memory, the largest trials need two passes of merging. */
static void run_trial(unsigned seed)
{
    static const long spreads[] = {1, 3, 200, 2000000};
    Trial trial = {{check_records}, .seed = seed};
    SortForms forms;
    Coding coding = {.forms = &forms};
    Keys keys = {.coding = &coding};
    Error error;

    sort_forms_start(&forms, &(Alphabet){code_page_default(), true});
    coding_start(&coding, code_page_default(), false);
    choose_keys(&trial, &keys);
    trial.spread = spreads[below(&trial, COUNT_OF(spreads))];
    trial.shape = (Shape){below(&trial, 2), RECORD_ROOM};
    trial.count = seed % 10 ? below(&trial, 1500) : 32000;
    trial.samples = allocate((trial.count + 1) * sizeof(Sample *));

    uint32_t form = form_of_fields(&trial, &forms);
    Sorter *sorter = sorter_create(&keys, trial.shape, seed % 20 ? 64 << 20 : 0, ".");
    for (size_t i = 0; i < trial.count; i++) {
        trial.samples[i] = make_sample(&trial, i);
        assert_true(
            sorter_add(sorter, (SortRecord){trial.samples[i]->data, trial.samples[i]->length, form}, &error));
    }
    qsort_r(trial.samples, trial.count, sizeof(Sample *), compare_samples, &trial);
    if (!sorter_finish(sorter, &trial.sink, NULL, &error))
        assert_string_equal(format_text("seed %u: %s", seed, error.text), "");
    assert_int_equal(trial.checked, trial.count);

    sorter_free(sorter);
    sort_forms_free(&forms);
    for (size_t i = 0; i < trial.count; i++)
        free(trial.samples[i]);
    free(trial.samples);
}

static void test_agrees_with_a_plain_sort(void **state)
{
    (void)state;
    for (unsigned seed = 1; seed <= TRIALS; seed++)
        run_trial(seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_agrees_with_a_plain_sort)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
