/* File declarations, and the options of statements. */
#include "languages/pli/check/checker.h"

#include <string.h>

enum { LARGEST_BLOCK = 32767, LAST_PROGRAMMER_UNIT = 254 };

static const char file_attributes[] = "FILE STREAM RECORD INPUT OUTPUT UPDATE PRINT SEQUENTIAL DIRECT KEYED "
                                      "BUFFERED UNBUFFERED BACKWARDS ENVIRONMENT";

/* The options of ENVIRONMENT, and the numbers that each takes. MEDIUM takes names. */
static const struct {
    const char *name;
    size_t fewest, most;
    long low, high;
} environment_options[] = {
    {"ADDBUFF", 0, 1, 0, LARGEST_BLOCK},
    {"BLKSIZE", 1, 1, 1, LARGEST_BLOCK},
    {"BUFFERS", 1, 1, 1, 2},
    {.name = "CONSECUTIVE"},
    {.name = "CTL360"},
    {.name = "CTLASA"},
    {"EXTENTNUMBER", 1, 1, 1, 256},
    {"F", 0, 2, 1, LARGEST_BLOCK},
    {.name = "FB"},
    {"HIGHINDEX", 1, 1, 1, 9999},
    {"INDEXAREA", 0, 1, 0, LARGEST_BLOCK},
    {.name = "INDEXED"},
    {.name = "INDEXMULTIPLE"},
    {"KEYLENGTH", 1, 1, 1, 255},
    {"KEYLOC", 1, 1, 0, LARGEST_BLOCK},
    {.name = "LEAVE"},
    {"MEDIUM", 1, 2, 0, 0},
    {.name = "NOLABEL"},
    {.name = "NOTAPEMK"},
    {"OFLTRACKS", 1, 1, 0, 18},
    {"RECSIZE", 1, 1, 1, LARGEST_BLOCK},
    {"REGIONAL", 1, 1, 1, 3},
    {"U", 0, 1, 1, LARGEST_BLOCK},
    {"V", 0, 2, 9, LARGEST_BLOCK},
    {.name = "VB"},
    {.name = "VERIFY"},
};

static const char *const exclusive_options[] = {"F FB V VB U", "CONSECUTIVE INDEXED REGIONAL",
                                                "CTLASA CTL360"};

static void refuse_option(Checker *checker, const Syntax *option, const char *allowed)
{
    Spelling spelling = {.word = bytes_of(option->token->text)};

    for (Bytes rest = bytes_of(allowed), word; (word = bytes_next_word(&rest)).length;)
        spelling_offer(&spelling,
                       arena_copy(&checker->compiler->arena, word.data, strcspn(word.data, " (?")));
    pli_fail(checker, option->token, "the option %s is not supported here", option->token->text);
    pli_suggest(checker->compiler, &spelling);
}

static void check_option(Checker *checker, const Syntax *option, const char *allowed)
{
    Arena *arena = &checker->compiler->arena;
    const char *name = option->token->text;
    bool may = pli_word_among(arena_format(arena, "%s?", name), allowed);
    bool must = pli_word_among(arena_format(arena, "%s()", name), allowed);
    bool is_data = pli_word_among(name, "EDIT LIST");

    if (!may && !must && !pli_word_among(name, allowed))
        refuse_option(checker, option, allowed);
    else if (!may && !must && option->has_arguments)
        pli_fail(checker, option->token, "%s takes no value", name);
    else if (!is_data && (must || option->has_arguments) && pli_count(option->arguments) != 1)
        pli_fail(checker, option->token, "%s takes one value, in parentheses", name);
}

bool pli_check_options(Checker *checker, const Syntax *options, const Syntax *end, const char *allowed)
{
    long errors = checker->compiler->errors;

    for (const Syntax *option = options; option != end; option = option->next) {
        check_option(checker, option, allowed);
        if (pli_option(options, option->token->text) != option && !pli_token_is(option->token, "EDIT"))
            pli_fail(checker, option->token, "%s is given twice", option->token->text);
    }
    return checker->compiler->errors == errors;
}

static PliNode *check_medium(Checker *checker, const Syntax *unit)
{
    Bytes name = bytes_of(unit->token->text);
    long number;
    bool numbered = name.length == strlen("SYS000") && bytes_start_with(name, "SYS") &&
                    bytes_to_number(bytes_from(name, strlen("SYS")), 10, LAST_PROGRAMMER_UNIT, &number);

    if (!numbered && !pli_word_among(name.data, "SYSIPT SYSLST SYSPCH"))
        return pli_fail(checker, unit->token, "a MEDIUM is SYSIPT, SYSLST, SYSPCH or SYS000 to SYS254");
    return pli_wrap_node(checker, NODE_LIST, pli_string_node(checker, name.data));
}

