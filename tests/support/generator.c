#include "tests/support/generator.h"

#include <criterion/criterion.h>
#include <stdio.h>

#include "base/random.h"

enum { MOST_TASKS = 5, MOST_LINKS = 10 };

typedef struct {
    Random random;
    Rules rules;
    FILE *out;
    double unit; /* 0.1 makes every number a decimal */
    int nodes, links, depots, tasks;
    int ends[MOST_LINKS][2];
} Generator;

#define USES(name) ((g->rules & RULE(name)) != 0)
#define PUT(...) fprintf(g->out, __VA_ARGS__)

static int between(Generator *g, int low, int high) {
    return low + random_below(&g->random, high - low + 1);
}

static bool one_in(Generator *g, int count) {
    return random_below(&g->random, count) == 0;
}

static int any_node(Generator *g) {
    return between(g, 1, g->nodes);
}

static const char *comma(int position) {
    return position > 0 ? "," : "";
}

static void put_number(Generator *g, const char *field, int low, int high) {
    PUT(",\"%s\":%g", field, between(g, low, high) * g->unit);
}

static void put_load(Generator *g, const char *field, int low, int high) {
    if (!USES(SEVERAL_CAPACITIES)) {
        put_number(g, field, low, high);
        return;
    }
    PUT(",\"%s\":[%g", field, between(g, low, high) * g->unit);
    PUT(",%g]", between(g, low, high) * g->unit);
}

static void put_window(Generator *g, const char *field, int shortest, int longest) {
    int open = between(g, 0, 30);
    PUT(",\"%s\":[%g,%g]", field, open * g->unit, (open + between(g, shortest, longest)) * g->unit);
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
        put_window(g, "time_window", 0, 40);
    if (USES(OPTIONAL_TASKS) && one_in(g, 2))
        put_number(g, "penalty", 0, 30);
}

static void put_service(Generator *g, bool oneway) {
    put_need(g);
    if (USES(WINDY) && !oneway && one_in(g, 3))
        put_number(g, "reverse_service_cost", 0, 12);
    if (!USES(KERBS) || oneway || one_in(g, 3))
        return;
    static const char *const sides[] = {"forward", "backward", "both"};
    int side = between(g, 0, g->tasks < MOST_TASKS ? 2 : 1);
    g->tasks += side == 2;
    PUT(",\"service\":\"%s\"", sides[side]);
}

/* A tree with a few branches missing, then links between any nodes. */
static void put_links(Generator *g) {
    g->links = between(g, g->nodes, MOST_LINKS);
    int most = USES(STOPS) ? MOST_TASKS - 2 : MOST_TASKS;
    PUT(",\"links\":[");
    for (int i = 0; i < g->links; i++) {
        bool branch = i + 2 <= g->nodes && !one_in(g, 10);
        int from = g->ends[i][0] = branch ? i + 2 : any_node(g);
        int to = g->ends[i][1] = branch ? between(g, 1, i + 1) : any_node(g);
        PUT("%s{\"from\":%d,\"to\":%d", comma(i), from, to);
        put_number(g, "cost", 0, 9);
        if (one_in(g, 2))
            put_number(g, "time", 1, 15);
        bool oneway = USES(ONE_WAY) && one_in(g, 3);
        if (oneway)
            PUT(",\"oneway\":true");
        else if (USES(WINDY) && one_in(g, 2))
            put_number(g, "reverse_cost", 1, 9);
        if (USES(STREETS) && g->tasks < most && (i == 0 || one_in(g, 2)))
            put_service(g, oneway);
        PUT("}");
    }
    PUT("]");
}

static void put_matrix(Generator *g, const char *field, bool with_gaps) {
    int cells[MOST_LINKS][MOST_LINKS] = {0};
    PUT("\"%s\":[", field);
    for (int row = 0; row < g->nodes; row++) {
        PUT("%s[", comma(row));
        for (int column = 0; column < g->nodes; column++) {
            if (column < row && !USES(WINDY))
                cells[row][column] = cells[column][row];
            else if (column != row)
                cells[row][column] = with_gaps && one_in(g, 5) ? NONE : between(g, 1, 15);
            if (cells[row][column] == NONE)
                PUT("%snull", comma(column));
            else
                PUT("%s%g", comma(column), cells[row][column] * g->unit);
        }
        PUT("]");
    }
    PUT("]");
}

