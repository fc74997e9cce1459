/* Only for files/tape_files.c, until it includes units/system_files.h and takes a Partition. */
#pragma once

#include "jcl/dos/units/system_files.h"

#define JobControl Partition
