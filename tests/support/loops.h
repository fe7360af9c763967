/* Plans in a few letters, over loops at the depot in a cycle of four days. */
#pragma once

#include "model/solution.h"

/* The links a, b and c, of cost 1 and demand 1, and the days mon to thu. The arguments are fields
 * for the link a, the depot and the vehicle "van"; each is empty or begins with a comma. */
Instance *loops_in_four_days(const char *link, const char *depot, const char *vehicle);

/* From words like "x=1ab 3A": the route "x" serves a and b on the first day, and one without an id
 * serves a backward on the third. In place of the day, "-" is none and "?" one that is lost. The
 * loops that no route serves are listed as unserved. */
Solution *plan_over_loops(const char *words);
