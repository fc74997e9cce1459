/* A join: what join.c compiles, and pairing.c carries out. Each file is put in order by a task of its own. F2
 * goes into a work file, which is read back while the records of F1 come out of their sort. */
#pragma once

#include "programs/sort/flow/held.h"
#include "programs/sort/flow/stages.h"
#include "programs/sort/records/draft.h"

enum { SIDES = 2, INDICATOR = SIDES };

typedef struct {
    Stage stage; /* the end of its task's chain */
    Task *task, *parent;
    const SortNode *statement;
    bool keeps_unpaired;
    uint8_t *key; /* of its current record */
} JoinSide;

typedef struct {
    int side;
    SortField field; /* with no length, it is the rest of the record */
    MovePlan plan;
} JoinPart;

struct Join {
    JoinSide sides[SIDES];
    LIST(JoinPart) parts;
    bool keeps_paired, variable;
    Bytes filler;
    uint32_t descriptor_form;

    HeldRecords held;  /* the records of F2 */
    SortRecord second; /* the next of them; its data is NULL at the end */

    /* The records of F2 that the last of F1 was paired with. */
    bool has_group;
    uint8_t *group_key;
    size_t group_start;

    /* Joined records of one form that wait to be sent in bulk, and room for the next. */
    char *joined;
    size_t waiting;
    uint32_t waiting_form;
    bool sends_many;

    long count;
    ReadResult result; /* once it is not READ_OK, nothing more is sent */
    Error fault;       /* of the task that gets the joined records */
};
