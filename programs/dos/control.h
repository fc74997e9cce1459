/* The utilities' control cards, which look like job control: "// UCT TC,FF". */
#pragma once

#include "programs/dos/utilities.h"

/* The words point into the card. The operation is empty unless the card starts with "// ". */
typedef struct {
    const Card *card;
    Bytes operation, operands;
} UtilityControl;

UtilityControl control_of_card(const Card *card);
/* What is between the parentheses of NAME=(...). False if the operand is not that. */
bool control_list(Bytes operand, const char *name, Bytes *inside);
bool control_number(const UtilityControl *control, Bytes text, const char *what, long lowest, long highest,
                    long *number, Error *error);
/* The two lengths of "K=8,D=80". */
bool control_key_and_data(const UtilityControl *control, Bytes inside, long *key, long *data, Error *error);
/* The inside of E=(2314). The site's packs have their own types, so it is only checked. */
bool control_device_type(const UtilityControl *control, Bytes inside, Error *error);

/* What stood on SYSIPT where the control cards belong. */
typedef struct {
    Cards cards;
    bool ended;     /* the input ended instead */
    bool has_stray; /* a card that is none of them came instead */
    Card stray;
} ControlInput;

/* Reads and lists the cards up to END. Call list_free on them, even on failure. */
bool control_read_cards(Step *step, ControlInput *input, Error *error);
/* Fails unless there are no cards, or they close with END. */
bool control_is_ended(const Cards *cards, Error *error);
