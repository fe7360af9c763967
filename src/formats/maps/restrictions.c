/* From turn restrictions to the paths that they forbid. */
#include <assert.h>
#include <string.h>

#include "formats/maps/network.h"

enum { MOST_STREETS = 32 }; /* at a junction that has a restriction */

/* From a restriction's `from` way along its `via` ways, if it has any. */
typedef struct {
    int passes[MAX_VIA_LINKS + 2];
    int count;
} Path;

static int position_in(WayList list, int way) {
    for (int i = 0; i < list.count; i++)
        if (list.ways[i] == way)
            return i;
    return NONE;
}

static bool is_on(const Network *network, int pass, WayList list) {
    return position_in(list, network->pieces[pass_link(pass)].way) != NONE;
}

static bool touches(const Network *network, int point, WayList list) {
    EACH_EXIT(pass, &network->passes, point) {
        if (is_on(network, pass, list))
            return true;
    }
    return false;
}

static bool has_missing_way(WayList list) {
    return position_in(list, NONE) != NONE;
}

static bool is_crowded(const Network *network, int point) {
    return network->passes.degrees[point] > MOST_STREETS;
}

/* Forbids the first `count` passes of the path followed by `out`, if they could be driven. */
static void forbid(Network *network, const Restriction *rule, const Path *path, int count,
                   int out) {
    Arena *arena = network->map->arena;
    for (int i = 0; i < count; i++) {
        int next = i + 1 < count ? path->passes[i + 1] : out;
        if (!network->kept[path->passes[i]] || !network->kept[next] ||
            passes_head(&network->passes, path->passes[i]) != network->passes.tails[next])
            return;
    }
    int *passes = ARENA_NEW(arena, int, count + 1);
    ForbiddenPath *list = arena_grow(arena, network->forbidden, network->forbidden_count,
                                     &network->forbidden_room, sizeof *list);
    if (!passes || !list)
        return;
    memcpy(passes, path->passes, (size_t)count * sizeof *passes);
    passes[count] = out;
    network->forbidden = list;
    list[network->forbidden_count++] = (ForbiddenPath){rule->osm_id, passes, count + 1};
    if (count == 1)
        passes_ban(&network->passes, passes[0] / 2, network->passes.tails[out], out / 2);
}

/* Where `from` is also `to`, the restriction's value tells a U-turn from going straight on. */
static bool is_the_turn(const Network *network, const Restriction *rule, int in, int out) {
    return is_on(network, out, rule->to) &&
           (way_of(network, in) != way_of(network, out) || (in / 2 == out / 2) == rule->is_u_turn);
}

/* Going back and forth on the via ways would get round the ban. So a truck may not turn round
 * there, or where it has work there, not twice. */
static void forbid_shunting(Network *network, const Restriction *rule, const Path *path) {
    for (int count = 2; count <= path->count; count++) {
        int in = path->passes[count - 1];
        Path back = *path;
        back.passes[count] = in ^ 1;
        if (network->pieces[in / 2].required ||
            network->map->points[passes_head(&network->passes, in)].has_place)
            forbid(network, rule, &back, count + 1, in);
        else
            forbid(network, rule, path, count, in ^ 1);
    }
}

/* "no_" forbids the last turn. "only_" forbids every turn off the path, from its first node on. */
static void forbid_along(Network *network, const Restriction *rule, const Path *path) {
    for (int count = rule->only ? 1 : path->count; count <= path->count; count++) {
        int in = path->passes[count - 1];
        EACH_EXIT(out, &network->passes, passes_head(&network->passes, in)) {
            bool follows = count < path->count ? out == path->passes[count]
                                               : is_the_turn(network, rule, in, out);
            if (follows != rule->only)
                forbid(network, rule, path, count, out);
        }
    }
    if (!rule->only)
        forbid_shunting(network, rule, path);
}

/* Counts the pieces of the way by which a vehicle can arrive at the point, and sets `in` to the
 * pass over one of them. */
