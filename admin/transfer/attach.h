/* Gives a layout to records that are stored already. No stored byte changes. */
#pragma once

#include "admin/transfer/transfer.h"

/* Gives `transfer->form` to every record of the data set, or to none. Records of unknown form get it as it
 * is, and whole ones keep their image. So must mixed ones, unless they are to be `reinterpreted`: then every
 * record counts as unknown. */
bool attach_layout(Transfer *transfer, const char *name, bool reinterpreted, Error *error);
