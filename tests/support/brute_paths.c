#include "tests/support/brute_paths.h"

#include <criterion/criterion.h>
#include <math.h>

#include "model/geometry.h"

static const Effort NO_WAY = {INFINITY, INFINITY};

static Effort plus(Effort a, Effort b) {
    return (Effort){a.cost + b.cost, a.time + b.time};
}

static void keep_better(Effort *best, Effort other) {
    if (other.cost < best->cost - 1e-9 ||
        (other.cost < best->cost + 1e-9 && other.time < best->time))
        *best = other;
}

static bool leaves(const Instance *instance, int pass, int node) {
    const Link *link = &instance->links[pass / 2];
    return link_tail(link, pass % 2) == node && !(link->oneway && pass % 2 == BACKWARD);
}

static const Turn *find_turn(const Instance *instance, int in, int via, int out) {
    for (int i = 0; i < instance->turn_count; i++) {
        const Turn *turn = &instance->turns[i];
        if (turn->from_link == in / 2 && turn->via == via && turn->to_link == out / 2)
            return turn;
    }
    return NULL;
}

static bool is_dead_end(const Instance *instance, int in, int via) {
    for (int out = 0; out < 2 * instance->link_count; out++) {
        const Turn *turn = find_turn(instance, in, via, out);
        if (out != (in ^ 1) && leaves(instance, out, via) && !(turn && turn->forbidden))
            return false;
    }
    return true;
}

static Effort turn_into(const BrutePaths *paths, int state, int out) {
    const Instance *instance = paths->instance;
    int via = brute_state_node(paths, state);
    int in = state - instance->node_count;
    if (!leaves(instance, out, via))
        return NO_WAY;
    if (in < 0)
        return (Effort){0, 0};
    const Turn *turn = find_turn(instance, in, via, out);
    if (turn)
        return turn->forbidden ? NO_WAY : turn->effort;
    if (instance->u_turns_at_dead_ends_only && out == (in ^ 1) && !is_dead_end(instance, in, via))
        return NO_WAY;
    double cost = instance->turn_costs[turn_kind(instance, in / 2, in % 2, out / 2, out % 2)];
    return (Effort){cost, cost};
}

int brute_state_node(const BrutePaths *paths, int state) {
    int pass = state - paths->instance->node_count;
    return pass < 0 ? state : link_head(&paths->instance->links[pass / 2], pass % 2);
}

int brute_state_after(const BrutePaths *paths, int pass) {
    int state = paths->instance->node_count + pass;
    return paths->has_turns ? state : brute_state_node(paths, state);
}

static void add_single_moves(BrutePaths *paths, int from) {
    const Instance *instance = paths->instance;
    for (int to = 0; to < paths->count; to++)
        paths->between[from][to] =
            instance->travel.kind == TRAVEL_LINKS ? NO_WAY : travel_hop(instance, from, to);
    paths->between[from][from] = (Effort){0, 0};
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        keep_better(&paths->between[from][brute_state_after(paths, pass)],
                    plus(turn_into(paths, from, pass), instance->links[pass / 2].drive[pass % 2]));
}

void brute_paths_build(BrutePaths *paths, const Instance *instance) {
    paths->instance = instance;
    paths->has_turns = instance->turn_count > 0 || instance->u_turns_at_dead_ends_only;
    for (int kind = 0; kind < TURN_KINDS; kind++)
        paths->has_turns |= instance->turn_costs[kind] > 0;
    paths->count = instance->node_count + (paths->has_turns ? 2 * instance->link_count : 0);
    cr_assert_leq(paths->count, MAX_STATES);
    for (int from = 0; from < paths->count; from++)
        add_single_moves(paths, from);
    if (instance->travel.kind != TRAVEL_LINKS && instance->travel.kind != TRAVEL_MATRIX)
        return;
    for (int via = 0; via < paths->count; via++)
        for (int from = 0; from < paths->count; from++)
            for (int to = 0; to < paths->count; to++)
                keep_better(&paths->between[from][to],
                            plus(paths->between[from][via], paths->between[via][to]));
}

Effort brute_way_to_node(const BrutePaths *paths, int state, int node) {
    Effort best = NO_WAY;
    for (int end = 0; end < paths->count; end++)
        if (brute_state_node(paths, end) == node)
            keep_better(&best, paths->between[state][end]);
    return best;
}

Effort brute_way_to_pass(const BrutePaths *paths, int state, int pass) {
    Effort best = NO_WAY;
    for (int end = 0; end < paths->count; end++)
        keep_better(&best, plus(paths->between[state][end], turn_into(paths, end, pass)));
    return best;
}
