/* Items with a key to sort them by. */
#pragma once

typedef struct {
    double key;
    int item;
} Ranked;

/* Sorts by ascending key and then by item, so that the order never depends on the C library. */
void ranking_sort(Ranked *ranking, int count);

/* In a sorted ranking, the first position whose key is at least `key`; `count` if there is none. */
int ranking_first_from(const Ranked *ranking, int count, double key);

/* Partly sorts the ranking: the item at `place` is the one that a full sort would put there, and
 * all lower items come before it. */
void ranking_select(Ranked *ranking, int count, int place);

/* Adds an item to a sorted ranking that keeps only the `most` lowest keys. Among equal keys, the
 * earliest added are kept. */
static inline void ranking_offer(Ranked *ranking, int *count, int most, Ranked offered) {
    if (*count == most && offered.key >= ranking[most - 1].key)
        return;
    int place = *count < most ? (*count)++ : most - 1;
    for (; place > 0 && offered.key < ranking[place - 1].key; place--)
        ranking[place] = ranking[place - 1];
    ranking[place] = offered;
}
