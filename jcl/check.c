#include "jcl/check.h"

#include "jcl/runner.h"

bool check_deck(Site *site, Deck *deck, Dialect dialect, Diagnostics *diagnostics, Error *error)
{
    Runner runner = {.batch = {.site = site, .diagnostics = diagnostics, .dialect = dialect, .user = ""}};
    bool done = runner_open(&runner, error) && runner_run(&runner, deck, error);

    return runner_close(&runner, FIRST_ERROR(done, error)) && done;
}
