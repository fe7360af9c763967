/* A stretch as one sentence, for a driver's screen. */
#pragma once

#include "formats/exports/stretches.h"

/* Adds a sentence such as "Turn left, serve High Street for 220 m to Mill Lane". The instance has
 * longitudes and latitudes. */
void write_instruction(Buffer *out, Export *export, const Route *route, const Stretch *stretch);
