/* Nested dissection: the streets are halved again and again at as few links as will do, such as the
 * bridges over a river. A hierarchy that ranks those links highest has short searches. */
#pragma once

#include "base/deadline.h"
#include "graph/network.h"

/* By vertex of network->forward: 0, or if it is on a cut, the higher the larger the part that was
 * cut. NULL when memory runs out; it may also stop early when cancelled. */
int *dissect(const Network *network, Arena *arena, const Deadline *deadline);
