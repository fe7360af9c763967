/* The streets to serve and the stops of a random instance. */
#include "tests/support/generator_parts.h"

/* The lengths are those of a single window. Several are shorter, so that the gaps matter. */
void generate_windows(Generator *g, int shortest, int longest) {
    if (!USES(SEVERAL_WINDOWS) || one_in(g, 4)) {
        put_window(g, "time_window", shortest, longest);
        return;
    }
    PUT(",\"time_window\":[");
    for (int i = 0, count = between(g, 2, 3), open = between(g, 0, 15); i < count; i++) {
        int close = open + between(g, shortest / 3, longest / 3);
        PUT("%s[%g,%g]", comma(i), open * g->unit, close * g->unit);
        open = close + between(g, 1, 25);
    }
    PUT("]");
}

static void put_need(Generator *g) {
    g->tasks++;
    put_load(g, "demand", 1, 6);
    if (one_in(g, 2))
        put_number(g, "service_cost", 0, 12);
    if (one_in(g, 3))
        put_number(g, "service_time", 0, 12);
    if (USES(SKILLS) && one_in(g, 3))
        PUT(",\"skills\":[\"narrow\"]");
    if (USES(TIME_WINDOWS) && one_in(g, 2))
        generate_windows(g, 0, 40);
    if (USES(OPTIONAL_TASKS) && one_in(g, 2))
        put_number(g, "penalty", 0, 30);
    if (USES(PRIORITIES) && !one_in(g, 4))
        PUT(",\"priority\":%d", one_in(g, 4) ? 5 : between(g, 1, 2));
    bool is_pinned = USES(PINNED_TASKS) && one_in(g, 2);
    if (is_pinned)
        PUT(",\"route\":\"%s\"", one_in(g, 3) ? "1" : "north");
    if (USES(DAYS))
        generate_task_days(g, is_pinned);
}

/* Returns the number of tasks that the link then has. */
static int put_sides(Generator *g) {
    static const char *const sides[] = {"forward", "backward", "both"};
    bool has_room = g->tasks < MOST_TASKS;
    int side = between(g, 0, has_room ? 2 : 1);
    if (USES(REVERSE_DEMAND) && has_room && one_in(g, 2))
        side = 2;
    PUT(",\"service\":\"%s\"", sides[side]);
    if (side < 2)
        return 1;
    g->tasks++;
    if (USES(REVERSE_DEMAND) && !one_in(g, 4))
        put_load(g, "reverse_demand", 0, 9);
    return 2;
}

static void put_passes(Generator *g, int sides) {
    int more = one_in(g, 3) ? 2 : 1;
    if (g->tasks + more * sides > MOST_TASKS - USES(STOPS))
        return;
    g->tasks += more * sides;
    PUT(",\"passes\":%d", 1 + more);
}

void generate_service(Generator *g, bool oneway) {
    put_need(g);
    if (USES(WINDY) && !oneway && one_in(g, 3))
        put_number(g, "reverse_service_cost", 0, 12);
    int sides = USES(KERBS) && !oneway && !one_in(g, 3) ? put_sides(g) : 1;
    if (USES(PASSES) && !one_in(g, 3))
        put_passes(g, sides);
}

void generate_stops(Generator *g) {
    int count = between(g, 1, MOST_TASKS - g->tasks > 1 ? MOST_TASKS - g->tasks : 1);
    PUT(",\"stops\":[");
    for (int i = 0; i < count && g->tasks < MOST_TASKS; i++) {
        PUT("%s{\"node\":%d", comma(i), any_node(g));
        put_need(g);
        PUT("}");
    }
    PUT("]");
}
