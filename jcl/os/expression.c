#include "jcl/os/expression.h"

bool comparison_named(Bytes name, Comparison *comparison)
{
    static const char *const names[] = {"GT", "GE", "EQ", "LT", "LE", "NE"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        *comparison = (Comparison)i;
        if (bytes_are(name, names[i]))
            return true;
    }
    return false;
}

bool comparison_holds(long first, Comparison comparison, long second)
{
    const bool truths[] = {
        [COMPARE_GT] = first > second, [COMPARE_GE] = first >= second, [COMPARE_EQ] = first == second,
        [COMPARE_LT] = first < second, [COMPARE_LE] = first <= second, [COMPARE_NE] = first != second,
    };
    return truths[comparison];
}

bool cond_is_met(const Cond *cond, const OsJob *job)
{
    for (int i = 0; i < cond->count; i++) {
        const OsStep *only = cond->tests[i].step;

        for (const OsStep *step = only ? only : job->steps; step; step = only ? NULL : step->next) {
            if (step->result.outcome == OUTCOME_CODE &&
                comparison_holds(cond->tests[i].code, cond->tests[i].comparison, step->result.code))
                return true;
        }
    }
    return false;
}

/* What the steps that a term names have come to. */
typedef struct {
    bool any_run;
    int highest_code;  /* -1 if none has ended normally */
    const char *abend; /* the latest, or NULL */
} History;

static bool is_named(const OsStep *step, const IfExpression *term)
{
    const ProcedureCall *call = step->call;

    while (call && call != term->call)
        call = call->outer;
    return term->step ? step == term->step : call == term->call;
}

static History history_of(const OsJob *job, const IfExpression *term)
{
    History history = {.highest_code = term->step || term->call ? -1 : 0};

    for (const OsStep *step = job->steps; step; step = step->next) {
        if (step->result.outcome == OUTCOME_NOT_RUN || !is_named(step, term))
            continue;

        history.any_run = true;
        if (step->result.outcome == OUTCOME_ABEND)
            history.abend = step->result.abend;
        else if (step->result.code > history.highest_code)
            history.highest_code = step->result.code;
    }
    return history;
}

static bool holds(const OsJob *job, const IfExpression *term)
{
    if (term->kind == TERM_NOT)
        return !holds(job, term->left);
    if (term->kind == TERM_AND)
        return holds(job, term->left) && holds(job, term->right);
    if (term->kind == TERM_OR)
        return holds(job, term->left) || holds(job, term->right);
    if (term->kind == TERM_CONSTANT)
        return term->number;

    History history = history_of(job, term);
    if (term->kind == TERM_RC)
        return history.highest_code >= 0 &&
               comparison_holds(history.highest_code, term->comparison, term->number);
    if (term->kind == TERM_ABENDCC)
        return history.abend && text_equal(history.abend, term->abend) == (term->comparison == COMPARE_EQ);
    return term->kind == TERM_RUN ? history.any_run : history.abend != NULL;
}

static bool is_chosen(const OsJob *job, const IfClause *clause)
{
    if (!clause)
        return true;
    if (!is_chosen(job, clause->outer))
        return false;

    OsChoice *choice = clause->choice;
    if (!choice->decided)
        choice->truth = holds(job, choice->expression);
    choice->decided = true;
    return choice->truth != clause->is_else;
}

const char *reason_to_bypass(const OsJob *job, const OsStep *step)
{
    bool abended = history_of(job, &(IfExpression){0}).abend;
    bool survives = step->cond.even || step->cond.only;

    for (const IfClause *clause = step->clause; clause; clause = clause->outer)
        survives |= clause->choice->tests_abend;

    /* As on z/OS, nothing keeps the job's first step from running, and a restart makes its step the first. */
    if (step == job->restart)
        return NULL;
    if (step != job->steps && !is_chosen(job, step->clause))
        return "CONDITIONAL EXPRESSION";
    if (abended && !survives)
        return "AN EARLIER ABEND";
    if (step->cond.only && !abended)
        return "COND=ONLY";
    return cond_is_met(&step->cond, job) ? "CONDITION CODES" : NULL;
}
