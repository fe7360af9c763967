/* Routines of CARPET (Hertz, Laporte and Mittaz 2000), on lists of visits instead of walks. */
#pragma once

#include "search/orient.h"
#include "search/run.h"
#include "search/strings.h"

/* SHORTEN, with DROP and ADD within one route: turns tasks and moves each to its cheapest place in
 * its trip, until nothing saves. */
void carpet_shorten(Run *run, Orienter *orienter, String route);

/* SWITCH: reverses the loop between two passes of the tour through one point, drawn at random. */
void carpet_switch(Run *run, String tour);
