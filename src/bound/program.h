/* The relaxation as a linear program in COIN-OR CLP. CLP's objective value is not trusted: the
 * bound is computed here from the duals, and is valid for any duals. */
#pragma once

#include "bound/cuts.h"

typedef struct {
    int first, count; /* in Program.entries: its columns */
    int needed;
    int idle; /* consecutive checks at which the row had slack */
} CutRow;

typedef struct {
    const Relaxation *relaxation;
    void *model;
    int balances; /* the first rows; the cuts follow */
    double scale; /* of the costs, to keep them near 1 */
    Buffer rows, entries;
    long double *reduced; /* by column */
    double *passes;       /* by street, in the last solution */
    int64_t work;
} Program;

/* Call program_free whether or not it succeeds. */
bool program_init(Program *program, Arena *arena, const Relaxation *relaxation);
void program_free(Program *program);

/* Drops the cuts that have had slack for several rounds, and adds the best of the new ones. Returns
 * false when memory runs out. */
bool program_add_cuts(Program *program, const Cuts *cuts);

typedef enum { PROGRAM_SOLVED, PROGRAM_UNFINISHED, PROGRAM_STUCK } ProgramState;

/* Works for a few hundredths of a second at most. */
ProgramState program_solve(Program *program);

/* A bound on the columns' cost, from the duals as they stand. */
double program_bound(Program *program);

/* The same for any duals: one for each balance, and then for each cut. */
double bound_from_duals(Program *program, const double *duals);
