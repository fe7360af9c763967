#include "solvers/auto/cross.h"

#include <math.h>

#include "search/strings.h"
#include "solvers/auto/partner.h"

enum { MOST_STEPS = 64 };

/* A walk from a slot along a trip, forwards or backwards, seen as if it were forwards. Cut k is the
 * slot after k tasks. */
typedef struct {
    int trip;
    bool backwards;
    int length;
    int slots[MOST_STEPS + 1]; /* the visit that each cut's slot follows in the draft */
    int behind[MOST_STEPS + 1], ahead[MOST_STEPS + 1]; /* the points on either side of it */
    Load loads[MOST_STEPS + 1];
    Cost costs[MOST_STEPS + 1]; /* of the slots themselves */
} Walk;

/* Stops before it reaches the slot `barrier`. */
static void take_walk(const Draft *draft, Walk *walk, int slot, int most, int barrier) {
    const Visit *visits = draft->visits;
    Load load = 0;
    walk->trip = visits[slot].trip;
    for (walk->length = 0;; walk->length++) {
        const Visit *visit = &visits[slot];
        int cut = walk->length;
        walk->slots[cut] = slot;
        walk->behind[cut] = walk->backwards ? visit->next_entry : visit->exit;
        walk->ahead[cut] = walk->backwards ? visit->exit : visit->next_entry;
        walk->costs[cut] = visit->deadhead;
        walk->loads[cut] = load;
        int task = walk->backwards ? slot : visit->next;
        slot = walk->backwards ? visit->previous : task;
        if (cut == most || !draft_is_task(draft, task) || slot == barrier)
            return;
        load += draft->problem->tasks[task].demand[0];
    }
}

static double overload(const Annealer *annealer, const Walk *a, const Walk *b, Load moved) {
    if (a->trip == b->trip)
        return 0;
    const Trip *trips = annealer->draft.trips;
    return CROSS_LOAD * price_of_excess(&annealer->prices, 0) *
           (double)(max_i64(-trips[a->trip].room[0] - moved, 0) +
                    max_i64(moved - trips[b->trip].room[0], 0));
}

/* The estimated change in price from swapping the first i tasks of `a` with the first j of `b`. */
static double price_of(Annealer *annealer, const Walk *a, const Walk *b, int i, int j) {
    Oracle *oracle = annealer->draft.trips[a->trip].oracle;
    Cost cost = -a->costs[0] - b->costs[0];
    if (j == 0)
        cost += oracle_cost(oracle, a->behind[0], a->ahead[i]) +
                oracle_cost(oracle, b->behind[0], a->ahead[0]) +
                oracle_cost(oracle, a->behind[i], b->ahead[0]) - a->costs[i];
    else
        cost += oracle_cost(oracle, a->behind[0], b->ahead[0]) +
                oracle_cost(oracle, b->behind[0], a->ahead[0]) +
                oracle_cost(oracle, a->behind[i], b->ahead[j]) +
                oracle_cost(oracle, b->behind[j], a->ahead[i]) - a->costs[i] - b->costs[j];
    return (double)cost + overload(annealer, a, b, a->loads[i] - b->loads[j]);
}

static String cut_walk(Draft *draft, const Walk *walk, int length, int *modes, int *after) {
    *after = walk->slots[walk->backwards ? length : 0];
    return string_cut(draft, *after, draft->visits[walk->slots[walk->backwards ? 0 : length]].next,
                      modes);
}

static void swap_strings(Annealer *annealer, const Walk *a, const Walk *b, int i, int j) {
    Draft *draft = &annealer->draft;
    int after[2];
    String strings[] = {cut_walk(draft, a, i, annealer->strings[0], &after[0]),
                        cut_walk(draft, b, j, annealer->strings[1], &after[1])};
    for (int side = 0; side < 2; side++) {
        if (a->backwards != b->backwards)
            string_reverse(draft->problem, strings[1 - side]);
        string_paste(draft, after[side], strings[1 - side]);
    }
    tidy_trip(draft, a->trip);
}

static int task_before_cut(const Walk *walk, int cut) {
    return walk->backwards ? walk->slots[cut - 1] : walk->slots[cut];
}

/* The strings end where the walks come close again: the second walk's tasks are marked, and looked
 * for among the nearest of each of the first's. */
static void swap_best(Annealer *annealer, const Walk *a, const Walk *b) {
    const Draft *draft = &annealer->draft;
    uint32_t base = annealer->listings;
    annealer->listings += MOST_STEPS + 1;
    for (int j = 1; j <= b->length; j++)
        annealer->listed[task_before_cut(b, j)] = base + (uint32_t)j;
    double least = INFINITY;
    int best[2] = {0, 0};
    for (int i = 2; i <= a->length; i++) {
        int task = task_before_cut(a, i);
        for (int near = -1;
             near < min_int(draft->problem->neighbour_counts[task], b->length ? CROSS_NEAR : 0);
             near++) {
            uint32_t j =
                near < 0 ? 0
                         : annealer->listed[problem_neighbours(draft->problem, task)[near]] - base;
            if (near >= 0 && j - 1 >= (uint32_t)b->length)
                continue;
            double price = price_of(annealer, a, b, i, (int)j);
            if (price <= least) {
                least = price;
                best[0] = i;
                best[1] = (int)j;
            }
        }
    }
    if (best[0])
        swap_strings(annealer, a, b, best[0], best[1]);
}

void cross_exchange(Annealer *annealer, int seed) {
    const Problem *problem = annealer->problem;
    Draft *draft = &annealer->draft;
    int other = draw_partner(annealer, seed);
    if (other == NONE)
        return;
    uint64_t bits = random_bits(&annealer->random);
    Walk a;
    Walk b;
    a.backwards = problem->paths.symmetric && !problem->has_windows && bits & 1;
    b.backwards = problem->paths.symmetric && !problem->has_windows && bits & 2;
    int slot_a = a.backwards ? seed : draft->visits[seed].previous;
    int slot_b = bits & 4 ? other : draft->visits[other].previous;
    if (slot_a == slot_b)
        return;
    bool same_trip = draft->visits[seed].trip == draft->visits[other].trip;
    take_walk(draft, &a, slot_a, CROSS_LENGTH, slot_b);
    take_walk(draft, &b, slot_b, same_trip ? 0 : CROSS_LENGTH, NONE);
    swap_best(annealer, &a, &b);
}
