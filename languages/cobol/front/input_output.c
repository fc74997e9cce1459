/* Statements that name a device, move paper or place a tape. */
#include "languages/cobol/front/statements.h"

static const struct {
    const char *name;
    char control;
} channels[] = {
    {"C01", '1'}, {"C02", '2'}, {"C03", '3'}, {"C04", '4'}, {"C05", '5'},
    {"C06", '6'}, {"C07", '7'}, {"C08", '8'}, {"C09", '9'}, {"C10", 'A'},
    {"C11", 'B'}, {"C12", 'C'}, {"CSP", '+'}, {"S01", 'V'}, {"S02", 'W'},
};

void rewrite_accept(Rewriter *rewriter)
{
    take(rewriter);

    const char *item = take_operand(rewriter);
    Token device = at(rewriter, "FROM") ? resolve_mnemonic(rewriter, peek(rewriter, 1)) : (Token){.text = ""};

    if (token_is_among(device, "CONSOLE SYSIN SYSIPT"))
        rewriter->next += 2;
    if (token_is(device, "CONSOLE"))
        emit(rewriter, "%s", run_time_call(rewriter, "accept_reply", "%s", item));
    else
        emit(rewriter, "ACCEPT %s", item);
}

/* cobc makes no difference between the console and the printer, so SYSERR stands for the console. */
void rewrite_upon(Rewriter *rewriter)
{
    copy_token(rewriter);

    Token device = resolve_mnemonic(rewriter, peek(rewriter, 0));
    if (!token_is_among(device, "CONSOLE SYSOUT SYSLST SYSLIST SYSPCH SYSPUNCH")) {
        reject(rewriter, "SYSLST, SYSOUT, SYSPCH, SYSPUNCH or CONSOLE, or a mnemonic name for one");
        return;
    }
    take(rewriter);
    emit(rewriter, "%s", token_is(device, "CONSOLE") ? "SYSERR" : device.text);
}

void rewrite_stop(Rewriter *rewriter)
{
    take(rewriter);
    if (at(rewriter, "RUN"))
        emit(rewriter, "STOP");
    else
        emit(rewriter, "%s", run_time_call(rewriter, "pause", "BY CONTENT %s", take_quoted(rewriter)));
}

void rewrite_use(Rewriter *rewriter)
{
    for (size_t i = 1; i < 6 && !token_is(peek(rewriter, i), "."); i++) {
        if (token_is_among(peek(rewriter, i), "LABEL LABELS DEBUGGING REPORTING")) {
            refuse(rewriter,
                   arena_format(rewriter->front->arena, "a USE procedure for %s", peek(rewriter, i).text));
            return;
        }
    }
    copy_token(rewriter);
}

void rewrite_open(Rewriter *rewriter)
{
    const char *file = "";

    copy_token(rewriter);
    while (!at_statement_end(rewriter)) {
        if (at(rewriter, "REVERSED")) {
            refuse(rewriter, "OPEN REVERSED");
        } else if (at(rewriter, "WITH NO")) {
            skip_words(rewriter, "WITH NO REWIND");
            emit_before_statement(rewriter,
                                  run_time_call(rewriter, "no_rewind", "BY CONTENT \"%s\" & X\"00\"", file));
        } else {
            file = text_for_cobc(rewriter, peek(rewriter, 0));
            pass_old_keys(rewriter, peek(rewriter, 0));
            copy_token(rewriter);
        }
    }
}

/* The supervisor must know at OPEN where a tape is to be left. */
void rewrite_close(Rewriter *rewriter)
{
    SelectedFile *file = NULL;

    for (copy_token(rewriter); !at_statement_end(rewriter); copy_token(rewriter)) {
        SelectedFile *named = find_file(rewriter, peek(rewriter, 0).text);

        file = named ? named : file;
        if (file && at(rewriter, "REWIND"))
            file->description.stays = true;
    }
}

/* `control` is an operand that holds an ASA control character. */
static void advance_by_control(Rewriter *rewriter, const char *control)
{
    emit_before_statement(rewriter, run_time_call(rewriter, "next_control", "BY CONTENT %s", control));
    emit(rewriter, "1");
}

/* POSITIONING takes 0 for a new page, and an item's content for a control character. */
static void rewrite_positioning(Rewriter *rewriter)
{
    const char *count = peek(rewriter, 0).text;
    long lines;

    if (!token_to_number(peek(rewriter, 0), &lines)) {
        advance_by_control(rewriter, take_operand(rewriter));
    } else if (lines > 3) {
        reject(rewriter, "0, 1, 2 or 3 lines");
    } else {
        take(rewriter);
        emit(rewriter, "%s", lines ? count : "PAGE");
    }
}

static void rewrite_advancing(Rewriter *rewriter)
{
    copy_token(rewriter);
    bool positioning = skip_word(rewriter, "POSITIONING") || rewriter->front->dialect.level == LEVEL_D;
    skip_word(rewriter, "ADVANCING");

    Token motion = resolve_mnemonic(rewriter, peek(rewriter, 0));
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        if (token_is(motion, channels[i].name)) {
            take(rewriter);
            advance_by_control(rewriter, arena_format(rewriter->front->arena, "\"%c\"", channels[i].control));
            return;
        }
    }

    if (positioning && !at(rewriter, "PAGE"))
        rewrite_positioning(rewriter);
    else
        emit(rewriter, "%s", take_operand(rewriter));
    skip_word(rewriter, "LINE LINES");
}

static SelectedFile *file_of_record(const Rewriter *rewriter)
{
    size_t position = rewriter->next;
    const DataItem *record = data_find(rewriter->data, &rewriter->input, &position);

    return record && record->area->file ? find_file(rewriter, record->area->file) : NULL;
}

void rewrite_write(Rewriter *rewriter)
{
    copy_token(rewriter);

    SelectedFile *file = file_of_record(rewriter);
    while (!at_statement_end(rewriter) && !at(rewriter, "AFTER BEFORE AT EOP END-OF-PAGE INVALID"))
        copy_token(rewriter);
    if (!file)
        return;

    if (at(rewriter, "AFTER BEFORE")) {
        file->prints = true;
        rewrite_advancing(rewriter);
    }
    if (file->overflow_flag)
        emit(rewriter, "AT EOP MOVE 1 TO %1$s NOT AT EOP MOVE 0 TO %1$s END-WRITE", file->overflow_flag);
}
