#pragma once

#include "base/card.h"

/* For a card of a JOB statement, before it is kept or shown. */
void os_hide_password(Card *card);
