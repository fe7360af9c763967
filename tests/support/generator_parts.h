/* What the files of the generator share.
 *
 * A rule draws random numbers only where it is used, so adding one leaves the instances of all
 * seeds without it as they are. */
#pragma once

#include <stdio.h>

#include "base/random.h"
#include "model/rules.h"

enum { MOST_TASKS = 5, MOST_LINKS = 10 };

typedef struct {
    Random random;
    Rules rules;
    FILE *out;
    double unit; /* 0.1 makes every number a decimal */
    int nodes, links, depots, days;
    int tasks; /* each pass counts */
    int ends[MOST_LINKS][2];
    bool is_oneway[MOST_LINKS];
    int size_kinds[2]; /* those that links limit, so that limits and vehicles often meet */
} Generator;

#define USES(name) ((g->rules & RULE(name)) != 0)
#define PUT(...) fprintf(g->out, __VA_ARGS__)

/* In generator_tasks.c. */
void generate_service(Generator *g, bool oneway);
void generate_stops(Generator *g);
void generate_windows(Generator *g, int shortest, int longest);

/* In generator_roads.c. */
void generate_links(Generator *g);
void generate_travel(Generator *g);
void generate_turns(Generator *g);

/* In generator_days.c. */
void generate_cycle(Generator *g);
void generate_task_days(Generator *g, bool is_pinned);
void generate_working_days(Generator *g);

/* In generator_fleet.c. */
void generate_fleet(Generator *g);

static inline int between(Generator *g, int low, int high) {
    return low + random_below(&g->random, high - low + 1);
}

static inline bool one_in(Generator *g, int count) {
    return random_below(&g->random, count) == 0;
}

static inline int any_node(Generator *g) {
    return between(g, 1, g->nodes);
}

static inline const char *comma(int position) {
    return position > 0 ? "," : "";
}

static inline void put_number(Generator *g, const char *field, int low, int high) {
    PUT(",\"%s\":%g", field, between(g, low, high) * g->unit);
}

static inline void put_load(Generator *g, const char *field, int low, int high) {
    if (!USES(SEVERAL_CAPACITIES)) {
        put_number(g, field, low, high);
        return;
    }
    PUT(",\"%s\":[%g", field, between(g, low, high) * g->unit);
    PUT(",%g]", between(g, low, high) * g->unit);
}

static inline void put_window(Generator *g, const char *field, int shortest, int longest) {
    int open = between(g, 0, 30);
    PUT(",\"%s\":[%g,%g]", field, open * g->unit, (open + between(g, shortest, longest)) * g->unit);
}
