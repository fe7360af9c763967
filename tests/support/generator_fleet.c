/* The depots, facilities and vehicles of a random instance. */
#include "base/minmax.h"
#include "tests/support/generator_parts.h"

static void put_depots(Generator *g) {
    g->depots = USES(SEVERAL_DEPOTS) ? 2 : 1;
    PUT(",\"depots\":[");
    for (int i = 0; i < g->depots; i++) {
        PUT("%s{\"node\":%d", comma(i), i == 0 ? 1 : between(g, 2, g->nodes));
        if (USES(DEPOT_CAPACITY))
            put_load(g, "capacity", 5, 18);
        PUT("}");
    }
    PUT("]");
}

static void put_facilities(Generator *g) {
    PUT(",\"flow\":\"%s\",\"facilities\":[", USES(DELIVER) ? "deliver" : "collect");
    for (int i = 0, count = between(g, 1, 2); i < count; i++) {
        PUT("%s{\"node\":%d", comma(i), any_node(g));
        put_number(g, "cost", 0, 4);
        put_number(g, "time", 0, 8);
        if (USES(FACILITY_HOURS) && !one_in(g, 4))
            generate_windows(g, 10, 60);
        PUT("}");
    }
    PUT("]");
}

static void put_rates(Generator *g) {
    static const double prices[] = {0.1, 0.25, 0.5, 1.5, 2, 3};
    /* The last one gives times that no decimal holds exactly. */
    static const double speeds[] = {0.5, 0.8, 1.25, 2, 4, 1.37};
    if (USES(COST_FACTOR) && !one_in(g, 4))
        PUT(",\"cost_factor\":%g", prices[between(g, 0, 5)]);
    if (USES(TIME_COST) && !one_in(g, 4))
        PUT(",\"time_cost\":%g", prices[between(g, 0, 5)]);
    if (USES(SPEED_FACTOR) && !one_in(g, 4))
        PUT(",\"speed_factor\":%g", speeds[between(g, 0, 5)]);
    if (USES(OVERTIME) && !one_in(g, 4)) {
        PUT(",\"overtime\":{\"cost\":%g", prices[between(g, 0, 5)]);
        put_number(g, "after", 0, 35);
        PUT("}");
    }
}

/* The second break's window may open before the first break is over, but never closes by then. */
static void put_breaks(Generator *g) {
    int open = between(g, 0, 20);
    int free_from = 0;
    PUT(",\"breaks\":[");
    for (int i = 0, count = one_in(g, 3) ? 2 : 1; i < count; i++) {
        int begin = max_int(open, free_from);
        int close = begin + (one_in(g, 2) ? between(g, 0, 3) : between(g, 4, 25));
        int duration = between(g, 1, 10);
        PUT("%s{\"duration\":%g,\"after\":[%g,%g]}", comma(i), duration * g->unit, open * g->unit,
            close * g->unit);
        free_from = begin + duration + 1;
        open += between(g, 1, 25);
    }
    PUT("]");
}

static void put_vehicle(Generator *g, int position) {
    PUT("%s{\"id\":\"v%d\"", comma(position), position);
    put_load(g, "capacity", 5, 14);
    if (position > 0 && one_in(g, 2))
        PUT(",\"depot\":%d", between(g, 1, g->depots));
    if (USES(VEHICLE_COUNT))
        PUT(",\"count\":%d", between(g, 1, 2));
    if (USES(FIXED_COST))
        put_number(g, "fixed_cost", 0, 20);
    if (USES(MAX_DURATION))
        put_number(g, "max_duration", 20, 70);
    if (USES(SKILLS) && one_in(g, 2))
        PUT(",\"skills\":[\"narrow\"]");
    if (USES(OPEN_END) && !one_in(g, 3))
        PUT(",\"open_end\":true");
    else if (USES(END_DEPOT) && one_in(g, 2))
        PUT(",\"end_depot\":%d", between(g, 1, g->depots));
    if (USES(SHIFT))
        put_window(g, "shift", 30, 90);
    for (int i = 0; USES(SIZE_LIMITS) && i < 2; i++)
        if (!one_in(g, 4))
            PUT(",\"%s\":%g", SIZE_NAMES[g->size_kinds[i]], between(g, 4, 8) / 2.0);
    put_rates(g);
    if (USES(BREAKS) && !one_in(g, 5))
        put_breaks(g);
    if (USES(DAYS))
        generate_working_days(g);
    PUT("}");
}

void generate_fleet(Generator *g) {
    put_depots(g);
    if (USES(FACILITIES))
        put_facilities(g);
    int types = USES(MIXED_FLEET) ? 2 + (USES(SIZE_LIMITS) && one_in(g, 3)) : 1;
    PUT(",\"vehicles\":[");
    for (int i = 0; i < types; i++)
        put_vehicle(g, i);
    PUT("]");
}
