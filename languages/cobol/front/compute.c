/* IBM cuts each quotient within a COMPUTE to the most decimal places that the statement has anywhere else, so
 * 1 / 3 * 3 is 0 for a whole result. cobc would carry 38 places. The run time is told the number. */
#include <string.h>

#include "languages/cobol/front/statements.h"

enum { MOST_DECIMALS = 31 };

static int item_decimals(const DataItem *item)
{
    long scale = item->picture.scale;
    return scale < 0 ? 0 : scale > MOST_DECIMALS ? MOST_DECIMALS : (int)scale;
}

static int literal_decimals(const char *text)
{
    const char *point = text + strspn(text, "+-0123456789");

    return *point == '.' || *point == ',' ? (int)strspn(point + 1, "0123456789") : 0;
}

void rewrite_compute(Rewriter *rewriter)
{
    int places = 0, last_places = 0, operators = 0;
    bool divides = false, floating = false, is_divisor = false;

    copy_token(rewriter);
    for (; !at_statement_end(rewriter) && !at(rewriter, "SIZE"); copy_token(rewriter)) {
        Token token = peek(rewriter, 0);
        size_t position = rewriter->next;
        const DataItem *item = data_find(rewriter->data, &rewriter->input, &position);

        if (token_is(token, "ROUNDED"))
            last_places++;
        else if (item || token.kind == TOKEN_WORD)
            last_places = item ? item_decimals(item) : literal_decimals(token.text);
        if (is_divisor)
            last_places = 0;
        else if (last_places > places)
            places = last_places;

        is_divisor = token_is(token, "/");
        divides |= is_divisor;
        operators += token_is_among(token, "+ - * /");
        floating |= (item && (item->usage == USAGE_SHORT_FLOAT || item->usage == USAGE_LONG_FLOAT)) ||
                    token_is_among(token, "** FUNCTION");
        if (token_is(token, "FUNCTION"))
            copy_token(rewriter);
    }

    if (divides && operators > 1 && !floating)
        emit_before_statement(rewriter, run_time_call(rewriter, "quotient_places", "BY VALUE %d", places));
}
