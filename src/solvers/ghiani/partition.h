/* The constructive heuristic of Ghiani, Guerriero, Laporte and Musmanno 2004. Their feasibility
 * test, that each street can be served alone, is passed by every task of a compiled problem. */
#pragma once

#include "model/rules.h"
#include "search/split.h"

#define GHIANI_RULES (RULE(STREETS) | RULE(FACILITIES) | RULE(MAX_DURATION) | RULE(FIXED_COST))

/* Splits a rural postman tour into the empty plan. False if the run is cut short, or its arena
 * fails. */
bool partition_construct(Splitter *splitter, Plan *plan);
