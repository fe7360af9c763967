/* Least-cost paths for the brute force. A state is a node, when the vehicle may leave it in any
 * direction, or else node_count + the pass (2 * link + direction) that it has just made. */
#pragma once

#include "model/instance.h"

enum { MAX_STATES = 48 };

typedef struct {
    const Instance *instance;
    bool has_turns;
    int count;
    Effort between[MAX_STATES][MAX_STATES]; /* the cost is INFINITY where there is no way */
} BrutePaths;

void brute_paths_build(BrutePaths *paths, const Instance *instance);
int brute_state_node(const BrutePaths *paths, int state);
int brute_state_after(const BrutePaths *paths, int pass);
Effort brute_way_to_node(const BrutePaths *paths, int state, int node);

/* Up to the start of the pass, with the turn into it. */
Effort brute_way_to_pass(const BrutePaths *paths, int state, int pass);
