/* The constants are offsets, under the names that IBM's manual of SMF gives them. What we do not know is
 * zero. */
#include "spool/accounting/smf.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/decimal.h"
#include "datasets/record_file.h"
#include "spool/records.h"

enum { SMFFLG = 4, SMFRTY = 5, SMFTME = 6, SMFSID = 14, HEADER_LENGTH = 18 };

enum { SMFJBN = 18, SMFRST = 26, SMFUIF = 34 };

enum { SMF4STN = 42, SMF4SIT = 43, SMF4SCC = 55, SMF4PRTY = 57, SMF4PGMN = 58, SMF4STMN = 66, SMF4STI = 87 };

enum { SMF4RLCT = 104, SMF4LENN = 106, SMF4LNTH = 108, SMF4SETM = 109, SMF4PGIN = 113, STEP_LENGTH = 183 };

enum { SMF5NST = 42, SMF5JIT = 43, SMF5NCI = 51, SMF5JCC = 55, SMF5JPTY = 57, SMF5RSTT = 58, SMF5JBTI = 66 };

enum { SMF5JICL = 75, SMF5TLEN = 96, SMF5PRGN = 97, SMF5JCPU = 117, SMF5ACTF = 120, SMF5JSAF = 121 };

enum { SMF6OWC = 42, SMF6WST = 43, SMF6NLR = 51, SMF6NDS = 56, SMF6FMN = 57, SMF6SBS = 62, SMF6LN1 = 64 };

enum { SMF6JNM = 68, SMF6OUT = 72, SMF6FCB = 80, OUTPUT_LENGTH = 94 };

enum {
    SMF26SBS = 46,
    SMF26LN1 = 50,
    SMF26IN2 = 54,
    SMF26JNM = 56,
    SMF26JID = 60,
    SMF26NAM = 68,
    SMF26CLS = 89
};

enum { SMF26XPI = 90, SMF26XPS = 91, SMF26LN2 = 144, SMF26RPT = 148, SMF26XST = 172, SMF26XPT = 180 };

enum { SMF26LN3 = 204, SMF26ICD = 208, SMF26XLN = 212, SMF26XPU = 216, SMF26RID = 220, PURGE_LENGTH = 236 };

enum { SYSTEM_VS2 = 0x02, SUBSYSTEM_JES2 = 2, BATCH_JOB = 0x80, FLUSHED = 0x01, ABENDED = 0x02 };

enum {
    USER_ABEND = 0x8000,
    CANCEL_ABEND = 0x222,
    NAME_WIDTH = 8,
    PROGRAMMER_WIDTH = 20,
    HIGHEST_JOB_NUMBER = 9999
};

/* A number that does not fit is the highest that does. */
static void put_number(SmfRecord *smf, size_t offset, int width, int64_t number)
{
    int64_t highest = ((int64_t)1 << (8 * width)) - 1;

    number = number < 0 ? 0 : number > highest ? highest : number;
    bytes_put_big_endian(number, smf->bytes + offset, width);
    memset(smf->is_number + offset, true, width);
}

static void put_utf8(SmfRecord *smf, size_t offset, size_t width, Bytes utf8)
{
    char *field = smf->bytes + offset;

    account_fill_field(smf->style->page, utf8, field, width);
    if (smf->style->ebcdic)
        code_page_to_ebcdic(smf->style->page, (Bytes){field, width}, field);
}

static void put_text(SmfRecord *smf, size_t offset, size_t width, const char *utf8)
{
    put_utf8(smf, offset, width, bytes_of(utf8));
}

/* Hundredths of a second since midnight, and then the date as packed 0cyydddF. */
static void put_moment(SmfRecord *smf, size_t offset, const char *time)
{
    Clock clock = {0};
    Error unknown; /* SMF has zeros for a time that is not known */
    Moment moment = time[0] && clock_parse(time, &clock, &unknown) ? clock_now(&clock) : (Moment){0};
    int digits = moment.year < 1900 ? 0 : (moment.year - 1900) * 1000 + moment.day_of_year;
    char packed[4];

    packed_write(digits, DECIMAL_UNSIGNED, packed, sizeof packed);
    put_number(smf, offset, 4, ((moment.hour * 60L + moment.minute) * 60 + moment.second) * 100);
    put_number(smf, offset + 4, sizeof packed, (int64_t)bytes_big_endian((Bytes){packed, sizeof packed}));
}

