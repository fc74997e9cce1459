/* Which device an assignment means, when it gives an address, a list, a class or a type. */
#pragma once

#include "jcl/dos/partition.h"

typedef struct {
    LogicalUnit unit;
    Bytes target;
    const char *volume; /* may be empty */
} DeviceWish;

bool describes_devices(Bytes target);
/* READ_END if none will do. A pack that is on no drive is put on a spare one. */
ReadResult choose_device(Partition *partition, const DeviceWish *wish, Device **chosen, Error *error);
