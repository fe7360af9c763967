/* A small instance as the integer programme of Kansou and Yassine 2009, in CPLEX's LP format. */
#pragma once

#include "base/faults.h"
#include "model/instance.h"

/* The caller frees the text. NULL with faults if the instance is too large, or has a rule that the
 * programme lacks. */
char *instance_to_lp(const Instance *instance, Faults *faults);
