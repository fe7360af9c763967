#pragma once

#include "search/run.h"

/* Where a trip drives a street twice, serving it on either pass costs the same, so the search picks
 * at random and may give "serve, drive, serve" down one road. This function serves each street on
 * the first pass wherever that is no worse. `walked` is the solution for the run's best plan.
 * Returns whether the plan changed. */
bool serve_on_first_pass(Run *run, const Solution *walked);
