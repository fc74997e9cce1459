/* Dumps accounting records, and has SYS1.MANX and SYS1.MANY take turns. */
#pragma once

#include "datasets/record_file.h"
#include "spool/accounting/smf.h"

typedef struct {
    Site *site;
    SmfStyle style;
    Period period;
    int64_t before;       /* only records with a lower sequence number */
    RecordFile *data_set; /* is told each record's form; NULL if the dump goes to a host file */
    long records;         /* how many were written */
} Dump;

/* The code page that has the letters of the records' names. */
const CodePage *dump_choose_page(Site *site, Error *error);
/* Each write to the sink is one record, without its descriptor word. */
bool dump_write(Dump *dump, Sink *sink, Error *error);

typedef struct {
    const char *closed, *recording; /* "SYS1.MANX" or "SYS1.MANY" */
    int64_t boundary;               /* the closed one has the records before this */
} Turn;

/* Closes the data set that is recording, and starts the other. Records that have yet to be forwarded go over
 * to the other. If that one was never emptied, nothing is switched, and it is the closed one. */
bool recording_switch(Site *site, Turn *turn, Error *error);
/* Call it only when the closed data set's dump is on the disk. */
bool recording_empty(Site *site, const Turn *turn, Error *error);
