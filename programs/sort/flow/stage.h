/* Records pass through a chain of stages, each of which is the first member of its own struct. Stages live in
 * the compiler's arena. */
#pragma once

#include "programs/sort/fields/field.h"

typedef struct Stage Stage;

/* How a stage turns each fixed record of one form into one other. */
typedef struct {
    size_t length;
    uint32_t form;
} Converted;

/* All but `put` may be NULL. */
struct Stage {
    /* The record lasts only for the call. */
    bool (*put)(Stage *stage, SortRecord record, Error *error);
    /* Sends on what the stage still holds. */
    bool (*finish)(Stage *stage, Error *error);
    /* Takes fixed records of one form, end to end, faster than one by one. */
    bool (*put_many)(Stage *stage, Bytes records, uint32_t form, Error *error);

    /* A stage that remembers nothing of one fixed record for the next lets all cores do its work, and what
     * comes out goes straight to `next`. It either filters or converts. `convert` may be used once
     * `plan_conversion` has agreed to the form; a record that it fails at must be put, to learn the error. */
    bool (*admits)(const Stage *stage, SortRecord record);
    bool (*plan_conversion)(Stage *stage, uint32_t form, Converted *converted);
    bool (*convert)(const Stage *stage, SortRecord record, char *output);

    Stage *next;
};

static inline bool stage_put(Stage *stage, SortRecord record, Error *error)
{
    return stage->put(stage, record, error);
}

/* Whether all cores can convert such records for the stage, and the next takes them in bulk. */
static inline bool stage_converts(Stage *stage, uint32_t form, Converted *converted)
{
    return stage->plan_conversion && stage->next->put_many && stage->plan_conversion(stage, form, converted);
}

/* Finishes the stage and those after it. */
static inline bool stage_finish(Stage *stage, Error *error)
{
    for (; stage; stage = stage->next) {
        if (stage->finish && !stage->finish(stage, error))
            return false;
    }
    return true;
}