static void put_travel(Generator *g) {
    PUT(",\"travel\":{");
    if (one_in(g, 2)) {
        PUT("\"metric\":\"%s\"", one_in(g, 2) ? "euclidean" : "euclidean_rounded");
        PUT(",\"speed\":%d", between(g, 1, 2));
    } else {
        bool timed = one_in(g, 2);
        put_matrix(g, "costs", !timed);
        if (timed) {
            PUT(",");
            put_matrix(g, "times", false);
        }
    }
    PUT("}");
}

static void put_stops(Generator *g) {
    int count = between(g, 1, MOST_TASKS - g->tasks > 1 ? MOST_TASKS - g->tasks : 1);
    PUT(",\"stops\":[");
    for (int i = 0; i < count && g->tasks < MOST_TASKS; i++) {
        PUT("%s{\"node\":%d", comma(i), any_node(g));
        put_need(g);
        PUT("}");
    }
    PUT("]");
}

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
        PUT("}");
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
    if (USES(END_DEPOT) && one_in(g, 2))
        PUT(",\"end_depot\":%d", between(g, 1, g->depots));
    if (USES(SHIFT))
        put_window(g, "shift", 30, 90);
    PUT("}");
}

static void put_turns(Generator *g) {
    if (one_in(g, 2))
        PUT(",\"u_turns\":\"dead_ends\"");
    if (one_in(g, 2)) {
        PUT(",\"turn_costs\":{\"straight\":0");
        put_number(g, "left", 0, 5);
        put_number(g, "right", 0, 2);
        put_number(g, "u_turn", 0, 9);
        PUT("}");
    }
    PUT(",\"turns\":[");
    for (int pair = 0, count = 0; pair < g->links * g->links; pair++) {
        int in = pair / g->links;
        int out = pair % g->links;
        int via = g->ends[in][1];
        if (via != g->ends[out][0] || !one_in(g, 3))
            continue;
        PUT("%s{\"from_link\":%d,\"via\":%d,\"to_link\":%d", comma(count++), in + 1, via, out + 1);
        if (one_in(g, 2))
            PUT(",\"forbidden\":true");
        else
            put_number(g, "cost", 0, 6);
        PUT("}");
    }
    PUT("]");
}

static void put_instance(Generator *g) {
    PUT("{\"nodes\":[");
    for (int i = 0; i < g->nodes; i++) {
        PUT("%s{\"id\":%d", comma(i), i + 1);
        put_number(g, "x", 0, 12);
        put_number(g, "y", 0, 12);
        PUT("}");
    }
    PUT("]");
    if (USES(STREETS) || one_in(g, 3))
        put_links(g);
    else
        put_travel(g);
    if (USES(STOPS))
        put_stops(g);
    if (USES(TURNS) && g->links > 0)
        put_turns(g);
    put_depots(g);
    if (USES(FACILITIES))
        put_facilities(g);
    PUT(",\"vehicles\":[");
    for (int i = 0; i < (USES(MIXED_FLEET) ? 2 : 1); i++)
        put_vehicle(g, i);
    PUT("]}");
}

char *random_instance(uint64_t seed, Rules allowed) {
    char *text = NULL;
    size_t size = 0;
    Generator generator = {.random = {seed}, .out = open_memstream(&text, &size)};
    Generator *g = &generator;
    cr_assert_not_null(g->out);
    g->rules = allowed & (Rules)random_bits(&g->random);
    if (!USES(STOPS))
        g->rules |= allowed & RULE(STREETS) ? RULE(STREETS) : RULE(STOPS);
    g->unit = one_in(g, 3) ? 0.1 : 1;
    g->nodes = between(g, 3, 6);
    put_instance(g);
    fclose(g->out);
    return text;
}
