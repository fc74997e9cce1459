/* The operand-reading half of jcl/dos/statement.h. */
#include "base/names.h"
#include "jcl/dos/statement.h"

#include <ctype.h>
#include <string.h>

#include "base/messages/job_control.h"

Bytes operand_at(const DosStatement *statement, int index)
{
    if (index < statement->operand_count)
        return statement->operands[index];
    return (Bytes){statement->text + statement->length, 0};
}

bool operands_between(const DosStatement *statement, int fewest, int most, Error *error)
{
    for (int i = 0; i < fewest; i++) {
        if (!operand_at(statement, i).length)
            return fail_field(error, statement, operand_at(statement, i), MSG_INVALID_STATEMENT,
                              "%.*s lacks %s", SHOW(statement->verb),
                              i ? "an operand here" : "its first operand");
    }
    for (int i = most; i < statement->operand_count; i++) {
        if (statement->operands[i].length)
            return fail_field(error, statement, statement->operands[i], MSG_INVALID_STATEMENT,
                              "%.*s takes at most %d operand%s", SHOW(statement->verb), most,
                              most == 1 ? "" : "s");
    }
    return true;
}

bool operand_number(const DosStatement *statement, Bytes operand, const char *what, long lowest, long highest,
                    long *number, Error *error)
{
    return !operand.length || (bytes_to_number(operand, 10, highest, number) && *number >= lowest) ||
           fail_field(error, statement, operand, MSG_INVALID_STATEMENT, "%s must be a number from %ld to %ld",
                      what, lowest, highest);
}

bool operand_string(const DosStatement *statement, Bytes operand, const char *what, char *text, size_t size,
                    Error *error)
{
    if (!operand.length)
        return true;
    if (operand.length < 2 || operand.data[0] != '\'' || operand.data[operand.length - 1] != '\'')
        return fail_field(error, statement, operand, MSG_INVALID_STATEMENT, "%s must be in quotes", what);

    size_t length = 0;
    for (size_t i = 1; i + 1 < operand.length; i++) {
        if (operand.data[i] == '\'' && operand.data[++i] != '\'')
            return fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                              "a quote within %s must be doubled", what);
        if (length + 1 == size)
            return fail_field(error, statement, operand, MSG_INVALID_STATEMENT,
                              "%s has at most %zu characters", what, size - 1);
        text[length++] = operand.data[i];
    }
    text[length] = '\0';
    return true;
}

bool operand_name(const DosStatement *statement, Bytes operand, const char *what, char *name, size_t size,
                  Error *error)
{
    for (size_t i = 0; i < operand.length; i++) {
        unsigned char character = operand.data[i];
        if (character < 0xA0 && !isalnum(character) &&
            !character_among(character, NATIONAL_CHARACTERS "/-._"))
            return fail_field(error, statement, bytes_slice(operand, i, 1), MSG_INVALID_STATEMENT,
                              "%s cannot hold this character", what);
    }
    return !operand.length || bytes_to_text(operand, name, size) ||
           fail_field(error, statement, operand, MSG_INVALID_STATEMENT, "%s has at most %zu characters", what,
                      size - 1);
}

bool operand_keyword(Bytes operand, const char *keyword, Bytes *value)
{
    size_t length = strlen(keyword);
    if (!bytes_start_with(operand, keyword) || operand.length == length || operand.data[length] != '=')
        return false;

    *value = bytes_from(operand, length + 1);
    return true;
}

bool operand_among(Bytes operand, const char *words)
{
    for (Bytes rest = bytes_of(words); rest.length;) {
        if (bytes_equal(bytes_next_word(&rest), operand))
            return true;
    }
    return false;
}

bool operand_address(Bytes operand, unsigned *address)
{
    long number;

    if (bytes_start_with(operand, "X'") && operand.data[operand.length - 1] == '\'')
        operand = bytes_slice(operand, 2, operand.length - 3);
    if (operand.length != 3 || !bytes_to_number(operand, 16, HIGHEST_UNIT_ADDRESS, &number))
        return false;

    *address = (unsigned)number;
    return true;
}

Bytes operand_unwrapped(Bytes operand)
{
    bool wrapped = bytes_start_with(operand, "(") && operand.data[operand.length - 1] == ')';
    return wrapped ? bytes_slice(operand, 1, operand.length - 2) : operand;
}
