#pragma once

#include "datasets/sharing.h"
#include "jcl/os/run/create.h"
#include "jcl/os/run/tapes.h"
