#include "formats/inspect.h"

#include <stdlib.h>

#include "base/union_find.h"
#include "formats/json_out.h"
#include "model/geometry.h"
#include "model/usable.h"

enum { LISTED_PARTS = 10 };

/* Some links. */
typedef struct {
    int count, to_serve;
    double metres;
    int example; /* a link, with a name if any has one */
} Tally;

static double metres_of(const Instance *instance, const Link *link) {
    if (instance->coordinates != COORDINATES_LON_LAT)
        return 0;
    const Node *from = &instance->nodes[link->from];
    const Node *to = &instance->nodes[link->to];
    if (link->geometry_count == 0 && from->located && to->located)
        return position_distance(COORDINATES_LON_LAT, from->position, to->position);
    double metres = 0;
    for (int i = 1; i < link->geometry_count; i++)
        metres += position_distance(COORDINATES_LON_LAT, link->geometry[i - 1], link->geometry[i]);
    return metres;
}

static void count_link(Tally *tally, const Instance *instance, int index) {
    const Link *link = &instance->links[index];
    if (tally->count++ == 0 || (link->label.name && !instance->links[tally->example].label.name))
        tally->example = index;
    tally->to_serve += link->required;
    tally->metres += metres_of(instance, link);
}

static json_t *tally_to_json(const Instance *instance, const Tally *tally) {
    json_t *json = json_pack("{si}", "links", tally->count);
    json_put(&json, "kilometres",
             instance->coordinates == COORDINATES_LON_LAT ? json_amount(round(tally->metres) / 1000)
                                                          : json_null());
    json_put(&json, "to_serve", json_integer(tally->to_serve));
    return json;
}

/* With one of the links, so that the planner can find the place. */
static json_t *tally_with_example(const Instance *instance, const Tally *tally) {
    json_t *json = tally_to_json(instance, tally);
    if (tally->count == 0)
        return json;
    const Link *link = &instance->links[tally->example];
    const Node *node = &instance->nodes[link->from];
    json_t *example = json_pack("{ss ss*}", "link", link->label.id, "name", link->label.name);
    if (node->located)
        json_put(&example, "at", json_pack("[ff]", node->position.x, node->position.y));
    json_put(&json, "example", example);
    return json;
}

static int compare_sizes(const void *left, const void *right) {
    const Tally *a = left;
    const Tally *b = right;
    return a->count != b->count ? b->count - a->count : a->example - b->example;
}

/* The parts that no open link joins, whatever its direction, from the largest down. The list has
 * room for one at each node, and the rest of it is empty. */
static Tally *find_parts(Arena *arena, const Instance *instance) {
    int *parents = ARENA_NEW(arena, int, instance->node_count);
    Tally *parts = ARENA_NEW(arena, Tally, instance->node_count);
    if (arena->failed)
        return NULL;
    for (int node = 0; node < instance->node_count; node++)
        parents[node] = node;
    for (const Link *link = instance->links; link < instance->links + instance->link_count;
         link++) {
        int from = find_root(parents, link->from);
        int to = find_root(parents, link->to);
        if (!link->closed)
            parents[from] = to;
    }
    for (int i = 0; i < instance->link_count; i++)
        if (!instance->links[i].closed)
            count_link(&parts[find_root(parents, instance->links[i].from)], instance, i);
    qsort(parts, (size_t)instance->node_count, sizeof *parts, compare_sizes);
    return parts;
}

static void put_parts(json_t **json, const Instance *instance, const Tally *parts) {
    json_t *largest = json_array();
    int count = 0;
    for (; count < instance->node_count && parts[count].count > 0; count++)
        if (count < LISTED_PARTS)
            json_push(&largest, tally_with_example(instance, &parts[count]));
    json_put(json, "part_count", json_integer(count));
    json_put(json, "parts", largest);
}

static bool has_size_limit(const Link *link) {
    bool limited = false;
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++)
        limited |= isfinite(link->max_size[kind]);
    return limited;
}

static void put_tallies(json_t **json, const Instance *instance, const Usable *usable) {
    static const char *const names[] = {"all",   "served", "one_way",
                                        "named", "closed", "size_limited"};
    enum { KINDS = sizeof names / sizeof *names };
    Tally tallies[KINDS] = {0};
    Tally cut_off = {0};
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        bool is_of_kind[KINDS] = {true,         link->required,
                                  link->oneway, link->label.name != NULL,
                                  link->closed, has_size_limit(link)};
        for (int kind = 0; kind < KINDS; kind++)
            if (is_of_kind[kind])
                count_link(&tallies[kind], instance, i);
        if (!link->closed && !usable->links[i])
            count_link(&cut_off, instance, i);
    }
    for (int kind = 0; kind < KINDS; kind++)
        json_put(json, names[kind], tally_to_json(instance, &tallies[kind]));
    json_put(json, "cut_off", tally_with_example(instance, &cut_off));
}

static int count_forbidden_turns(const Instance *instance) {
    int count = 0;
    for (int i = 0; i < instance->turn_count; i++)
        count += instance->turns[i].forbidden;
    for (int i = 0; i < instance->manoeuvre_count; i++)
        count += instance->manoeuvres[i].forbidden;
    return count;
}

json_t *inspect_network(const Instance *instance) {
    Arena arena = {0};
    Usable usable;
    Tally *parts = find_parts(&arena, instance);
    json_t *json = NULL;
    if (parts && find_usable(&usable, &arena, instance)) {
        json =
            json_pack("{si si si si si}", "nodes", instance->node_count, "stops",
                      instance->stop_count, "depots", instance->depot_count, "facilities",
                      instance->facility_count, "forbidden_turns", count_forbidden_turns(instance));
        put_tallies(&json, instance, &usable);
        put_parts(&json, instance, parts);
    }
    arena_free(&arena);
    return json;
}
