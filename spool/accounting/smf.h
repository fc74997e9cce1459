/* Accounting records in IBM's layouts. Numbers are big-endian, and dates packed, whatever the text is in. */
#pragma once

#include "datasets/forms/form.h"
#include "spool/accounting/record.h"

enum { SMF_LONGEST_RECORD = 512 };

typedef struct {
    const char *system;
    const CodePage *page;
    bool ebcdic; /* else text is in the host page, as a data set holds it */
} SmfStyle;

/* It starts with room for the descriptor word, so that offsets are IBM's. */
typedef struct {
    const SmfStyle *style;
    size_t length;
    char bytes[SMF_LONGEST_RECORD];
    bool is_number[SMF_LONGEST_RECORD];
} SmfRecord;

/* A card starts a type 128 record. */
void smf_format(SmfRecord *smf, const SmfStyle *style, const AccountRecord *record);
void smf_add_card(SmfRecord *smf, Bytes ebcdic);
/* Without the descriptor word. */
Bytes smf_data(const SmfRecord *smf);
/* The form of that data, where its text is in the host page. */
const Form *smf_form(const SmfRecord *smf, FormSet *forms);
