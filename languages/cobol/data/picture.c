#include "languages/cobol/data/picture.h"

static void note_category(DataPicture *picture, char symbol)
{
    DataCategory category = character_among(symbol, "9SVP") ? PICTURE_NUMERIC
                            : character_among(symbol, "AX") ? PICTURE_TEXT
                            : symbol == 'N'                 ? PICTURE_NATIONAL
                            : symbol == 'G'                 ? PICTURE_DOUBLE_BYTE
                                                            : PICTURE_EDITED;

    if (picture->category == PICTURE_NUMERIC || category > picture->category)
        picture->category = category == PICTURE_NUMERIC ? picture->category : category;
    if (!picture->odd_symbol && !character_among(symbol, "AXNG9SVPZ*+-$.,/0BCRDE"))
        picture->odd_symbol = symbol;
}

bool data_picture_parse(const char *text, long longest, DataPicture *picture)
{
    bool after_point = false;

    *picture = (DataPicture){.category = PICTURE_NUMERIC};
    for (Bytes rest = bytes_of(text); rest.length;) {
        char symbol = rest.data[0];
        long times = 1;

        rest = bytes_from(rest, 1);
        if (bytes_start_with(rest, "(") &&
            !bytes_to_number(bytes_from(bytes_split(&rest, ')'), 1), 10, longest, &times))
            return false;

        note_category(picture, symbol);
        after_point |= character_among(symbol, "V.") || (symbol == 'P' && !picture->positions);
        if (after_point && character_among(symbol, "9PZ*"))
            picture->scale += times;
        else if (symbol == 'P')
            picture->scale -= times;
        picture->is_signed |= symbol == 'S';
        picture->positions += character_among(symbol, "SVP") ? 0 : times;
    }
    return true;
}
