/* How base/memory.c ends a user's program. */
#include "base/memory.h"

#pragma GCC visibility push(default)
#include "supervisor/native/runtime/jobdeck.h"
#pragma GCC visibility pop

_Noreturn void out_of_memory(void)
{
    jobdeck_abend("S80A", "no memory is left for the program's run time");
}
