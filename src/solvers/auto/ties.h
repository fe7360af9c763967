#pragma once

#include "search/run.h"

/* Of plans that cost the same, users expect the one with fewer routes, and with the stops at one
 * node in one route. The search ignores both, so this joins routes and gathers stops in the run's
 * best plan wherever that is no worse. False when memory runs out. */
bool break_ties(Run *run);
