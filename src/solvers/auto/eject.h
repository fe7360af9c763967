/* Ejection chains. When trips are nearly full, a change that would save cost often overloads one of
 * them. That trip may be able to hand a task to a trip with room, far from the ruin. */
#pragma once

#include "solvers/auto/annealer.h"

/* Whether trips hold so few tasks that the room left in them is often too small for one. */
bool ejections_pay(const Problem *problem);

/* Call it when the removed tasks are back and the draft is not acceptable. If only new overload
 * stands in the way, it moves a few tasks on, and returns whether the draft is acceptable then. */
bool eject_overload(Annealer *annealer, const Totals *before, double allowed);
