/* The simplex method on the relaxation by cost, with violated cuts added round by round. */
#pragma once

#include "bound/bounder.h"

/* False when memory runs out. */
bool cutting_planes_run(Bounder *bounder);
