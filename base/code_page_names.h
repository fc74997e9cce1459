/* The code pages, for help texts and hints. */
#pragma once

#define CODE_PAGE_NAMES                                                                                      \
    "037, 273, 277, 278, 280, 284, 285, 297, 500, 870, 871, 1025, 1047, 1112, 1140 to 1149, 1156 or DKOI"
