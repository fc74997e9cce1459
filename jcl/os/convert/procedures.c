/* Procedures and INCLUDE groups: where they are found, and how they are expanded. */
#include <string.h>

#include "jcl/os/convert/converter.h"
#include "jcl/os/convert/keywords.h"
#include "supervisor/data_sets.h"

static void fail_conversion(OsConverter *converter, const Error *error)
{
    converter->failed = converter->ended = true;
    converter->failure = *error;
}

/* It goes before the libraries that are there already. */
static void add_procedure_library(OsConverter *converter, const char *name, Spot spot)
{
    LibraryChain *chain = &converter->libraries;
    CatalogEntry entry;
    Error error;
    ReadResult found = catalog_resolve(converter->site, name, &entry, &error);

    if (found == READ_FAULT) {
        fail_conversion(converter, &error);
    } else if (found == READ_END) {
        if (!is_product_library(name))
            complain(converter->problems, LACKING, spot, MSG_OS_NO_JCLLIB,
                     "the procedure library %s is not in the catalog", name);
    } else if (!data_set_is_partitioned(&entry.data_set) || chain->count == LONGEST_CHAIN ||
               (entry.data_set.format.kind &&
                record_format_capacity(entry.data_set.format) != CARD_COLUMNS)) {
        complain(converter->problems, LACKING, spot, MSG_OS_NO_JCLLIB,
                 chain->count == LONGEST_CHAIN ? "%s is one library too many"
                                               : "%s is not a library of cards",
                 name);
    } else {
        memmove(chain->libraries + 1, chain->libraries, chain->count++ * sizeof *chain->libraries);
        if (!data_set_library(converter->site, &entry.data_set, chain->libraries, &error))
            fail_conversion(converter, &error);
    }
}

/* One that is missing is passed over, since a job may be about to make it. */
static void add_site_libraries(OsConverter *converter, Bytes names)
{
    Bytes name = bytes_trim(bytes_split(&names, ','));
    const char *text = arena_copy(converter->arena, name.data, name.length);
    CatalogEntry entry;
    Error ignored; /* add_procedure_library meets a fault again, and reports it */

    if (names.length)
        add_site_libraries(converter, names);
    if (name.length && catalog_find(converter->site, text, &entry, &ignored) != READ_END)
        add_procedure_library(converter, text, (Spot){0});
}

void libraries_start(OsConverter *converter)
{
    converter->libraries = (LibraryChain){{library_system(LIBRARY_PROCEDURE)}, 1};
    add_site_libraries(converter,
                       bytes_of(settings_option(converter->site->settings, "procedure-libraries")));
}

static void add_in_order(OsConverter *converter, const Operand *order, size_t index)
{
    const Operand *name = operand_item(order, index);
    Error error;

    if (!name)
        return;
    add_in_order(converter, order, index + 1);
    if (data_set_name_check(bytes_of(name->value), &error))
        add_procedure_library(converter, name->value, name->spot);
    else
        reject_value(converter, name, error.code, "%s", error.text);
}

void convert_jcllib(OsConverter *converter, OsStatement *statement)
{
    Operand *operands;

    check_label(converter, statement, false);
    if (converter->has_jcllib || converter->job->steps || converter->call)
        complain(converter->problems, WRONG, statement->spot, MSG_OS_MISPLACED,
                 "a job has one JCLLIB, before its first EXEC");
    converter->has_jcllib = true;
    converter->members = (HashTable){0};

    if (read_operands(converter, statement, &operands) && keywords_check(converter, "JCLLIB", &operands) &&
        !operand_find(operands, "PROCLIB"))
        add_in_order(converter, keyword_required(converter, statement, operands, "ORDER"), 0);
}

/* NULL if the libraries have no such member. */
static const CardRange *load_member(OsConverter *converter, const char *name)
{
    CardRange *cards = hash_table_find(&converter->members, name);
    CardStore *store = &converter->job->borrowed;
    const LibraryChain *chain = &converter->libraries;
    Member member;
    Error error;

    for (size_t i = 0; !cards && i < chain->count; i++) {
        ReadResult found = member_peek(converter->site, &chain->libraries[i], name, &member, &error);
        if (found == READ_FAULT)
            fail_conversion(converter, &error);
        if (found != READ_OK)
            continue;

        const char *file = arena_format(converter->arena, "%s(%s)", chain->libraries[i].name, name);
        cards = arena_allocate(converter->arena, sizeof *cards);
        *cards = (CardRange){
            .store = store, .first = store->count, .end = store->count + member_card_count(&member)};
        for (size_t index = 0; index < member_card_count(&member); index++) {
            Card card = member_card(&member, index, file);
            card_store_add(store, &card);
        }
        alphabet_meet(&converter->job->shared.alphabet, member.page);
        hash_table_set(&converter->members, converter->arena, name, cards);
        hash_table_set(&converter->shipped, converter->arena, name, member.shipped ? cards : NULL);
        member_free(&member);
    }
    return cards;
}

