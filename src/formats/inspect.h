/* The totals by which a planner can tell whether a map was read rightly. */
#pragma once

#include <jansson.h>

#include "model/instance.h"

/* NULL when memory runs out. */
json_t *inspect_network(const Instance *instance);
