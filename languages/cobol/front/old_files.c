/* DOS's indexed sequential and direct files. cobc is told that each is an indexed file, so that it allows
 * INVALID KEY. The items that hold their keys reach the run time through a call before each OPEN. */
#include <string.h>

#include "base/messages/cobol.h"
#include "languages/cobol/front/statements.h"

enum { MOST_OVERFLOW_TRACKS = 28 };

bool at_old_file_clause(const Rewriter *rewriter, const SelectedFile *file)
{
    const CobolDialect *dialect = &rewriter->front->dialect;

    return at(rewriter, "ACTUAL NOMINAL SYMBOLIC") ||
           (at(rewriter, "ORGANIZATION") && dialect->dos &&
            (dialect->level == LEVEL_D || file->description.organization));
}

static void read_organization(Rewriter *rewriter, FileDescription *description)
{
    skip_word(rewriter, "IS");
    if (!at(rewriter, "INDEXED DIRECT"))
        reject(rewriter, "INDEXED or DIRECT");
    else if (token_is(take(rewriter), "INDEXED"))
        description->organization = OLD_INDEXED;
    else if (!description->organization)
        description->organization = OLD_ACTUAL_REWRITTEN;
}

void read_old_file_clause(Rewriter *rewriter, SelectedFile *file)
{
    const CobolDialect *dialect = &rewriter->front->dialect;

    if (skip_word(rewriter, "ORGANIZATION")) {
        read_organization(rewriter, &file->description);
    } else if (!dialect->dos || dialect->level == LEVEL_85) {
        refuse(rewriter, arena_format(rewriter->front->arena, "%s KEY", peek(rewriter, 0).text));
    } else {
        bool actual = token_is(take(rewriter), "ACTUAL");

        skip_words(rewriter, "KEY IS");
        if (actual != (dialect->level == LEVEL_D) && !file->has_record_key)
            file->key_position = rewriter->next;
        *(actual ? &file->actual_key : &file->nominal_key) = take_operand(rewriter);
    }
}

void check_old_file(Rewriter *rewriter, const SelectedFile *file, Token name)
{
    int organization = file->description.organization;
    const char *fault = NULL;

    if (organization && rewriter->front->dialect.dos && !strchr("IAUDW", organization))
        fault = "has an organization other than S, I, A, U, D or W";
    else if (!organization && (file->actual_key || file->nominal_key))
        fault = "has a key, and is neither indexed sequential nor direct";
    else if (organization == OLD_INDEXED && file->actual_key)
        fault = "is indexed, so it has no ACTUAL KEY";
    else if (organization == OLD_INDEXED && !file->has_record_key && rewriter->front->dialect.dos)
        fault = "is indexed, so it needs a RECORD KEY";
    else if (organization && organization != OLD_INDEXED && file->has_record_key)
        fault = "is direct, so it has no RECORD KEY";

    if (fault)
        report_error(rewriter->front, name, MSG_COBOL_ERROR, "file %s %s", name.text, fault);
}

/* APPLY CYL-OVERFLOW OF n TRACKS, EXTENDED-SEARCH, or RESTRICTED SEARCH OF n TRACKS; then ON and the files.
 */
void read_old_file_apply(Rewriter *rewriter)
{
    Token what = take(rewriter);
    long tracks = 0;

    skip_words(rewriter, "SEARCH OF");
    if (!token_is(what, "EXTENDED-SEARCH") &&
        (!token_to_number(take(rewriter), &tracks) || tracks > MOST_OVERFLOW_TRACKS)) {
        reject(rewriter, "a number of tracks that a cylinder has");
        return;
    }

    skip_words(rewriter, "TRACK TRACKS ON");
    for (SelectedFile *file; (file = find_file(rewriter, peek(rewriter, 0).text)); take(rewriter)) {
        if (token_is(what, "CYL-OVERFLOW"))
            file->description.overflow_tracks = (int)tracks;
        else
            file->description.search = tracks == 1 ? SEARCH_TRACK : SEARCH_CYLINDER;
    }
}

const char *describe_old_file(Rewriter *rewriter, size_t index)
{
    const SelectedFile *file = &rewriter->files.items[index];

    if (!file->description.organization || !rewriter->front->dialect.dos)
        return "";
    if (file->description.organization == OLD_INDEXED)
        return "\nORGANIZATION INDEXED";

    const DataArea *area = data_find_file(rewriter->data, &rewriter->input, file->name_position);
    return area ? arena_format(rewriter->front->arena,
                               "\nORGANIZATION INDEXED RECORD KEY %s" COBOL_NAME_SUFFIX,
                               area->records->name.text)
                : "";
}

void pass_old_keys(Rewriter *rewriter, Token name)
{
    const SelectedFile *file = find_file(rewriter, name.text);

    if (file && (file->nominal_key || file->actual_key))
        emit_before_statement(rewriter, run_time_call(rewriter, "file_keys",
                                                      "BY CONTENT \"%s\" & X\"00\" BY REFERENCE %s %s",
                                                      text_for_cobc(rewriter, name),
                                                      file->nominal_key ? file->nominal_key : "OMITTED",
                                                      file->actual_key ? file->actual_key : "OMITTED"));
}

/* START file KEY EQUAL TO item seeks the first key that starts with the item, which may be anywhere. */
void rewrite_start(Rewriter *rewriter)
{
    const SelectedFile *file = find_file(rewriter, peek(rewriter, 1).text);

    copy_token(rewriter);
    if (!file || file->description.organization != OLD_INDEXED)
        return;

    copy_token(rewriter);
    if (!skip_word(rewriter, "KEY"))
        return;

    skip_word(rewriter, "IS");
    if (!skip_word(rewriter, "EQUAL =")) {
        reject(rewriter, "EQUAL TO");
        return;
    }
    skip_word(rewriter, "TO");
    emit_before_statement(rewriter, run_time_call(rewriter, "start_key", "%s", take_operand(rewriter)));
}

/* It only moved the arm ahead of time. */
void rewrite_seek(Rewriter *rewriter)
{
    take(rewriter);
    if (!find_file(rewriter, peek(rewriter, 0).text)) {
        reject(rewriter, "a file's name");
        return;
    }
    take(rewriter);
    skip_word(rewriter, "RECORD");
    emit(rewriter, "CONTINUE");
}