static bool may_nest(OsConverter *converter, const Operand *name)
{
    long most = settings_limit(converter->site->settings, "nesting");
    if (converter->depth < most)
        return true;

    complain(converter->problems, WRONG, name->spot, MSG_OS_NESTING,
             "%s would nest procedures and includes deeper than %ld, the site's limit nesting", name->value,
             most);
    converter->ended = converter->incomplete = true;
    return false;
}

static OsScanner scanner_of(OsConverter *converter, CardRange cards, char mark)
{
    return (OsScanner){
        .rest = cards, .arena = converter->arena, .problems = converter->problems, .mark = mark};
}

void convert_include(OsConverter *converter, OsStatement *statement)
{
    Operand *operands;
    bool valid =
        read_operands(converter, statement, &operands) && keywords_check(converter, "INCLUDE", &operands);
    const Operand *name = valid ? keyword_required(converter, statement, operands, "MEMBER") : NULL;
    const CardRange *cards = name ? load_member(converter, operand_item_value(name, 0)) : NULL;

    check_label(converter, statement, false);
    if (name && !cards)
        complain(converter->problems, LACKING, name->spot, MSG_OS_NO_INCLUDE,
                 "the INCLUDE group %s is in no procedure library", name->value);
    converter->incomplete |= !cards;
    if (!cards || !may_nest(converter, name))
        return;

    OsScanner scanner = scanner_of(converter, *cards, 'X');
    converter->depth++;
    convert_statements(converter, &scanner);
    converter->depth--;
}

void define_procedure(OsConverter *converter, OsStatement *statement, OsScanner *scanner)
{
    CardRange *cards = arena_allocate(converter->arena, sizeof *cards);
    Card card;

    *cards = statement->cards;
    if (check_label(converter, statement, true) && !hash_table_find(&converter->procedures, statement->name))
        hash_table_set(&converter->procedures, converter->arena, statement->name, cards);

    while (scanner_peek(scanner, &card) && !card_parts_jobs(&card)) {
        OsStatement *inner = scanner_next(scanner);

        cards->end = scanner->rest.first;
        if (!admit_statement(converter, inner) || text_equal(inner->operation, "PEND"))
            return;
        if (inner->kind == STATEMENT_NULL)
            break;
    }
    complain(converter->problems, WRONG, statement->spot, MSG_OS_MISPLACED, "the procedure %s has no PEND",
             statement->name);
    converter->incomplete = true;
}

/* The values on the PROC statement count where the EXEC statement gave none. Their own symbols are filled in
 * when they are used, so that one can be made from another. */
static void take_defaults(OsConverter *converter, OsScanner *scanner, ProcedureCall *call)
{
    Card card;

    while (scanner_peek(scanner, &card) && bytes_start_with(card_bytes(&card), "//*"))
        admit_statement(converter, scanner_next(scanner));
    if (!scanner_peek(scanner, &card) || !bytes_among(card_operation(&card), "PROC"))
        return;

    OsStatement *statement = scanner_next(scanner);
    Operand *operands;

    admit_statement(converter, statement);
    check_label(converter, statement, false);
    operands_parse(&statement->field, converter->arena, converter->problems, &operands);
    if (operands && !operands->next && !operands->keyword)
        return; /* it has no operands, and that was a comment */

    for (const Operand *operand = operands; operand; operand = operand->next) {
        JclSymbol *given = operand->keyword ? hash_table_find(&call->symbols, operand->keyword) : NULL;
        if (given)
            given->used = true;
        else
            symbol_define(converter, &call->symbols, operand);
    }
}