static PliNode *check_environment_option(Checker *checker, const Syntax *option)
{
    const char *name = option->token->text;
    size_t count = pli_count(option->arguments);
    size_t row = 0;

    while (row < COUNT_OF(environment_options) && !text_equal(environment_options[row].name, name))
        row++;
    if (row == COUNT_OF(environment_options))
        return pli_fail(checker, option->token, "the ENVIRONMENT option %s is not supported", name);
    if (count < environment_options[row].fewest || count > environment_options[row].most)
        return pli_fail(checker, option->token, "%s cannot have %zu values", name, count);
    if (text_equal(name, "MEDIUM"))
        return check_medium(checker, option->arguments);

    PliNode *values = pli_new_node(checker, NODE_LIST, (PliType){0});
    long numbers[2] = {1, 1};
    long *number = numbers;

    for (const Syntax *argument = option->arguments; argument; argument = argument->next, number++) {
        pli_constant_integer(checker, argument, name, environment_options[row].low,
                             environment_options[row].high, number);
        pli_add_operand(checker, values, pli_integer_node(checker, *number));
    }

    if (text_equal(name, "REGIONAL") && numbers[0] != 1)
        return pli_fail(checker, option->token, "REGIONAL(%ld) is not supported", numbers[0]);
    if (text_equal(name, "F") && numbers[0] % numbers[1])
        return pli_fail(checker, option->token, "the block size is not a multiple of the record size");
    return values;
}

static void check_exclusive(Checker *checker, const Syntax *option)
{
    const char *name = option->token->text;

    for (const Syntax *later = option->next; later; later = later->next) {
        bool clash = text_equal(name, later->token->text);

        for (size_t i = 0; i < COUNT_OF(exclusive_options); i++)
            clash = clash || (pli_word_among(name, exclusive_options[i]) &&
                              pli_word_among(later->token->text, exclusive_options[i]));
        if (clash)
            pli_fail(checker, later->token, "%s conflicts with the %s before it", later->token->text, name);
    }
}

static void check_organization(Checker *checker, const Entity *file, const Syntax *options)
{
    const Declaration *declaration = file->declaration;
    bool indexed = pli_option(options, "INDEXED");
    bool keyed = pli_attribute(declaration, "KEYED") || pli_attribute(declaration, "DIRECT");

    if (keyed && !indexed && !pli_option(options, "REGIONAL"))
        pli_fail(checker, file->token, "%s is KEYED or DIRECT, so it needs INDEXED or REGIONAL(1)",
                 file->name);
    if (indexed && !pli_option(options, "KEYLENGTH"))
        pli_fail(checker, file->token, "%s is INDEXED, so it needs a KEYLENGTH", file->name);
    if (indexed && !pli_option(options, "F") && !pli_option(options, "FB"))
        pli_fail(checker, file->token, "%s is INDEXED, so its records must be F", file->name);
}

bool pli_declares_file(const Declaration *declaration)
{
    const Attribute *attribute = declaration->attributes;

    while (attribute && !pli_word_among(attribute->name, file_attributes))
        attribute = attribute->next;
    return attribute;
}

static PliNode *file_node(Checker *checker, const char *name, const PliNode *description)
{
    PliNode *file = RUN_TIME(checker, "declare_file", pli_string_node(checker, name), description);

    checker->program->parts[PART_FILES] = true;
    return pli_typed(pli_wrap_node(checker, NODE_SHARED, file), (PliType){.kind = TYPE_FILE});
}

/* The run time gets one table: each attribute is true in it, and each option is a list of its values. */
void pli_describe_file(Checker *checker, Entity *file)
{
    const Attribute *environment = pli_attribute(file->declaration, "ENVIRONMENT");
    const Syntax *options = environment ? environment->arguments : NULL;
    PliNode *description = pli_new_node(checker, NODE_LIST, (PliType){0});

    for (const Attribute *attribute = file->declaration->attributes; attribute; attribute = attribute->next) {
        if (text_equal(attribute->name, "BACKWARDS"))
            pli_fail(checker, attribute->token, "BACKWARDS files are not supported");
        else if (!pli_word_among(attribute->name, file_attributes) &&
                 !pli_word_among(attribute->name, "EXTERNAL INTERNAL"))
            pli_fail(checker, attribute->token, "%s is a file, and cannot be %s", file->name,
                     attribute->name);
        pli_add_field(checker, description, attribute->name, pli_boolean_node(checker, true));
    }

    for (const Syntax *option = options; option && !file->declaration->damaged; option = option->next) {
        check_exclusive(checker, option);
        pli_add_field(checker, description, option->token->text, check_environment_option(checker, option));
    }

    if (file->storage != STORAGE_PARAMETER && !file->declaration->damaged)
        check_organization(checker, file, options);
    file->type.kind = TYPE_FILE;
    file->value = file_node(checker, file->name, description);
}

PliNode *pli_check_file(Checker *checker, const Syntax *name, const char *otherwise)
{
    const PliToken token = {.kind = TOKEN_NAME, .text = otherwise, .position = checker->at->position};
    const Syntax standard = {.kind = SYNTAX_NAME, .token = &token};
    const Syntax *meant = name ? name : &standard;
    const char *text = meant->token->text;
    Entity *entity = meant->kind == SYNTAX_NAME ? pli_find_name(checker, meant) : NULL;

    if (entity && entity->type.kind == TYPE_FILE && !meant->has_arguments)
        return entity->kind == ENTITY_FILE ? entity->value : pli_entity_node(checker, NODE_VARIABLE, entity);
    if (entity && entity->declaration && entity->declaration->damaged)
        return pli_error_node(checker);
    if (!name || (!entity && pli_word_among(text, "SYSIN SYSPRINT")))
        return file_node(checker, text, pli_new_node(checker, NODE_LIST, (PliType){0}));
    return pli_fail(checker, name->token, "%s is not declared as a file", text);
}
