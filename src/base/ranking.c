#include "base/ranking.h"

#include <stdbool.h>
#include <stdlib.h>

static bool comes_before(const Ranked *a, const Ranked *b) {
    return a->key < b->key || (a->key == b->key && a->item < b->item);
}

static int compare(const void *a, const void *b) {
    return comes_before(b, a) - comes_before(a, b);
}

void ranking_sort(Ranked *ranking, int count) {
    /* The search sorts a handful of tasks in every iteration, where qsort would allocate. */
    if (count > 128) {
        qsort(ranking, (size_t)count, sizeof *ranking, compare);
        return;
    }
    for (int i = 1; i < count; i++) {
        Ranked moved = ranking[i];
        int place = i;
        for (; place > 0 && comes_before(&moved, &ranking[place - 1]); place--)
            ranking[place] = ranking[place - 1];
        ranking[place] = moved;
    }
}

int ranking_first_from(const Ranked *ranking, int count, double key) {
    int low = 0;
    for (int high = count; low < high;) {
        int middle = low + (high - low) / 2;
        if (ranking[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
