/* What a program says of its files: SELECT, I-O-CONTROL and FD. cobc ignores or refuses most of IBM's
 * clauses, so they are taken out here, and reach the run time in the literal of the ASSIGN clause. */
#include <string.h>

#include "base/messages/cobol.h"
#include "languages/cobol/front/rewriter.h"

enum { HIGHEST_UNIT = 254 };

static const char *const select_clauses =
    "ASSIGN RESERVE ACCESS ORGANIZATION RECORD ALTERNATE RELATIVE FILE STATUS FILE-LIMIT FILE-LIMITS "
    "PROCESSING "
    "TRACK-AREA TRACK-LIMIT ACTUAL NOMINAL SYMBOLIC PASSWORD PADDING SEQUENTIAL INDEXED LINE SELECT";

static const char *const description_clauses =
    "RECORDING BLOCK RECORD LABEL DATA VALUE LINAGE CODE-SET REPORT REPORTS EXTERNAL GLOBAL";

static void skip_clause(Rewriter *rewriter, const char *clauses)
{
    while (!at_period(rewriter) && !at(rewriter, clauses))
        take(rewriter);
}

static bool is_logical_unit(Bytes name)
{
    long number;

    return name.length == strlen("SYS000") && bytes_start_with(name, "SYS") &&
           bytes_to_number(bytes_from(name, strlen("SYS")), 10, HIGHEST_UNIT, &number);
}

/* DOS has SYSnnn-class-device-organization[-name], and OS [class-][device-][organization-]name. Returns the
 * last part, or nothing if that is the organization. */
static Bytes read_name_parts(const CobolDialect *dialect, SelectedFile *file, Bytes rest)
{
    Bytes part = rest;
    bool organized = false;

    while (rest.length) {
        part = bytes_split(&rest, '-');

        bool is_organization = !organized && (part.length == 1 || bytes_are(part, "AS")) &&
                               (rest.length || file->description.unit[0] != '-');
        organized |= is_organization;
        file->unit_record |= bytes_are(part, "UR");
        file->description.entry_sequenced |= is_organization && bytes_are(part, "AS");
        if (is_organization && dialect->level < LEVEL_85 && part.length == 1 && part.data[0] != 'S')
            file->description.organization = (unsigned char)part.data[0];
        if (is_organization)
            part.length = 0;
    }
    return part;
}

static void read_system_name(Rewriter *rewriter, SelectedFile *file, Token token)
{
    Front *front = rewriter->front;
    FileDescription *description = &file->description;
    Bytes whole = bytes_of(token_as_name(front, token)), rest = whole;
    Bytes unit = bytes_split(&rest, '-');

    if (front->dialect.dos && is_logical_unit(unit))
        bytes_to_text(unit, description->unit, sizeof description->unit);
    else if (front->dialect.dos && front->dialect.level < LEVEL_85)
        report_error(front, token, MSG_COBOL_ERROR,
                     "the system name must start with a unit from SYS000 to SYS254");

    Bytes name = read_name_parts(&front->dialect, file, whole);
    if (!bytes_to_text(name.length ? name : unit, description->name, sizeof description->name) ||
        !description->name[0] || strpbrk(description->name, " \"'"))
        report_error(front, token, MSG_COBOL_ERROR, "a file's external name has 1 to 8 letters and digits");
}

static void rewrite_assign(Rewriter *rewriter, SelectedFile *file)
{
    long units;

    skip_word(rewriter, "TO");
    if (token_to_number(peek(rewriter, 0), &units))
        take(rewriter);
    if (at_period(rewriter) || at(rewriter, "USING DYNAMIC")) {
        reject(rewriter, "a system name");
        return;
    }

    read_system_name(rewriter, file, take(rewriter));
    file->unit_record |= at(rewriter, "UNIT-RECORD");
    file->assignment = rewriter->output.count;
    emit(rewriter, "ASSIGN");
    skip_clause(rewriter, select_clauses);
}

