#include "admin/diagnose_deck.h"

#include "spool/accounting/intake.h"

bool diagnose_deck(Runner *runner, const char *name, const Bytes *text, const DeckOptions *options,
                   Error *error)
{
    Deck deck = {0};
    bool checked = (text ? deck_from_bytes(&deck, name, *text, options, error)
                         : deck_open(&deck, name, options, error)) &&
                   intake_run(runner, &deck, 1, NULL, error);

    if (!checked && error->kind != ERROR_SITE) {
        diagnose(runner->batch.diagnostics, SEVERITY_ERROR, error);
        checked = true;
    }
    deck_close(&deck);
    return checked;
}
