/* What the parts of the node's side share. */
#pragma once

#include "jcl/remote/channel.h"
#include "jcl/remote/description.h"
#include "jcl/remote/protocol.h"
#include "supervisor/system_tables.h"

typedef struct {
    FileTable table; /* first, so that it leads to the rest */
    DescribedStep described;
    SystemTables tables;
    ServiceRelay relay;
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

/* Has the controller serve the step's services, its console, and all of its FileTable but `open`. */
void node_connect_services(RemoteNode *node);
/* Runs a called program there, and gives the step its return code. */
ReadResult node_call_on_controller(RemoteNode *node, Step *step, Error *error);
