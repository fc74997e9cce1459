/* The PENS board, and a program's account card and scheme. */
#include "pens/drawing/drawing.h"
#include "pens/reports.h"
#include "server/console/handlers.h"

typedef bool PensWork(Request *request, Pens *pens, Error *error);

static bool with_pens(Request *request, PensWork *work, Error *error)
{
    Diagnostics unheard = {0};
    Pens pens;
    bool done = pens_open(&pens, request->site, (Clock){0}, &unheard, error) && work(request, &pens, error);

    pens_close(&pens);
    return done;
}

static void add_status(json_t *card)
{
    Buffer status = {0};

    draw_card_status(card, &status);
    json_object_set_new(card, "status", json_string(buffer_text(&status)));
    buffer_free(&status);
}

static bool show_board(Request *request, Pens *pens, Error *error)
{
    json_t *board = report_board(pens, error), *cards;
    const char *compartment;

    json_object_foreach(board, compartment, cards)
    {
        FOR_EACH_ROW (card, cards)
            add_status(card);
    }
    return answer(request, board, json_incref(board));
}

static bool show_card(Request *request, Pens *pens, Error *error)
{
    json_t *card = report_card(pens, request->parts[0], error);
    json_t *results = card ? report_results(pens, request->parts[0], 0, false, error) : NULL;

    if (!found_or_missing(request, results))
        return false;

    add_status(card);
    return answer(request, true,
                  json_pack("{sO sO}", "card", card, "history", json_object_get(results, "history")));
}

static bool show_scheme(Request *request, Pens *pens, Error *error)
{
    json_t *scheme = report_scheme(pens, request->parts[0], error);
    Buffer picture = {0};

    if (!found_or_missing(request, scheme))
        return false;

    draw_scheme_svg(scheme, &picture);
    return respond(request, STATUS_OK, "image/svg+xml", bytes_of(pens_keep_text(pens, &picture)));
}

bool console_board(Request *request, Error *error)
{
    return with_pens(request, show_board, error);
}

bool console_account_card(Request *request, Error *error)
{
    return with_pens(request, show_card, error);
}

bool console_scheme(Request *request, Error *error)
{
    return with_pens(request, show_scheme, error);
}
