/* The innermost loop of the search: what a task would at least add in each of a list of gaps. */
#pragma once

#include "search/draft.h"

enum { GAP_BITS = 10, MAX_GAPS = 1 << GAP_BITS, SCAN_LANES = 8 };

/* A bound in the high bits and a gap's place in the list in the low ones, so that the least bid
 * names its gap. */
typedef int64_t Bid;

static inline Cost bid_cost(Bid bid) {
    return bid >> GAP_BITS;
}

typedef struct {
    const Task *task;
    double overload_price; /* in the first dimension, the only one that a bid counts */
    const int *gaps; /* the visits before them; any visits follow, up to a multiple of SCAN_LANES */
    int count;
    int shuffle; /* is xor-ed into each place, so that ties fall anywhere */
} Scan;

static inline int bid_place(const Scan *scan, Bid bid) {
    return (int)((bid ^ scan->shuffle) & (MAX_GAPS - 1));
}

/* Each writes a bid for every gap, the detour and the price of the overload, and returns the least.
 * They give the same bids. The second needs AVX2, and a draft for which scan_suits_avx2. */
Bid scan_gaps(const Draft *draft, const Scan *scan, Bid *bids);
Bid scan_gaps_avx2(const Draft *draft, const Scan *scan, Bid *bids);
bool scan_suits_avx2(const Draft *draft);
