/* A job as an initiator takes it from the queue, with its cards. */
#pragma once

#include "jcl/deck.h"
#include "spool/owner.h"

typedef struct {
    DeckSource source;
    int64_t number, machine;
    long generation;
    Arena arena;
    const char *name, *dialect, *code_page, *options;
    char class;
    bool settled;
    Place first_card;

    const char *file; /* in the spool folder, or NULL */
    Bytes cards;
    bool mapped;
} QueuedJob;

/* Marks it as running. Call this in a transaction, and queued_job_free even if it fails. */
bool queued_job_take(QueuedJob *job, Owner *owner, int64_t number, Error *error);
/* The deck must be closed before the job is freed. */
bool queued_job_open_deck(QueuedJob *job, const Site *site, Deck *deck, Error *error);
/* Whether the next of the DOS jobs that were submitted with it is waiting. */
bool queued_job_has_sequel(const QueuedJob *job, Site *site, bool *has, Error *error);
void queued_job_free(QueuedJob *job);
