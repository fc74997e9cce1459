/* The supervisor's own services. docs/services.md gives the values of those that programs may ask for. */
#pragma once

#include "supervisor/services/service.h"

ServiceHandler service_has_file, service_describe, service_allocate, service_free, service_say, service_ask,
    service_call;

/* For nodes. Each answers with what supervisor/services/values.h packs. */
ServiceHandler service_whole_description; /* name, part */
ServiceHandler service_find_member;       /* LibraryKind, name */
