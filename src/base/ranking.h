/* Items with a key to sort them by. */
#pragma once

typedef struct {
    double key;
    int item;
} Ranked;

/* By rising key, then by item, so that the order never depends on the C library. */
void ranking_sort(Ranked *ranking, int count);

/* In a sorted ranking, the first position whose key is at least `key`; `count` if there is none. */
int ranking_first_from(const Ranked *ranking, int count, double key);
