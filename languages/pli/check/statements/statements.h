/* What the checks of the statements share. Each runs inside a group of its own. */
#pragma once

#include "languages/pli/check/checker.h"

StatementCheck pli_check_statements, pli_check_do, pli_check_on, pli_check_revert, pli_check_signal,
    pli_check_get, pli_check_put, pli_check_format_statement, pli_check_open, pli_check_close, pli_check_read,
    pli_check_write, pli_check_rewrite, pli_check_display;

/* Calls `body` once, to add what the loop repeats. */
void pli_check_loop(Checker *checker, const Loop *loop, Visit *body, const void *context);
PliNode *pli_check_format(Checker *checker, const Syntax *items, bool output);
/* Fails if the file's declaration has one of these attributes. `name` may be NULL. */
void pli_refuse_file_attributes(Checker *checker, const Syntax *name, const char *attributes);
