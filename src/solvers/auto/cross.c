#include "solvers/auto/cross.h"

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

/* The cost of a path as a walk sees it. Walks in opposite directions need symmetric paths. */
static Cost cost_along(Oracle *oracle, bool backwards, int from, int to) {
    return oracle_cost(oracle, backwards ? to : from, backwards ? from : to);
}

/* The estimated change in price from swapping the first i tasks of `a` with the first j of `b`. */
static double price_of(Annealer *annealer, const Walk *a, const Walk *b, int i, int j) {
    Oracle *oracle = annealer->draft.trips[a->trip].oracle;
    bool backwards = a->backwards;
    Cost cost = cost_along(oracle, backwards, b->behind[0], a->ahead[0]) +
                cost_along(oracle, backwards, a->behind[i], b->ahead[j]) - a->costs[0] -
                a->costs[i] - b->costs[0];
    if (j == 0)
        cost += cost_along(oracle, backwards, a->behind[0], a->ahead[i]);
    else
        cost += cost_along(oracle, backwards, a->behind[0], b->ahead[0]) +
                cost_along(oracle, backwards, b->behind[j], a->ahead[i]) - b->costs[j];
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
static void swap_best(Annealer *annealer, const Walk *a, const Walk *b, double highest_price) {
    const Draft *draft = &annealer->draft;
    uint32_t base = annealer->listings;
    annealer->listings += MOST_STEPS + 1;
    for (int j = 1; j <= b->length; j++)
        annealer->listed[task_before_cut(b, j)] = base + (uint32_t)j;
    double least = highest_price;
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

/* The slot beside a task that has the longer deadhead. */
static int dearer_slot(const Draft *draft, int task, bool backwards) {
    int before = draft->visits[task].previous;
    Cost in = draft->visits[before].deadhead;
    Cost out = draft->visits[task].deadhead;
    return in > out || (in == out && !backwards) ? before : task;
}

/* Of some slots beside the seed's nearest tasks, the one that is cheapest to cross with its own.
 * NONE if no draw gives one. */
static int draw_second_slot(Annealer *annealer, int seed, int first, bool opposite) {
    const Visit *visits = annealer->draft.visits;
    const Visit *own = &visits[first];
    Oracle *oracle = draft_oracle(&annealer->draft, first);
    int best = NONE;
    Cost least = INT64_MAX;
    for (int i = 0; i < PARTNER_DRAWS; i++) {
        int other = draw_partner(annealer, seed);
        int slot = other == NONE || i % 2 ? other : visits[other].previous;
        if (slot == NONE || slot == first)
            continue;
        int from = opposite ? visits[slot].next_entry : visits[slot].exit;
        int to = opposite ? visits[slot].exit : visits[slot].next_entry;
        Cost cost = oracle_cost(oracle, own->exit, to) +
                    oracle_cost(oracle, from, own->next_entry) - visits[slot].deadhead;
        if (cost < least) {
            least = cost;
            best = slot;
        }
    }
    return best;
}

/* Two walks in one trip stop short of each other's start. If they go in opposite directions they
 * could still overlap, so the second then stays where it is. */
static void cross_once(Annealer *annealer, int seed, double highest_price) {
    const Problem *problem = annealer->problem;
    const Draft *draft = &annealer->draft;
    uint64_t bits = random_bits(&annealer->random);
    bool opposite = problem->paths.symmetric && !problem->has_windows && bits & 2;
    Walk a;
    Walk b;
    a.backwards = bits & 1;
    b.backwards = a.backwards != opposite;
    int first = dearer_slot(draft, seed, a.backwards);
    int second = draw_second_slot(annealer, seed, first, opposite);
    if (second == NONE)
        return;
    bool same_trip = draft->visits[first].trip == draft->visits[second].trip;
    take_walk(draft, &a, first, CROSS_LENGTH, second);
    take_walk(draft, &b, second, same_trip && opposite ? 0 : CROSS_LENGTH, first);
    swap_best(annealer, &a, &b, highest_price);
}

void cross_exchange(Annealer *annealer, int seed, double allowed) {
    int edits = annealer->draft.edit_count;
    for (int i = 0; i < CROSS_TRIES && annealer->draft.edit_count == edits; i++)
        cross_once(annealer, seed, allowed + CROSS_SLACK * annealer->problem->spacing);
}
