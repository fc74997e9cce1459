/* To be removed: the earlier names of copies.h. */
#pragma once

#include "datasets/keyed/copies.h"

#define KeyedLoans       KeyedCopies
#define KeyedLoan        RemoteUse
#define keyed_loan_begin remote_use_begin
#define keyed_loan_end   remote_use_end
#define keyed_loan_drop  remote_use_abandon
#define keyed_loans_free keyed_copies_free
