#include "base/ranking.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/random.h"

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

/* Hoare's selection. Its pivots are drawn at random, so that no order of the input makes it slow.
 */
void ranking_select(Ranked *ranking, int count, int place) {
    Random random = {(uint64_t)count};
    for (int low = 0, high = count - 1; low < high;) {
        Ranked pivot = ranking[low + random_below(&random, high - low + 1)];
        int left = low;
        int right = high;
        while (left <= right) {
            while (comes_before(&ranking[left], &pivot))
                left++;
            while (comes_before(&pivot, &ranking[right]))
                right--;
            if (left > right)
                break;
            Ranked moved = ranking[left];
            ranking[left++] = ranking[right];
            ranking[right--] = moved;
        }
        low = right < place ? left : low;
        high = place < left ? right : high;
    }
}
