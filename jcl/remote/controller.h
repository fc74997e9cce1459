/* The controller's end of protocol.h: serves a node's calls from the real step. */
#pragma once

#include "datasets/keyed/copies.h"
#include "jcl/remote/protocol.h"

typedef struct {
    RecordFile *file; /* NULL once it is closed */
    RemoteUse *use;   /* if it is keyed */
    bool reads_ahead;
    ReadResult pending; /* what reading ahead met, kept until the node gets that far */
    Error fault;
    FormStream read, written;
} NodeFile;

/* Start with the first three members. */
typedef struct {
    Step *step;
    const Bytes *phase; /* NULL for a built-in program */
    KeyedCopies copies;

    const char *node, *slurm_job; /* NULL until the node has begun; in the job's arena */
    bool site_failed;             /* an answer said so */
    bool ended;
    StepOutcome outcome;

    Arena arena;
    LIST(NodeFile) files;
    Buffer fields; /* of the answer */
} Controller;

/* Serves one message, and replaces what is in `answer`. After a failure the node must not go on. */
bool controller_serve(Controller *controller, Bytes message, Buffer *answer, Error *error);
/* Files that the node left open stay open in the step, for step_finish. */
void controller_free(Controller *controller);

/* For the handlers of calls. One that finds its fields damaged does nothing, and may return anything. */
typedef ReadResult CallHandler(Controller *controller, Unpacker *call, Error *error);

CallHandler serve_node_open, serve_node_read, serve_node_write, serve_node_write_many, serve_node_rewrite,
    serve_node_search, serve_node_close, serve_node_abandon;

static inline ReadResult ok_if(bool succeeded)
{
    return succeeded ? READ_OK : READ_FAULT;
}
