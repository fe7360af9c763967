#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "base/minmax.h"
#include "base/random.h"
#include "graph/matching.h"

enum { MOST = 16 };

/* Over subsets: the first vertex of each is matched with every other in turn. */
static Cost least_matching(const Cost *costs, int count) {
    static Cost least[1 << MOST];
    for (unsigned set = 1; set < 1U << count; set++) {
        int first = __builtin_ctz(set);
        least[set] = BOUNDLESS;
        for (int other = first + 1; other < count; other++)
            if (set >> other & 1)
                least[set] = min_i64(least[set], costs[first * count + other] +
                                                     least[set ^ 1U << first ^ 1U << other]);
    }
    return least[(1U << count) - 1];
}

Test(matching, costs_least, .timeout = 120) {
    Random random = {1};
    for (int round = 0; round < 1500; round++) {
        int count = 2 + 2 * random_below(&random, round % 10 ? 6 : MOST / 2);
        int spread = round % 3 ? 100 : 6;
        int x[MOST];
        int y[MOST];
        Cost costs[MOST * MOST] = {0};
        for (int a = 0; a < count; a++) {
            x[a] = random_below(&random, spread);
            y[a] = random_below(&random, spread);
            for (int b = 0; b < a; b++)
                costs[a * count + b] = costs[b * count + a] =
                    round % 2 ? (Cost)hypot(x[a] - x[b], y[a] - y[b])
                              : random_below(&random, spread);
        }
        Arena arena = {0};
        int mates[MOST];
        cr_assert(match_perfectly(costs, count, mates, &arena, &(Deadline){.at = INFINITY}));
        Cost twice = 0;
        for (int a = 0; a < count; a++) {
            cr_assert(mates[a] != a && mates[mates[a]] == a);
            twice += costs[a * count + mates[a]];
        }
        cr_assert_eq(twice, 2 * least_matching(costs, count), "round %d", round);
        arena_free(&arena);
    }
}
