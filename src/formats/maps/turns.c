/* From turn restrictions to forbidden turns, and what a U-turn costs. */
#include <math.h>
#include <stdio.h>

#include "formats/maps/network.h"

/* A truck's U-turn costs this many metres, and takes the same number of seconds. */
#define U_TURN_COST 120.0
#define DEAD_END_SECONDS 30.0

enum { MOST_STREETS = 32 }; /* at a junction that has a restriction */

typedef struct {
    Cutting *cutting;
    Instance *instance;
    int *first, *next; /* by node: lists of the passes (2 * link + direction) from it, plus one */
    Ids listed;
} Junctions;

#define EACH_PASS(pass, junctions, node) \
    for (int(pass) = (junctions)->first[node] - 1; (pass) != NONE; \
         (pass) = (junctions)->next[pass] - 1)

static const Link *link_of(const Junctions *junctions, int pass) {
    return &junctions->instance->links[pass / 2];
}

static bool can_leave(const Junctions *junctions, int pass) {
    return pass % 2 == FORWARD || !link_of(junctions, pass)->oneway;
}

static bool can_arrive(const Junctions *junctions, int pass) {
    return can_leave(junctions, pass ^ 1);
}

static int way_of(const Junctions *junctions, int pass) {
    return junctions->cutting->pieces[pass / 2].way;
}

typedef struct {
    char text[40];
} TurnKey;

static TurnKey key_of(int from_link, int via, int to_link) {
    TurnKey key;
    snprintf(key.text, sizeof key.text, "%d %d %d", from_link, via, to_link);
    return key;
}

static bool is_listed(const Junctions *junctions, int from_link, int via, int to_link) {
    return ids_find(&junctions->listed, key_of(from_link, via, to_link).text) != NONE;
}

static void add_turn(Junctions *junctions, Turn wanted) {
    if (is_listed(junctions, wanted.from_link, wanted.via, wanted.to_link))
        return;
    ids_add(&junctions->listed, key_of(wanted.from_link, wanted.via, wanted.to_link).text, 0);
    Turn *turn = builder_add_turn(junctions->cutting->builder, NULL);
    if (turn) {
        wanted.label.id = turn->label.id;
        *turn = wanted;
    }
}

static bool is_the_turn(const Junctions *junctions, const Restriction *rule, int in, int out) {
    return way_of(junctions, out) == rule->to &&
           (rule->from != rule->to || (in / 2 == out / 2) == rule->is_u_turn);
}

/* Returns the pass from the junction back along the restriction's `from` way, or NONE unless
 * exactly one link of that way arrives there. */
static int approach(const Junctions *junctions, const Restriction *rule, int via, int *count) {
    int found = NONE;
    int streets = 0;
    *count = 0;
    EACH_PASS(pass, junctions, via) {
        if (++streets > MOST_STREETS) {
            *count = streets;
            return NONE;
        }
        if (way_of(junctions, pass) == rule->from && can_arrive(junctions, pass)) {
            *count += found == NONE || found / 2 != pass / 2;
            found = pass;
        }
    }
    return *count == 1 ? found : NONE;
}

static void apply(Junctions *junctions, const Restriction *rule) {
    Cutting *cutting = junctions->cutting;
    int via = cutting->node_of[rule->via] - 1;
    int approaches = 0;
    int in = via == NONE ? NONE : approach(junctions, rule, via, &approaches);
    if ((via == NONE || approaches > 1) && cutting->builder == cutting->map->builder)
        map_ignore_restriction(cutting->map, rule->osm_id);
    if (in == NONE)
        return;
    const char *meta = arena_format(&junctions->instance->arena, "{\"osm_relation\":%lld}",
                                    (long long)rule->osm_id);
    EACH_PASS(out, junctions, via) {
        if (can_leave(junctions, out) && is_the_turn(junctions, rule, in, out) != rule->only)
            add_turn(junctions, (Turn){{.meta = meta}, in / 2, via, out / 2, true});
    }
}

/* Where a U-turn is the only way on, there is no point in discouraging it, so it takes time but has
 * no cost. */
static void exempt_dead_ends(Junctions *junctions) {
    for (int back = 0; back < 2 * junctions->instance->link_count; back++) {
        const Link *link = link_of(junctions, back);
        int via = link_tail(link, back % 2);
        bool leads_on = link->oneway;
        EACH_PASS(out, junctions, via) {
            if (leads_on)
                break;
            leads_on = out != back && can_leave(junctions, out) &&
                       !link_of(junctions, out)->closed &&
                       !is_listed(junctions, back / 2, via, out / 2);
        }
        if (!leads_on)
            add_turn(junctions, (Turn){{0}, back / 2, via, back / 2, false, {0, DEAD_END_SECONDS}});
    }
}

static double u_turn_cost(const Map *map) {
    if (!isnan(map->options.u_turn_cost))
        return map->options.u_turn_cost;
    return map->options.profile == PROFILE_TRUCK && !map->is_graph ? U_TURN_COST : 0;
}

void add_turns(Cutting *cutting) {
    const Map *map = cutting->map;
    Instance *instance = cutting->builder->instance;
    Junctions junctions = {cutting, instance, ARENA_NEW(map->arena, int, instance->node_count),
                           ARENA_NEW(map->arena, int, 2 * (size_t)instance->link_count)};
    for (int pass = 0; !map->arena->failed && pass < 2 * instance->link_count; pass++) {
        int node = link_tail(&instance->links[pass / 2], pass % 2);
        junctions.next[pass] = junctions.first[node];
        junctions.first[node] = pass + 1;
    }
    for (int i = 0; !map->arena->failed && i < map->restriction_count; i++)
        apply(&junctions, &map->restrictions[i]);
    instance->turn_costs[TURN_U] = u_turn_cost(map);
    if (!map->arena->failed && instance->turn_costs[TURN_U] > 0)
        exempt_dead_ends(&junctions);
    cutting->builder->scratch.failed |= junctions.listed.failed || map->arena->failed;
    ids_free(&junctions.listed);
}
