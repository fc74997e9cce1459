/* What the parts of the node's side share. */
#pragma once

#include "jcl/remote/channel.h"
#include "jcl/remote/description.h"
#include "jcl/remote/protocol.h"

typedef struct {
    FileTable table; /* first, so that it leads to the rest */
    DescribedStep described;
    Alphabet *alphabet;
    Channel channel;
    Buffer calls, answer;
    bool cut_off; /* from the controller, for this reason: */
    Error reason;
} RemoteNode;

/* Starts a call. Pack its fields into what this returns, and then use one of the next two. */
Buffer *node_call(RemoteNode *node, CallKind kind);
/* For a call that has no answer. It is sent when there are enough. */
bool node_post(RemoteNode *node, Error *error);
/* The answer's fields last until the next call is sent. */
ReadResult node_ask(RemoteNode *node, Unpacker *answer, Error *error);

/* A FileTable's `open`: gives a stand-in for a file that the controller has opened. */
RecordFile *node_open_file(FileTable *table, const FileRequest *request, Error *error);
