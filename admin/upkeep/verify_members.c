#include "admin/upkeep/verify_members.h"

#include <limits.h>

#include "admin/upkeep/verify_members.sql.h"
#include "datasets/blocks.h"
#include "library/library.h"
#include "supervisor/phase.h"

enum {
    ROW_NAME,
    ROW_KIND,
    ROW_HOLDS_DATA,
    ROW_CODE_PAGE,
    ROW_FORMAT,
    ROW_RECORD_LENGTH,
    ROW_CONTENT,
    ROW_FORMS
};

static bool check_phase(Bytes content, Error *problem)
{
    Phase phase;
    if (!phase_unpack(content, &phase, problem))
        return false;

    phase_free(&phase);
    return true;
}

static bool check_fixed(Bytes content, size_t length, long *records, Error *problem)
{
    *records = length ? (long)(content.length / length) : 0;
    return (length ? content.length % length : content.length) == 0 ||
           fail_site(problem, "its %zu bytes are not whole records of %zu", content.length, length);
}

static bool check_descriptors(Bytes content, long *records, Error *problem)
{
    for (*records = 0; content.length; ++*records) {
        size_t length = content.length < DESCRIPTOR_LENGTH ? 0 : descriptor_length(content.data);

        if (length < DESCRIPTOR_LENGTH || length > content.length)
            return fail_site(problem, "record %ld has a wrong descriptor word", *records + 1);
        content = bytes_from(content, length);
    }
    return true;
}

/* `records` is left alone for a phase, and where the format is not known. */
static bool check_content(const Query *row, long *records, Error *problem)
{
    Bytes content = query_blob(row, ROW_CONTENT);
    RecordFormat format = {0};

    if (!code_page_find(query_text(row, ROW_CODE_PAGE), problem))
        return false;
    if (query_is_null(row, ROW_FORMAT))
        return query_number(row, ROW_KIND) == LIBRARY_CORE
                   ? check_phase(content, problem)
                   : check_fixed(content, CARD_COLUMNS, records, problem);

    record_format_parse(bytes_of(query_text(row, ROW_FORMAT)), &format);
    switch (format.kind) {
    case RECORDS_FIXED:
        return check_fixed(content, query_number(row, ROW_RECORD_LENGTH), records, problem);
    case RECORDS_VARIABLE:
        return check_descriptors(content, records, problem);
    case RECORDS_UNDEFINED:
        return query_number(row, ROW_HOLDS_DATA) ? check_descriptors(content, records, problem)
                                                 : check_phase(content, problem);
    default:
        return true;
    }
}

static bool check_forms(Bytes packed, long records, Error *problem)
{
    FormSet forms = {0};
    FormRuns runs = {0};
    bool readable = form_runs_unpack(&runs, &forms, packed, problem);
    long described = runs.count ? runs.items[runs.count - 1].end : 0;

    list_free(&runs);
    forms_free(&forms);
    return readable &&
           (described <= records ||
            fail_site(problem, "its forms describe %ld records, and it has %ld", described, records));
}

static bool check_member(const Query *row, Error *problem)
{
    long records = LONG_MAX;
    return check_content(row, &records, problem) && check_forms(query_blob(row, ROW_FORMS), records, problem);
}

bool verify_members(Site *site, Audit *audit, Error *error)
{
    Query query = database_query(site->database, SQL_LIST_ALL_MEMBERS);

    for (Error problem; query_row(&query); audit->members++) {
        if (!check_member(&query, &problem))
            audit_damage(audit, "member", query_text(&query, ROW_NAME), problem.text);
    }
    return query_finish(&query, error);
}
