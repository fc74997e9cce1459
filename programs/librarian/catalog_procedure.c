/* CATALP: job control, and perhaps its data, up to an end-of-procedure card. */
#include "programs/librarian/maint.h"

enum { DELIMITER_LENGTH = 2 };

static bool is_delimiter(Bytes value)
{
    return value.length == DELIMITER_LENGTH && !bytes_are(value, "/*") && !bytes_are(value, "/&") &&
           !bytes_are(value, "//");
}

/* It is needed even if another operand is wrong. */
static Bytes delimiter_of(const LibrarianStatement *statement)
{
    for (Bytes rest = statement->operands; rest.length;) {
        Bytes value = bytes_split(&rest, ',');

        if (bytes_are(bytes_split(&value, '='), "EOP") && is_delimiter(value))
            return value;
    }
    return bytes_of("/+");
}

static bool read_body(Librarian *librarian, const LibrarianStatement *statement, Member *procedure,
                      Error *error)
{
    Bytes delimiter = delimiter_of(statement);

    while (librarian_read_past_data_end(librarian, error) == READ_OK) {
        if (bytes_equal(card_columns(&librarian->card, 1, DELIMITER_LENGTH), delimiter))
            return true;
        buffer_add(&procedure->content, card_bytes(&librarian->card));
    }
    return !librarian->input_failed && fail_at(error, statement->card, MSG_MEMBER_NOT_ENDED,
                                               "this procedure has no closing %.*s card", SHOW(delimiter));
}

static bool parse_option(const Librarian *librarian, const LibrarianStatement *statement, Bytes operand,
                         Member *procedure, Error *error)
{
    Bytes value = operand;
    Bytes keyword = bytes_split(&value, '=');

    if (bytes_are(keyword, "VM"))
        return parse_level(librarian, statement, value, procedure, error);
    if (bytes_are(keyword, "EOP"))
        return is_delimiter(value) || fail_operand(librarian, statement, operand, error,
                                                   "EOP takes two characters other than /*, /& and //");

    procedure->holds_data = bytes_are(operand, "DATA=YES");
    return procedure->holds_data || bytes_are(operand, "DATA=NO") ||
           fail_operand(librarian, statement, operand, error, "CATALP takes VM=, EOP=, and DATA=YES or NO");
}

/* CATALP name[,VM=v.m][,EOP=xx][,DATA=YES] */
bool catalog_procedure(Librarian *librarian, const LibrarianStatement *statement, Error *error)
{
    Bytes rest = statement->operands;
    Member procedure = {0};
    bool sound = read_body(librarian, statement, &procedure, error) &&
                 parse_member_name(librarian, statement, bytes_split(&rest, ','), &procedure, error);

    while (sound && rest.length)
        sound = parse_option(librarian, statement, bytes_split(&rest, ','), &procedure, error);

    bool stored = sound && librarian_catalog(librarian, LIBRARY_PROCEDURE, &procedure, error);
    member_free(&procedure);
    return stored;
}
