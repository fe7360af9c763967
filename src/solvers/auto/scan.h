/* The innermost loop of the search: what a task would at least add in each of a list of slots. */
#pragma once

#include "search/draft.h"

enum { SLOT_BITS = 10, MAX_SLOTS = 1 << SLOT_BITS, SCAN_LANES = 8 };

/* A candidate holds a lower bound on the price in its high bits and the slot's place in the list in
 * its low bits, so the least candidate identifies its slot. */
typedef int64_t Candidate;

static inline Cost candidate_cost(Candidate candidate) {
    return candidate >> SLOT_BITS;
}

typedef struct {
    const Task *task;
    double overload_price; /* in the first dimension, the only one that a candidate counts */
    const int
        /* Each slot is named by the visit before it. Valid visits pad the list to a multiple of
         * SCAN_LANES. */
        *slots;
    int count;
    int shuffle; /* is xor-ed into each place, to break ties at random */
} Scan;

static inline int candidate_place(const Scan *scan, Candidate candidate) {
    return (int)((candidate ^ scan->shuffle) & (MAX_SLOTS - 1));
}

/* Each writes a candidate for every slot, the detour and the price of the overload, and returns the
 * least. They give the same candidates. The second needs AVX2, and a draft for which
 * scan_suits_avx2. */
Candidate scan_slots(const Draft *draft, const Scan *scan, Candidate *candidates);
Candidate scan_slots_avx2(const Draft *draft, const Scan *scan, Candidate *candidates);
bool scan_suits_avx2(const Draft *draft);
