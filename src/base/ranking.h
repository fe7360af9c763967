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

/* Puts the item that belongs at a place there, with those that come before it on its left. */
void ranking_select(Ranked *ranking, int count, int place);

/* Keeps the `most` lowest keys that are offered, in order; of equal ones, the earliest. */
static inline void ranking_offer(Ranked *ranking, int *count, int most, Ranked offered) {
    if (*count == most && offered.key >= ranking[most - 1].key)
        return;
    int place = *count < most ? (*count)++ : most - 1;
    for (; place > 0 && offered.key < ranking[place - 1].key; place--)
        ranking[place] = ranking[place - 1];
    ranking[place] = offered;
}
