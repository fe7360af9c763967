/* The solve options. Flags, query arguments, JSON, --help and /v1/solvers all read this table. */
#pragma once

#include "solvers/registry.h"

typedef enum {
    OPTION_SOLVER,
    OPTION_TIME_LIMIT,
    OPTION_MAX_ITERATIONS,
    OPTION_SEED,
    OPTION_THREADS,
    OPTION_PARAMS,
    OPTION_DEPOTS,
    OPTION_OBJECTIVE,
    OPTION_COMPACTNESS,
    OPTION_START_FROM,
    OPTION_COUNT,
} OptionId;

typedef enum {
    KIND_REAL,
    KIND_INTEGER,
    KIND_SWITCH,
    KIND_CHOICE,
    KIND_SOLVER,
    KIND_PARAMS,
    KIND_NODES,
    KIND_SOLUTION,
} OptionKind;

/* An option, or a solver's parameter seen as one. */
typedef struct {
    const char *name;
    OptionKind kind;
    double preset, min, max;    /* `preset` is NAN when there is no fixed default */
    const char *const *choices; /* ends in NULL */
    const char *placeholder;    /* the value's name in --help */
    const char *help;
    bool for_reading; /* it changes the instance, and is spent once that is read */
} Option;

extern const Option OPTIONS[OPTION_COUNT];

Option option_from_param(const Param *param);

/* NULL, with a fault under `pointer` that has a hint, if there is none of that name. */
const Option *option_find(const char *name, const char *pointer, Faults *faults);
const Param *param_find(const Solver *solver, const char *name, const char *pointer,
                        Faults *faults);

enum { MAX_SOLVERS = 32 };

/* Fills in the solvers' names and a NULL. */
void solver_names(const char *names[MAX_SOLVERS + 1]);

/* What the option takes, in words: "a whole number from 1 to 256". */
void option_expectation(const Option *option, char *text, size_t size);
