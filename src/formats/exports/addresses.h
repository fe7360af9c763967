/* Which addresses each serving step of a plan empties. */
#pragma once

#include "formats/exports/stretches.h"

/* The numbers of the step's addresses. Returns how many they are, and 0 when memory runs out. */
int step_addresses(Export *export, const Route *route, const Step *step, const int **addresses);

double stretch_bins(Export *export, const Route *route, const Stretch *stretch);
