#include "solvers/auto/scan.h"

#define HIGHEST_BOUND 0x1p51

#define INLINE static inline __attribute__((always_inline))

INLINE Candidate make_candidate(const Draft *draft, const Scan *scan, double price, int place,
                                Cost way) {
    const Visit *slot = &draft->visits[scan->slots[place]];
    Load over = max_i64(scan->task->demand[0] - max_i64(draft->trips[slot->trip].room[0], 0), 0);
    Cost bound = way - slot->deadhead + (Cost)(price * (double)over);
    return bound * MAX_SLOTS + (place ^ scan->shuffle);
}

/* For a task with one mode or two, from the rows of the table that hold its paths. */
INLINE Candidate scan_rows(const Draft *draft, Scan scan, double price, int modes,
                           Candidate *restrict candidates) {
    const Table *table = &draft->oracle->table;
    const Mode *one = &draft->problem->modes[scan.task->first_mode];
    const Mode *two = one + modes - 1;
    const int32_t *into_one = &table->costs_into[(size_t)one->entry * table->stride];
    const int32_t *from_one = &table->costs[(size_t)one->exit * table->stride];
    const int32_t *into_two = &table->costs_into[(size_t)two->entry * table->stride];
    const int32_t *from_two = &table->costs[(size_t)two->exit * table->stride];
    Candidate least = INT64_MAX;
    for (int place = 0; place < scan.count; place++) {
        const Visit *slot = &draft->visits[scan.slots[place]];
        Cost way = one->cost + (into_one[slot->exit] + from_one[slot->next_entry]);
        if (modes == 2)
            way = min_i64(way, two->cost + (into_two[slot->exit] + from_two[slot->next_entry]));
        candidates[place] = make_candidate(draft, &scan, price, place, way);
        least = min_i64(least, candidates[place]);
    }
    return least;
}

/* The same where each route has its own table. */
static Candidate scan_profiles(const Draft *draft, Scan scan, double price,
                               Candidate *restrict candidates) {
    int first = scan.task->first_mode;
    int last = first + scan.task->mode_count - 1;
    const Mode *modes = draft->problem->modes;
    size_t stride = draft->oracle->table.stride;
    size_t into_one = (size_t)modes[first].entry * stride;
    size_t from_one = (size_t)modes[first].exit * stride;
    size_t into_two = (size_t)modes[last].entry * stride;
    size_t from_two = (size_t)modes[last].exit * stride;
    Candidate least = INT64_MAX;
    for (int place = 0; place < scan.count; place++) {
        const Visit *slot = &draft->visits[scan.slots[place]];
        const Oracle *oracle = draft->trips[slot->trip].oracle;
        const int32_t *into = &oracle->table.costs_into[slot->exit];
        const int32_t *from = &oracle->table.costs[slot->next_entry];
        Cost way = min_i64(oracle->modes[first].cost + (into[into_one] + from[from_one]),
                           oracle->modes[last].cost + (into[into_two] + from[from_two]));
        candidates[place] = make_candidate(draft, &scan, price, place, way);
        least = min_i64(least, candidates[place]);
    }
    return least;
}

static Candidate scan_any(const Draft *draft, const Scan *scan, double price,
                          Candidate *candidates) {
    Candidate least = INT64_MAX;
    for (int place = 0; place < scan->count; place++) {
        const Visit *slot = &draft->visits[scan->slots[place]];
        Oracle *oracle = draft->trips[slot->trip].oracle;
        const Mode *modes = &oracle->modes[scan->task->first_mode];
        Cost way = (Cost)HIGHEST_BOUND;
        for (const Mode *mode = modes; mode < modes + scan->task->mode_count; mode++)
            way = min_i64(way, oracle_cost(oracle, slot->exit, mode->entry) + mode->cost +
                                   oracle_cost(oracle, mode->exit, slot->next_entry));
        candidates[place] = make_candidate(draft, scan, price, place, way);
        least = min_i64(least, candidates[place]);
    }
    return least;
}

Candidate scan_slots(const Draft *draft, const Scan *scan, Candidate *candidates) {
    const Task *task = scan->task;
    double price = scan->overload_price;
    if (price * (double)task->demand[0] > HIGHEST_BOUND)
        price = HIGHEST_BOUND / (double)task->demand[0];
    if (!draft->has_rows || task->mode_count > 2)
        return scan_any(draft, scan, price, candidates);
    if (draft->problem->profile_count > 1)
        return scan_profiles(draft, *scan, price, candidates);
    return task->mode_count == 1 ? scan_rows(draft, *scan, price, 1, candidates)
                                 : scan_rows(draft, *scan, price, 2, candidates);
}
