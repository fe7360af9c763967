/* The instance's turns, from paths over the pieces of ways. */
#include "formats/maps/turns.h"

#include <inttypes.h>
#include <stdio.h>

/* A truck's U-turn costs this many metres, and takes the same number of seconds. */
#define U_TURN_COST 120.0

/* Returns false if the turn is listed already. Turns name their links and not the directions. */
static bool claim(TurnList *list, const int *passes, int count) {
    char key[(MAX_VIA_LINKS + 3) * 12];
    int used = snprintf(key, sizeof key, "%d", list->network->passes.tails[passes[1]]);
    for (int i = 0; i < count; i++)
        used += snprintf(key + used, sizeof key - (size_t)used, " %d", passes[i] / 2);
    if (ids_find(&list->listed, key) != NONE)
        return false;
    ids_add(&list->listed, key, 0);
    return true;
}

static void add_turn(const Network *network, int in, int out, Turn like) {
    Turn *turn = builder_add_turn(network->map->builder, NULL);
    if (!turn)
        return;
    like.label.id = turn->label.id;
    like.from_link = network->pieces[in / 2].link;
    like.via = network->node_of[network->passes.tails[out]] - 1;
    like.to_link = network->pieces[out / 2].link;
    *turn = like;
}

static void add_manoeuvre(const Network *network, const int *passes, int count, Turn like) {
    Builder *builder = network->map->builder;
    int *links = ARENA_NEW(&builder->instance->arena, int, count);
    Manoeuvre *manoeuvre = links ? builder_add_manoeuvre(builder, NULL) : NULL;
    if (!manoeuvre)
        return;
    for (int i = 0; i < count; i++)
        links[i] = network->pieces[passes[i] / 2].link;
    like.label.id = manoeuvre->label.id;
    *manoeuvre =
        (Manoeuvre){like.label, links, count, like.forbidden, like.effort, manoeuvre->position};
}

void list_turn(TurnList *list, const int *passes, int count, Turn like) {
    for (int i = 0; i < count; i++)
        if (!list->network->kept[passes[i]])
            return;
    if (!claim(list, passes, count))
        return;
    if (count == 2)
        add_turn(list->network, passes[0], passes[1], like);
    else
        add_manoeuvre(list->network, passes, count, like);
}

static double u_turn_cost(const Map *map) {
    bool is_truck_on_streets = map->options.profile == PROFILE_TRUCK && !map->is_graph;
    return given_or(map->options.u_turn_cost, is_truck_on_streets ? U_TURN_COST : 0);
}

void add_turns(Network *network) {
    Instance *instance = network->map->builder->instance;
    TurnList list = {network, u_turn_cost(network->map)};
    for (int i = 0; i < network->forbidden_count; i++) {
        const ForbiddenPath *path = &network->forbidden[i];
        const char *meta =
            arena_format(&instance->arena, "{\"osm_relation\":%" PRId64 "}", path->osm_id);
        list_turn(&list, path->passes, path->count, (Turn){{.meta = meta}, .forbidden = true});
    }
    instance->turn_costs[TURN_U] = list.u_turn_cost;
    if (list.u_turn_cost > 0)
        list_u_turns(&list);
    network->map->arena->failed |= list.listed.failed;
    ids_free(&list.listed);
}