static void expand(OsConverter *converter, OsScanner *scanner, ProcedureCall *call)
{
    ProcedureCall *outer = converter->call;

    converter->call = call;
    converter->target = (DdTarget){0};
    converter->depth++;
    take_defaults(converter, scanner, call);
    convert_statements(converter, scanner);
    close_choices(converter);
    converter->depth--;
    converter->call = outer;
}

static bool is_exec_keyword(const Operand *operand)
{
    Bytes rest = bytes_of(operand->keyword ? operand->keyword : "");
    return keyword_find("EXEC", bytes_split(&rest, '.')) != NULL;
}

static void stand_in_for(OsConverter *converter, OsStatement *statement, ProcedureCall *call)
{
    ProcedureCall *outer = converter->call;

    call->missing = true;
    converter->call = call;
    add_step(converter, statement, NULL);
    converter->call = outer;
}

static void report_unused(OsConverter *converter, const ProcedureCall *call, const Operand *operand)
{
    const Operand *name = call->procedure;
    const JclSymbol *symbol = operand->keyword ? hash_table_find(&call->symbols, operand->keyword) : NULL;
    Spelling spelling = {.word = bytes_of(symbol ? operand->keyword : "")};

    if (!symbol || symbol->used || symbol->exported || call->missing)
        return;
    for (const OsKeyword *keyword = keywords_of("EXEC"); keyword->name; keyword++)
        spelling_offer(&spelling, keyword->name);

    /* A procedure that comes with jobdeck needs few of the symbols of IBM's. */
    bool shipped = !hash_table_find(&converter->procedures, name->value) &&
                   hash_table_find(&converter->shipped, name->value);
    error_suggest(complain(converter->problems, shipped ? DOUBTFUL : gravity_of_unknown(converter),
                           operand->keyword_spot, MSG_OS_SYMBOL_UNUSED,
                           "the procedure %s does not use the symbol %s", name->value, operand->keyword),
                  &spelling);
}

void report_unused_symbols(OsConverter *converter)
{
    for (size_t i = 0; i < converter->calls.count && !converter->ended; i++) {
        for (const Operand *operand = converter->calls.items[i]->operands; operand; operand = operand->next)
            report_unused(converter, converter->calls.items[i], operand);
    }
    list_free(&converter->calls);
}

static const CardRange *find_procedure(OsConverter *converter, const Operand *name, char *mark)
{
    if (!is_name(bytes_of(name->value))) {
        reject_value(converter, name, MSG_OS_INVALID_NAME, "%s is not the name of a procedure", name->text);
        return NULL;
    }

    const CardRange *cards = hash_table_find(&converter->procedures, name->value);
    *mark = cards ? '+' : 'X';
    if (!cards)
        cards = load_member(converter, name->value);
    if (!cards)
        complain(converter->problems, LACKING, name->spot, MSG_OS_NO_PROCEDURE,
                 "the procedure %s is not in the job or in any procedure library", name->value);
    return cards;
}

void call_procedure(OsConverter *converter, OsStatement *statement, const Operand *name, Operand *operands)
{
    ProcedureCall *call = arena_allocate(converter->arena, sizeof *call);
    char mark = 0;
    const CardRange *cards = name ? find_procedure(converter, name, &mark) : NULL;

    *call = (ProcedureCall){.outer = converter->call,
                            .name = statement->name,
                            .procedure = name,
                            .operands = operands,
                            .before = converter->job->last_step};
    list_add(&converter->calls, call);
    for (const Operand *operand = operands; operand; operand = operand->next) {
        if (!is_exec_keyword(operand))
            symbol_define(converter, &call->symbols, operand);
    }

    if (cards && may_nest(converter, name)) {
        OsScanner scanner = scanner_of(converter, *cards, mark);
        expand(converter, &scanner, call);
    } else {
        stand_in_for(converter, statement, call);
    }

    for (const Operand *operand = operands; operand && !converter->ended; operand = operand->next) {
        if (is_exec_keyword(operand))
            override_steps(converter, call, operand);
    }
    converter->target =
        (DdTarget){.call = call, .step = call->before ? call->before->next : converter->job->steps};
}

void convert_lone_procedure(OsConverter *converter, OsScanner *scanner)
{
    ProcedureCall *call = arena_allocate(converter->arena, sizeof *call);

    call->name = "";
    converter->job->is_procedure = converter->incomplete = true;
    converter->job->shared.name = "PROC";
    expand(converter, scanner, call);
}
