/* CATALR: the cards up to the next statement, as a member of the relocatable library. */
#include "library/object_deck.h"
#include "programs/librarian/maint.h"

static bool take_content(const LibrarianStatement *statement, const Cards *cards, Member *module,
                         Error *error)
{
    ObjectCheck check = {0};
    bool sound = true;

    for (size_t i = 0; sound && i < cards->count; i++) {
        sound = object_check_card(&check, &cards->items[i], error);
        buffer_add(&module->content, card_bytes(&cards->items[i]));
    }

    if (!object_check_finish(&check, FIRST_ERROR(sound, error)) || !sound)
        return false;
    return !bytes_are_blank(buffer_bytes(&module->content)) ||
           fail_at(error, statement->card, MSG_MEMBER_NOT_ENDED, "no module follows CATALR");
}

/* CATALR name[,v.m] */
bool catalog_module(Librarian *librarian, const LibrarianStatement *statement, Error *error)
{
    Bytes rest = statement->operands;
    Cards cards = {0};
    Member module = {0};

    bool stored = librarian_read_to_statement(librarian, &cards, error) &&
                  parse_member_name(librarian, statement, bytes_split(&rest, ','), &module, error) &&
                  parse_checked_level(librarian, statement, rest, &module, error) &&
                  take_content(statement, &cards, &module, error) &&
                  librarian_catalog(librarian, LIBRARY_OBJECT, &module, error);

    member_free(&module);
    list_free(&cards);
    return stored;
}
