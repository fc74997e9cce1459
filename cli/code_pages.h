/* The code pages, as the help for --code-page names them. */
#pragma once

#include "base/code_page.h"

#ifndef CODE_PAGE_NAMES
#define CODE_PAGE_NAMES "037, 1047, 273, 500, 870, DKOI or 1025"
#endif
