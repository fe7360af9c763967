/* The verifier drives every route step by step. It shares no evaluation code with the search. */
#pragma once

#include "base/faults.h"
#include "model/solution.h"

/* For a solver's routes, of which only `id`, `vehicle`, `depot`, `day`, `start_time` and the steps'
 * walk are set: fills in every time, load, cost and `complete`. False if a rule is broken, with
 * every broken rule in `faults` under a pointer into the solution. */
bool verify_and_measure(const Instance *instance, Solution *solution, Faults *faults);

/* Like verify_and_measure, for some of a plan's routes: it does not ask that every task is served,
 * or gets all its passes. A task's days need only be part of a pattern that it allows. It reads no
 * `unserved`, adds no penalty and leaves `complete` false. */
bool verify_routes(const Instance *instance, Solution *solution, Faults *faults);

/* The same for a solution from outside, where a stated cost (one that is not NAN) must also agree
 * with the measured one. A `start_time` of NAN is the start of the shift. */
bool verify_claims(const Instance *instance, Solution *solution, Faults *faults);