static int count_approaches(const Network *network, int way, int point, int *in) {
    int count = 0;
    EACH_EXIT(back, &network->passes, point) {
        if (network->pieces[back / 2].way == way && network->kept[back ^ 1]) {
            count += count == 0 || *in / 2 != back / 2;
            *in = back ^ 1;
        }
    }
    return count;
}

/* A way that runs on through the junction does not say from which side the turn is meant. */
static bool apply_via_node(Network *network, const Restriction *rule, int from) {
    if (is_crowded(network, rule->via) || !touches(network, rule->via, (WayList){&from, 1}) ||
        !(touches(network, rule->via, rule->to) || has_missing_way(rule->to)))
        return false;
    Path path = {.count = 1};
    int approaches = count_approaches(network, from, rule->via, &path.passes[0]);
    if (approaches == 1)
        forbid_along(network, rule, &path);
    return approaches <= 1;
}

/* The pass into a via way not yet `entered`, or else the next along the same way, which may lie
 * beyond a barrier; or NONE. */
static int next_via_pass(const Network *network, const Restriction *rule, int in,
                         uint64_t entered) {
    EACH_EXIT(out, &network->passes, passes_head(&network->passes, in)) {
        int position = position_in(rule->via_ways, network->pieces[out / 2].way);
        if (position != NONE && !(entered >> position & 1))
            return out;
    }
    int next = in % 2 == FORWARD ? in + 2 : in - 2;
    bool goes_on = next >= 0 && next < network->passes.pass_count &&
                   way_of(network, next) == way_of(network, in);
    return goes_on ? next : NONE;
}

/* Extends a path that has entered its first via way. Returns whether it runs through them all to
 * the `to` way. */
static bool follow_via_ways(const Network *network, const Restriction *rule, Path *path) {
    uint64_t entered = 0;
    for (;;) {
        int in = path->passes[path->count - 1];
        int point = passes_head(&network->passes, in);
        if (is_crowded(network, point))
            return false;
        int position = position_in(rule->via_ways, network->pieces[in / 2].way);
        assert(position != NONE);
        entered |= (uint64_t)1 << position;
        bool is_through = __builtin_popcountll(entered) == rule->via_ways.count;
        if (is_through && touches(network, point, rule->to))
            return true;
        int next = next_via_pass(network, rule, in, entered);
        if (next == NONE || path->count >= MAX_VIA_LINKS)
            return next == NONE && is_through && has_missing_way(rule->to);
        path->passes[path->count++] = next;
    }
}

/* Tries the path that enters the via ways by this pass, and returns whether it fits. */
static bool apply_from_end(Network *network, const Restriction *rule, int from, int entry) {
    int point = network->passes.tails[entry];
    Path path = {{NONE, entry}, 2};
    if (is_crowded(network, point) || !touches(network, point, (WayList){&from, 1}) ||
        !follow_via_ways(network, rule, &path))
        return false;
    int approaches = count_approaches(network, from, point, &path.passes[0]);
    if (approaches == 1)
        forbid_along(network, rule, &path);
    return approaches <= 1;
}

/* The via ways may be listed in any order, and drawn in either direction. */
static bool apply_via_ways(Network *network, const Restriction *rule, int from) {
    bool fits = false;
    for (int i = 0; i < rule->via_ways.count; i++) {
        int way = rule->via_ways.ways[i];
        int first = network->first_piece[way];
        int last = network->first_piece[way + 1] - 1;
        if (first > last)
            return false;
        fits |= apply_from_end(network, rule, from, 2 * first + FORWARD);
        fits |= apply_from_end(network, rule, from, 2 * last + BACKWARD);
    }
    return fits;
}

void apply_restrictions(Network *network) {
    Map *map = network->map;
    for (int i = 0; i < map->restriction_count; i++) {
        Restriction *rule = &map->restrictions[i];
        rule->is_ignored = rule->via == NONE && rule->via_ways.count == 0;
        for (int j = 0; j < rule->from.count; j++) {
            int from = rule->from.ways[j];
            if (from != NONE)
                rule->is_ignored |= rule->via == NONE ? !apply_via_ways(network, rule, from)
                                                      : !apply_via_node(network, rule, from);
        }
    }
}
