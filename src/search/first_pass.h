#pragma once

#include "search/run.h"

/* Where a trip drives a street twice, serving it on either pass costs the same, and a search picks
 * at random: "serve, drive, serve" down one road. This serves it on the first pass wherever that is
 * no worse. `walked` is the run's best plan. Returns whether that changed. */
bool serve_on_first_pass(Run *run, const Solution *walked);
