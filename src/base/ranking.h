/* Items with a key to sort them by. */
#pragma once

typedef struct {
    double key;
    int item;
} Ranked;

/* By rising key, then by item, so that the order never depends on the C library. */
void ranking_sort(Ranked *ranking, int count);
