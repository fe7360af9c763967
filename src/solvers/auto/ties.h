#pragma once

#include "search/run.h"

/* Of plans that cost the same, users expect the one with fewer routes, and with the stops at one
 * node in one route. The search does not care, so this changes the run's best plan to that wherever
 * it is no worse. False when memory runs out. */
bool break_ties(Run *run);
