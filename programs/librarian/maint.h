/* The statements of MAINT that read cards of their own. Each reads them all before it judges anything, so
 * that the cards of a faulty statement are never taken for statements. */
#pragma once

#include "programs/librarian/operands.h"

bool catalog_book(Librarian *librarian, const LibrarianStatement *statement, Error *error);
bool catalog_module(Librarian *librarian, const LibrarianStatement *statement, Error *error);
bool catalog_procedure(Librarian *librarian, const LibrarianStatement *statement, Error *error);
bool update_book(Librarian *librarian, const LibrarianStatement *statement, Error *error);