static void copy_key_clause(Rewriter *rewriter, SelectedFile *file)
{
    bool alternate = at(rewriter, "ALTERNATE");

    while (at(rewriter, "ALTERNATE RECORD KEY IS"))
        copy_token(rewriter);

    file->has_record_key = true;
    if (!alternate)
        file->key_position = rewriter->next;
}

static void rewrite_select_clause(Rewriter *rewriter, SelectedFile *file)
{
    if (skip_word(rewriter, "ASSIGN")) {
        rewrite_assign(rewriter, file);
    } else if (skip_word(rewriter, "RESERVE")) {
        take(rewriter);
        skip_words(rewriter, "ALTERNATE AREA AREAS");
    } else if (skip_word(rewriter, "PROCESSING")) {
        skip_words(rewriter, "MODE IS SEQUENTIAL");
    } else if (skip_word(rewriter, "FILE-LIMIT FILE-LIMITS TRACK-AREA TRACK-LIMIT PASSWORD")) {
        skip_clause(rewriter, select_clauses);
    } else if (at(rewriter, "ALTERNATE RECORD") && !token_is(peek(rewriter, 1), "DELIMITER")) {
        copy_key_clause(rewriter, file);
    } else if (at_old_file_clause(rewriter, file)) {
        read_old_file_clause(rewriter, file);
    } else {
        copy_token(rewriter);
    }
}

void rewrite_select(Rewriter *rewriter)
{
    copy_token(rewriter);
    if (at(rewriter, "OPTIONAL"))
        copy_token(rewriter);

    Token name = peek(rewriter, 0);
    SelectedFile file = {name.text, rewriter->next,
                         .description = {.unit = "-",
                                         .mode = MODE_UNSTATED,
                                         .overflow_tracks = OVERFLOW_UNSTATED,
                                         .is_cobol_d = rewriter->front->dialect.level == LEVEL_D}};

    copy_token(rewriter);
    while (!at_period(rewriter) && !at(rewriter, "SELECT") && !at_division_end(rewriter))
        rewrite_select_clause(rewriter, &file);
    skip_word(rewriter, ".");
    emit(rewriter, ".");

    check_old_file(rewriter, &file, name);
    if (file.assignment)
        list_add(&rewriter->files, file);
    else
        report_error(rewriter->front, name, MSG_COBOL_ERROR, "file %s has no ASSIGN clause", name.text);
}

/* APPLY condition TO FORM-OVERFLOW ON file. The APPLY clauses that are not read only tune buffers. */
static void read_apply(Rewriter *rewriter)
{
    if (at(rewriter, "CYL-OVERFLOW EXTENDED-SEARCH RESTRICTED")) {
        read_old_file_apply(rewriter);
        return;
    }
    if (!token_is(peek(rewriter, 2), "FORM-OVERFLOW"))
        return;

    const char *condition = take_operand(rewriter);
    skip_words(rewriter, "TO FORM-OVERFLOW ON");

    SelectedFile *file = find_file(rewriter, peek(rewriter, 0).text);
    if (file)
        file->overflow_condition = condition;
    else
        reject(rewriter, "a file's name");
}

void rewrite_input_output_control(Rewriter *rewriter)
{
    static const char *const clauses = "APPLY RERUN SAME MULTIPLE";
    bool kept = false;

    take(rewriter);
    while (!at_division_end(rewriter)) {
        if (at(rewriter, "MULTIPLE")) {
            refuse(rewriter, "MULTIPLE FILE TAPE");
        } else if (at(rewriter, "APPLY RERUN")) {
            if (token_is(take(rewriter), "APPLY"))
                read_apply(rewriter);
            skip_clause(rewriter, clauses);
        } else if (!skip_word(rewriter, ".")) {
            if (!kept)
                emit(rewriter, "I-O-CONTROL.");
            kept = true;
            copy_token(rewriter);
        }
    }
    if (kept)
        emit(rewriter, ".");
}

static void read_recording_mode(Rewriter *rewriter, FileDescription *description)
{
    skip_words(rewriter, "MODE IS");

    const char *mode = peek(rewriter, 0).text;
    if (strlen(mode) == 1 && strchr("FVUS", mode[0]))
        description->mode = take(rewriter).text[0];
    else
        reject(rewriter, "a recording mode: F, V, U or S");
}

