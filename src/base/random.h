/* A small seeded generator (SplitMix64) that gives the same numbers everywhere. */
#pragma once

#include <stdint.h>

/* Starts as {seed}. */
typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* 0 to limit - 1. */
static inline int random_below(Random *random, int limit) {
    return (int)(((random_bits(random) >> 32) * (uint64_t)limit) >> 32);
}

/* At least 0 and less than 1. */
static inline double random_unit(Random *random) {
    return (double)(int64_t)(random_bits(random) >> 11) * 0x1p-53;
}

/* A position drawn in proportion to the weights, which are not negative. */
static inline int random_weighted(Random *random, const double *weights, int count) {
    double total = 0;
    for (int i = 0; i < count; i++)
        total += weights[i];
    double left = random_unit(random) * total;
    for (int i = 0; i < count - 1; i++) {
        left -= weights[i];
        if (left < 0)
            return i;
    }
    return count - 1;
}

static inline void random_shuffle(Random *random, int *items, int count) {
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(random, i + 1);
        int item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}
