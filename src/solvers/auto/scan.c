#include "solvers/auto/scan.h"

#define HIGHEST_BID 0x1p51

#define INLINE static inline __attribute__((always_inline))

INLINE Bid make_bid(const Draft *draft, const Scan *scan, double price, int place, Cost way) {
    const Visit *gap = &draft->visits[scan->gaps[place]];
    Load over = max_i64(scan->task->demand[0] - max_i64(draft->trips[gap->trip].room[0], 0), 0);
    Cost bound = way - gap->gap + (Cost)(price * (double)over);
    return bound * MAX_GAPS + (place ^ scan->shuffle);
}

/* For a task with one mode or two, from the rows of the table that hold its paths. */
INLINE Bid scan_rows(const Draft *draft, Scan scan, double price, int modes, Bid *restrict bids) {
    const Table *table = &draft->oracle->table;
    const Mode *one = &draft->problem->modes[scan.task->first_mode];
    const Mode *two = one + modes - 1;
    const int32_t *into_one = &table->costs_into[(size_t)one->entry * table->stride];
    const int32_t *from_one = &table->costs[(size_t)one->exit * table->stride];
    const int32_t *into_two = &table->costs_into[(size_t)two->entry * table->stride];
    const int32_t *from_two = &table->costs[(size_t)two->exit * table->stride];
    Bid least = INT64_MAX;
    for (int place = 0; place < scan.count; place++) {
        const Visit *gap = &draft->visits[scan.gaps[place]];
        Cost way = one->cost + (into_one[gap->exit] + from_one[gap->next_entry]);
        if (modes == 2)
            way = min_i64(way, two->cost + (into_two[gap->exit] + from_two[gap->next_entry]));
        bids[place] = make_bid(draft, &scan, price, place, way);
        least = min_i64(least, bids[place]);
    }
    return least;
}

static Bid scan_any(const Draft *draft, const Scan *scan, double price, Bid *bids) {
    const Mode *modes = &draft->problem->modes[scan->task->first_mode];
    Bid least = INT64_MAX;
    for (int place = 0; place < scan->count; place++) {
        const Visit *gap = &draft->visits[scan->gaps[place]];
        Cost way = (Cost)HIGHEST_BID;
        for (const Mode *mode = modes; mode < modes + scan->task->mode_count; mode++)
            way = min_i64(way, oracle_estimate(draft->oracle, gap->exit, mode->entry) + mode->cost +
                                   oracle_estimate(draft->oracle, mode->exit, gap->next_entry));
        bids[place] = make_bid(draft, scan, price, place, way);
        least = min_i64(least, bids[place]);
    }
    return least;
}

Bid scan_gaps(const Draft *draft, const Scan *scan, Bid *bids) {
    const Task *task = scan->task;
    double price = scan->overload_price;
    if (price * (double)task->demand[0] > HIGHEST_BID)
        price = HIGHEST_BID / (double)task->demand[0];
    if (!draft->oracle->table.costs_into || task->mode_count > 2)
        return scan_any(draft, scan, price, bids);
    return task->mode_count == 1 ? scan_rows(draft, *scan, price, 1, bids)
                                 : scan_rows(draft, *scan, price, 2, bids);
}