static void read_block_size(Rewriter *rewriter, FileDescription *description)
{
    long size = 0;

    skip_word(rewriter, "CONTAINS");
    do {
        if (!token_to_number(peek(rewriter, 0), &size)) {
            reject(rewriter, "the size of a block");
            return;
        }
        take(rewriter);
    } while (skip_word(rewriter, "TO"));

    /* IBM takes RECORD for RECORDS, unless it starts the next clause. */
    bool singular =
        at(rewriter, "RECORD") && token_is_among(peek(rewriter, 1), ". LABEL DATA RECORDING RECORD");
    if (skip_word(rewriter, singular ? "RECORD" : "RECORDS")) {
        description->block_records = (int)size;
    } else {
        skip_word(rewriter, "CHARACTERS");
        description->block_bytes = (int)size;
    }
}

static void read_labels(Rewriter *rewriter, FileDescription *description)
{
    skip_words(rewriter, "RECORD RECORDS IS ARE");
    if (at(rewriter, "STANDARD OMITTED"))
        description->labels = token_is(take(rewriter), "STANDARD") ? JOBDECK_LABELLED : JOBDECK_UNLABELLED;
    else
        refuse(rewriter, "a label record of the program's own");
}

static void rewrite_description_clause(Rewriter *rewriter, SelectedFile *file)
{
    /* The old compilers go by the record descriptions, and a length of 0 leaves it to them too. */
    bool idle_length = token_is(peek(rewriter, 1), "0") || token_is(peek(rewriter, 2), "0") ||
                       (rewriter->front->dialect.level < LEVEL_85 &&
                        !token_is(peek(rewriter, 1), "VARYING") && !token_is(peek(rewriter, 2), "VARYING"));

    if (skip_word(rewriter, "RECORDING")) {
        read_recording_mode(rewriter, &file->description);
    } else if (skip_word(rewriter, "BLOCK")) {
        read_block_size(rewriter, &file->description);
    } else if (skip_word(rewriter, "LABEL")) {
        read_labels(rewriter, &file->description);
    } else if (skip_word(rewriter, "DATA VALUE") || (idle_length && skip_word(rewriter, "RECORD"))) {
        skip_word(rewriter, "RECORD RECORDS");
        skip_clause(rewriter, description_clauses);
    } else if (at(rewriter, "REPORT REPORTS")) {
        refuse(rewriter, "the Report Writer");
    } else if (at(rewriter, "CODE-SET")) {
        refuse(rewriter, "CODE-SET");
    } else {
        file->has_linage |= at(rewriter, "LINAGE");
        copy_token(rewriter);
    }
}

void rewrite_file_description(Rewriter *rewriter)
{
    copy_token(rewriter);

    SelectedFile *file = find_file(rewriter, peek(rewriter, 0).text);
    if (!file) {
        reject(rewriter, "the name of a file that has a SELECT clause");
        return;
    }

    copy_token(rewriter);
    while (!at_period(rewriter))
        rewrite_description_clause(rewriter, file);
    copy_token(rewriter);
}

void describe_files(Rewriter *rewriter)
{
    const CobolDialect *dialect = &rewriter->front->dialect;

    for (size_t i = 0; i < rewriter->files.count; i++) {
        const SelectedFile *file = &rewriter->files.items[i];
        FileDescription description = file->description;

        if (file->prints || file->has_linage)
            description.control = dialect->options & COBOL_ADD_CONTROL ? CONTROL_ADDED : CONTROL_IN_RECORD;
        if (description.mode == MODE_UNSTATED && (file->unit_record || dialect->level == LEVEL_D))
            description.mode = file->unit_record ? 'F' : 'V';
        if (!dialect->dos)
            description.labels = JOBDECK_LABELS_IF_GIVEN;

        char text[DESCRIPTION_SIZE];
        description_to_text(&description, text);
        rewriter->output.items[file->assignment].text =
            arena_format(rewriter->front->arena, "ASSIGN TO \"%s\"%s", text, describe_old_file(rewriter, i));
    }
}
