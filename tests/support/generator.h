/* Tiny random instances, small enough for the brute force. */
#pragma once

#include "model/rules.h"

/* The rules that need no turns, kerbs, windows or special vehicles. */
#define BASIC_RULES (RULE(TURNS) - 1)

/* Instance JSON with at most five tasks that uses a random choice of the allowed rules, and no
 * others. Networks may have islands, one-way traps, loops and parallel links; with RULE_STOPS some
 * instances have a matrix or a metric instead. The caller frees the text. */
char *random_instance(uint64_t seed, Rules allowed);
