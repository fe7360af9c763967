#pragma once

#include "solvers/auto/annealer.h"

/* Puts the removed tasks back. Returns whether the draft then lies at most `allowed` above the
 * totals `before`; once that is out of reach it gives up, and the draft has to be undone. */
bool recreate(Annealer *annealer, const Totals *before, double allowed);
