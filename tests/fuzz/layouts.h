#pragma once

#include "base/text.h"

/* The input is a file's form, a program's form and a record, a line each. It aborts if a program that only
 * moves the record changes its image and no doubt is noted. */
void examine_layouts(Bytes input);
