/* The solvers, what each can honour, and their parameters. */
#pragma once

#include "base/faults.h"
#include "model/rules.h"

typedef enum { PARAM_REAL, PARAM_INTEGER, PARAM_SWITCH, PARAM_CHOICE } ParamKind;

typedef struct {
    const char *name;
    ParamKind kind;
    double preset, min, max; /* a switch is 0 or 1; a choice is a position in `choices` */
    const char *help;
    const char *const *choices; /* ends in NULL */
} Param;

struct Run;

typedef struct {
    const char *name;
    const char *summary;
    Rules rules; /* those that it honours */
    const Param *params;
    int param_count;
    bool (*solve)(struct Run *run); /* false when memory runs out */
} Solver;

/* The default comes first; the list ends in NULL. */
extern const Solver *const SOLVERS[];

/* NULL if there is none of that name. */
const Solver *solver_find(const char *name);
