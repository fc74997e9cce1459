/* The options that every command which reads or runs decks has, and what they set up. */
#pragma once

#include "base/code_page_names.h"
#include "base/command.h"
#include "jcl/runner.h"

/* clang-format off */
#define DECK_OPTIONS                                                                                         \
    {"dialect", "dos|os", "the job control language; else it is detected"},                                  \
    {"code-page", "NAME", CODE_PAGE_NAMES "; else the deck's letters choose"},         \
    {"encoding", "NAME", "of the deck's file, such as cp1251; else it is detected"},                         \
    {"tabs", "N", "tabs stop at every Nth column; else at every eighth"},                                    \
    {"set", "NAME=VALUE", "give a job control symbol a value"},                                              \
    {"user", "NAME", "who the jobs run for; else $USER"},                                                    \
    {"clock", "TIME", "stop the clock at, say, 1977-01-02T09:00:00"},                                        \
    {"mount", "CUU=FILE", "put a tape image, a deck or a pack's serial on a unit"}

#define REPLY_OPTION {"reply", "REGEX=TEXT", "answer the console's questions that match"}

#define OPERATOR_OPTIONS                                                                                     \
    REPLY_OPTION,                                                                                            \
    {"operator", NULL, "answer the console yourself, on the terminal"}
/* clang-format on */

/* The invocation's site must be open. */
bool read_deck_options(Invocation *invocation, DeckOptions *options, Error *error);
/* As jcl/run_options.h describes them, for an initiator, which may run in any directory. */
json_t *read_lasting_options(const Invocation *invocation);

typedef struct {
    Deck *items;
    size_t count;
} DeckList;

/* Opens each argument as a deck. Call close_decks even if this fails. */
bool open_decks(Invocation *invocation, DeckList *decks, Error *error);
void close_decks(DeckList *decks);

/* Opens a runner as the options ask. A NULL log only checks. Call runner_close even if this fails. */
bool open_runner(Invocation *invocation, JobLog *log, Runner *runner, Error *error);
/* Gives each argument to the runner as a deck. None is run unless all can be read. */
bool run_decks(Invocation *invocation, Runner *runner, Error *error);