static void put_result(SmfRecord *smf, size_t code_offset, size_t flags_offset, const char *result)
{
    Bytes text = bytes_of(result);
    const char *last_word = strrchr(result, ' ') ? strrchr(result, ' ') + 1 : result;
    bool normal = bytes_start_with(text, "CC ");
    long code = 0;

    if (normal)
        code = strtol(last_word, NULL, 10);
    else if (bytes_start_with(text, "ABEND S"))
        code = strtol(last_word + 1, NULL, 16);
    else if (bytes_start_with(text, "ABEND U"))
        code = USER_ABEND | strtol(last_word + 1, NULL, 10);
    else if (bytes_are(text, "CANCELED"))
        code = CANCEL_ABEND;

    put_number(smf, code_offset, 2, code);
    put_number(smf, flags_offset, 1, normal ? 0 : bytes_are(text, "NOT RUN") ? FLUSHED : ABENDED);
}

static void put_job_number(SmfRecord *smf, size_t offset, int64_t job)
{
    char digits[JOB_ID_SIZE];

    snprintf(digits, sizeof digits, "%04ld", job > HIGHEST_JOB_NUMBER ? 0 : (long)job);
    put_text(smf, offset, 4, digits);
}

static int64_t hundredths(int64_t milliseconds)
{
    return (milliseconds + 5) / 10;
}

/* With no entries for devices, the processor time is at a fixed place. */
static void format_step(SmfRecord *smf, const AccountRecord *record)
{
    put_number(smf, SMF4STN, 1, record->position);
    put_moment(smf, SMF4SIT, record->started);
    put_result(smf, SMF4SCC, SMF4STI, record->result);
    put_number(smf, SMF4PRTY, 1, record->priority);
    put_text(smf, SMF4PGMN, NAME_WIDTH, record->item);
    put_text(smf, SMF4STMN, NAME_WIDTH, record->step);
    put_number(smf, SMF4RLCT, 2, SMF4PGIN - DESCRIPTOR_LENGTH);
    put_number(smf, SMF4LENN, 2, SMF4LNTH - SMF4LENN);
    put_number(smf, SMF4LNTH, 1, SMF4PGIN - SMF4SETM);
    put_number(smf, SMF4SETM, 3, hundredths(record->processor_milliseconds));
    smf->length = STEP_LENGTH;
}

static Bytes without_brackets(Bytes text, char opening, char closing)
{
    bool enclosed = text.length >= 2 && text.data[0] == opening && text.data[text.length - 1] == closing;

    return enclosed ? bytes_slice(text, 1, text.length - 2) : text;
}

/* Each field has its length before it. The section's own length must fit a byte. */
static void put_account_fields(SmfRecord *smf, const char *accounting)
{
    int count = 0;

    smf->length = SMF5JSAF;
    for (Bytes rest = without_brackets(bytes_of(accounting), '(', ')'); rest.length; count++) {
        Bytes field = without_brackets(bytes_split_list(&rest, ','), '\'', '\'');
        size_t width = utf8_columns(field);
        if (smf->length + 1 + width > SMF5PRGN + UINT8_MAX)
            break;

        put_number(smf, smf->length, 1, (int64_t)width);
        put_utf8(smf, smf->length + 1, width, field);
        smf->length += 1 + width;
    }
    put_number(smf, SMF5ACTF, 1, count);
    put_number(smf, SMF5TLEN, 1, (int64_t)smf->length - SMF5PRGN);
}

static void format_job(SmfRecord *smf, const AccountRecord *record)
{
    put_number(smf, SMF5NST, 1, record->position);
    put_moment(smf, SMF5JIT, record->started);
    put_number(smf, SMF5NCI, 4, record->cards_read);
    put_result(smf, SMF5JCC, SMF5JBTI, record->result);
    put_number(smf, SMF5JPTY, 1, record->priority);
    put_moment(smf, SMF5RSTT, record->submitted);
    put_text(smf, SMF5JICL, 1, record->class);
    put_text(smf, SMF5PRGN, PROGRAMMER_WIDTH, "");
    put_number(smf, SMF5JCPU, 3, hundredths(record->processor_milliseconds));
    put_account_fields(smf, record->item);
}

