#include "languages/pli/pli.h"

#include "languages/pli/generate/generate.h"
#include "languages/pli/syntax/include.h"
#include "supervisor/lua/sandbox.h"

/* These shape IBM's listing or object code, and change nothing here. */
static const char accepted_options[] =
    "LIST NOLIST LISTX NOLISTX LISTO NOLISTO SYM NOSYM XREF NOXREF ERRS NOERRS "
    "OPT NOOPT STMT NOSTMT";

static bool is_process_card(const Card *card, Bytes *options)
{
    *options = card_columns(card, 2, CONTINUATION_COLUMN);
    return card->text[0] == '*' && bytes_are(bytes_next_word(options), "PROCESS");
}

/* The options end at a blank, and what follows is a comment. */
static void obey_process_card(PliCompiler *compiler, Step *step, const Card *card, Bytes rest)
{
    Bytes options = bytes_next_word(&rest);

    for (options = bytes_split(&options, ';'); options.length;) {
        Bytes word = bytes_split(&options, ',');
        const char *name = arena_copy(&compiler->arena, word.data, word.length);

        if (pli_word_among(name, "48C 60C"))
            step->options = name[0] == '4' ? step->options | OPTION_48C : step->options & ~OPTION_48C;
        else if (pli_word_among(name, "DECK NODECK"))
            step->options = name[0] == 'D' ? step->options | OPTION_DECK : step->options & ~OPTION_DECK;
        else if (!pli_word_among(name, accepted_options))
            pli_error_at(compiler, (PliPosition){card, card_column_of(card, word), (int)word.length},
                         "the PROCESS option %s is not supported", name);
    }
}

/* The generator keeps inside Lua's limits; this is for the few that it cannot foresee. */
static bool check_loads(PliCompiler *compiler, const PliStatement *procedure, const Module *module,
                        Error *error)
{
    Sandbox *sandbox = sandbox_open((SandboxLimits){0}, NULL, error);
    Error fault;

    if (sandbox && !sandbox_load(sandbox, module->code, module->name, &fault))
        pli_error_at(compiler, procedure->token->position,
                     "%s is too intricate to translate, near line %ld: %s", module->name,
                     module_place(module, fault.line).line, fault.text);
    sandbox_close(sandbox);
    return sandbox;
}

static bool translate_procedure(Translation *translation, PliCompiler *compiler, PliStatement *procedure,
                                Error *error)
{
    CheckedProgram program = pli_check(compiler, procedure);
    Module module = {.kind = MODULE_LUA, .language = "PL/I", .references = program.references};
    Buffer code = {0};
    bool worked = true;

    if (!compiler->errors) {
        module.name = program.procedure->entries->name;
        for (const Entity *entry = program.procedure->entries; entry; entry = entry->next_entry)
            list_add(&module.definitions, (Symbol){entry->name, entry->name});
        module.main = program.is_main ? module.name : NULL;

        pli_generate(compiler, &program, &code, &module);
        module.code = buffer_bytes(&code);
        worked = check_loads(compiler, procedure, &module, error) &&
                 (compiler->errors || translation_emit(translation, &module, error));
    }

    module_free(&module);
    buffer_free(&code);
    return worked;
}

/* One compilation of a batch: perhaps a PROCESS card, and the cards up to the next. */
static bool translate_cards(Translation *translation, const Card *cards, size_t count, Error *error)
{
    Step *step = translation->step;
    PliCompiler compiler = {.page = step->job->alphabet.page};
    PliTokenList tokens = {0};
    Bytes options;
    size_t skipped = is_process_card(cards, &options);
    bool worked = true;

    if (skipped)
        obey_process_card(&compiler, step, cards, options);

    if (count > skipped) {
        pli_scan(&compiler, cards + skipped, count - skipped, step->options & OPTION_48C, &tokens);
        for (PliStatement *procedure = pli_parse(&compiler, tokens.items); procedure && worked;
             procedure = procedure->next)
            worked = translate_procedure(translation, &compiler, procedure, error);
    } else if (cards + count == translation->source.items + translation->source.count) {
        pli_error_at(&compiler, (PliPosition){cards, 1, 1}, "no source follows this PROCESS card");
    }

    pli_report_faults(&compiler, translation);
    list_free(&tokens);
    arena_free(&compiler.arena);
    return worked;
}

/* These are the options of OS's PL/I (F). */
static void obey_parameter(Translation *translation)
{
    static const char harmless[] =
        "A ATR B BCD C CHAR60 C60 COMP DP DUMP E EB EBCDIC EXTDIC EXTREF ED FE FLAGE FLAGS FLAGW "
        "FS FW INCLUDE L LC LINECNT LIST M MACRO NA NE NED NEST NL NM NOL NS2 NST NT NNT NX OL OPLIST OPT O "
        "S2 SIZE SOURCE2 ST STMT X XREF";
    Step *step = translation->step;
    Bytes list = step_conventions(step)->options_in_parameter ? step->parameter : bytes_of("");

    for (ParmOption option; parm_option_next(&list, &option);) {
        bool usual_margins =
            bytes_among(option.name, "SORMGIN SM") && bytes_among(option.value, "2,72 2,72,1");

        if (bytes_among(option.text, "CHAR48 C48"))
            step->options |= OPTION_48C;
        else if (!usual_margins && !translation_knows_option(option) && !bytes_among(option.name, harmless) &&
                 !bytes_among(option.text, "NOMACRO NOL"))
            translation_refuse_option(translation, option);
    }
}

static bool translate(Translation *translation, Error *error)
{
    const CardList *source = &translation->source;
    size_t start = 0;
    Bytes options;

    obey_parameter(translation);

    long errors = translation->errors;
    if (!pli_include_books(translation, error))
        return false;
    if (translation->errors > errors) /* every name that a missing book declares would be a fault too */
        return true;

    for (size_t end = 1; end <= source->count; end++) {
        if (end < source->count && !is_process_card(&source->items[end], &options))
            continue;
        if (!translate_cards(translation, source->items + start, end - start, error))
            return false;
        start = end;
    }
    return true;
}

/* A comment that runs past the margin loses its end, so no other card is let off. */
static bool is_comment(const Card *card)
{
    return is_process_card(card, &(Bytes){0});
}

bool pli_run(Step *step, Error *error)
{
    static const Translator translator = {"PL/I COMPILER", translate, RETURN_SEVERE, .reads_options = true,
                                          .is_comment = is_comment};
    unsigned options = step->options;
    bool worked = translator_run(step, &translator, error);

    step->options = options;
    return worked;
}
