/* Rounds of the primal-dual method, with a search for cuts between them. */
#pragma once

#include "bound/bounder.h"
#include "bound/primal_dual.h"

/* Goes on until this part of the bounder's budget is spent. False when memory runs out. */
bool primal_dual_run(PrimalDual *method, Bounder *bounder, const BoundBudget *budget);