static void format_output(SmfRecord *smf, const AccountRecord *record)
{
    put_text(smf, SMF6OWC, 1, record->class);
    put_moment(smf, SMF6WST, record->time);
    put_number(smf, SMF6NLR, 4, record->lines + record->cards_punched);
    put_number(smf, SMF6NDS, 1, record->position);
    put_text(smf, SMF6FMN, 4, record->form[0] ? record->form : "STD");
    put_number(smf, SMF6SBS, 2, SUBSYSTEM_JES2);
    put_number(smf, SMF6LN1, 2, OUTPUT_LENGTH - SMF6LN1);
    put_job_number(smf, SMF6JNM, record->job);
    put_text(smf, SMF6OUT, NAME_WIDTH, record->cards_punched ? "PUNCH1" : "PRINTER1");
    put_text(smf, SMF6FCB, NAME_WIDTH, "");
    smf->length = OUTPUT_LENGTH;
}

static void format_purge(SmfRecord *smf, const AccountRecord *record)
{
    char id[JOB_ID_SIZE];

    job_id_format(record->job, id);
    put_number(smf, SMF26SBS, 2, SUBSYSTEM_JES2);
    put_number(smf, SMF26LN1, 2, SMF26LN2 - SMF26LN1);
    put_number(smf, SMF26IN2, 1, BATCH_JOB);
    put_job_number(smf, SMF26JNM, record->job);
    put_text(smf, SMF26JID, NAME_WIDTH, id);
    put_text(smf, SMF26NAM, SMF26CLS - SMF26NAM, "");
    put_text(smf, SMF26CLS, 1, record->class);
    put_number(smf, SMF26XPI, 1, record->priority);
    put_number(smf, SMF26XPS, 1, record->priority);

    put_number(smf, SMF26LN2, 2, SMF26LN3 - SMF26LN2);
    put_moment(smf, SMF26RPT, record->submitted);
    put_moment(smf, SMF26XST, record->started);
    put_moment(smf, SMF26XPT, record->ended);

    put_number(smf, SMF26LN3, 2, PURGE_LENGTH - SMF26LN3);
    put_number(smf, SMF26ICD, 4, record->cards_read);
    put_number(smf, SMF26XLN, 4, record->lines);
    put_number(smf, SMF26XPU, 4, record->cards_punched);
    for (size_t offset = SMF26RID; offset < PURGE_LENGTH; offset += SYSTEM_ID_LENGTH)
        put_text(smf, offset, SYSTEM_ID_LENGTH, smf->style->system);
    smf->length = PURGE_LENGTH;
}

void smf_format(SmfRecord *smf, const SmfStyle *style, const AccountRecord *record)
{
    bool forwarded = record->card.length;

    *smf = (SmfRecord){.style = style, .length = HEADER_LENGTH};
    put_number(smf, SMFFLG, 1, SYSTEM_VS2);
    put_number(smf, SMFRTY, 1, forwarded ? RECORD_CARDS : record->type);
    put_moment(smf, SMFTME, forwarded ? record->received : record->time);
    put_text(smf, SMFSID, SYSTEM_ID_LENGTH, style->system);
    if (forwarded) {
        smf_add_card(smf, record->card);
        return;
    }

    put_text(smf, SMFJBN, NAME_WIDTH, record->name);
    put_moment(smf, SMFRST, record->submitted);
    put_text(smf, SMFUIF, NAME_WIDTH, record->user);
    if (record->type == RECORD_STEP)
        format_step(smf, record);
    else if (record->type == RECORD_JOB)
        format_job(smf, record);
    else if (record->type == RECORD_OUTPUT)
        format_output(smf, record);
    else
        format_purge(smf, record);
}

void smf_add_card(SmfRecord *smf, Bytes ebcdic)
{
    Bytes card = bytes_slice(ebcdic, 0, sizeof smf->bytes - smf->length);

    if (smf->style->ebcdic)
        memcpy(smf->bytes + smf->length, card.data, card.length);
    else
        code_page_from_ebcdic(smf->style->page, card, smf->bytes + smf->length);
    smf->length += card.length;
}

Bytes smf_data(const SmfRecord *smf)
{
    return (Bytes){smf->bytes + DESCRIPTOR_LENGTH, smf->length - DESCRIPTOR_LENGTH};
}

const Form *smf_form(const SmfRecord *smf, FormSet *forms)
{
    RecordMap map = {0};

    for (uint32_t i = DESCRIPTOR_LENGTH; i < smf->length; i++) {
        if (smf->is_number[i] && map.count && smf->is_number[i - 1])
            map.items[map.count - 1].length++;
        else if (smf->is_number[i])
            list_add(&map, (MapField){.offset = i - DESCRIPTOR_LENGTH, .length = 1, .kind = FIELD_BYTES});
    }

    const Form *form = forms_of_map(forms, &map);
    list_free(&map);
    return form;
}
