/* The logical expressions of INCLUDE, OMIT, WHEN, BEGIN and END. */
#pragma once

#include "programs/sort/language/compiler.h"

typedef struct SortCondition SortCondition;

typedef enum { VERDICT_FALSE, VERDICT_TRUE, VERDICT_FAULT } Verdict;

/* Compiles the value of `operand`. Fields with no format have `fallback`. */
const SortCondition *condition_compile(SortCompiler *compiler, const SortNode *operand, FieldFormat fallback);
Verdict condition_test(const SortCondition *condition, SortRecord record, Error *error);

/* INCLUDE or OMIT. {0} keeps every record. */
typedef struct {
    const SortCondition *condition;
    bool omits;
} Filter;

/* From the INCLUDE= or OMIT= among a statement's operands, if there is one. */
bool filter_compile(SortCompiler *compiler, const SortNode *statement, Filter *filter);

static inline Verdict filter_test(Filter filter, SortRecord record, Error *error)
{
    Verdict verdict = filter.condition ? condition_test(filter.condition, record, error) : VERDICT_TRUE;

    return verdict == VERDICT_FAULT ? verdict : (Verdict)(verdict ^ filter.omits);
}
