/* Opening a program's file on tape, by its TLBL. */
#pragma once

#include "jcl/dos/partition.h"

RecordFile *open_on_tape(Partition *partition, Device *device, const FileRequest *request, Error *error);
/* The serial in the tape's VOL1 label, or nothing. The tape is left rewound. */
bool read_tape_serial(const Partition *partition, Tape *tape, char serial[VOLUME_SERIAL_LENGTH + 1],
                      Error *error);
