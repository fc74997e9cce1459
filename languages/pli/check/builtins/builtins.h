/* The built-in functions. table.c names them, and checks how many arguments each is given. */
#pragma once

#include "languages/pli/check/checker.h"

typedef struct Builtin Builtin;

typedef struct {
    const Builtin *builtin;
    const PliToken *token;
    size_t count;
    const Syntax *arguments[MOST_PARAMETERS];
} BuiltinCall;

typedef PliNode *BuiltinCheck(Checker *checker, const BuiltinCall *call);

struct Builtin {
    const char *name;
    size_t fewest, most;
    BuiltinCheck *check;
    const char *function; /* in the run time */
    int detail;           /* whatever else `check` needs to tell its functions apart */
    bool on_whole;        /* it takes an aggregate as a whole */
};

/* numbers.c */
BuiltinCheck builtin_unary, builtin_extreme, builtin_mod, builtin_whole, builtin_round, builtin_base,
    builtin_scale, builtin_precision, builtin_precise, builtin_mathematical;

/* strings.c */
BuiltinCheck builtin_substr, builtin_search, builtin_length, builtin_repeat, builtin_translate, builtin_bool,
    builtin_string_type, builtin_extreme_characters, builtin_string, builtin_unspec;

/* arrays.c */
BuiltinCheck builtin_reduce, builtin_bound;

/* Shared with the pseudo-variables. */
PliReference pli_check_whole_argument(Checker *checker, const Syntax *argument);
PliType pli_joined_type(Checker *checker, const PliReference *reference);
PliType pli_unspec_type(Checker *checker, const PliReference *reference);
/* What SUBSTR's run-time functions take last: true if STRINGRANGE is turned off, else NULL. */
PliNode *pli_string_range_node(Checker *checker);
