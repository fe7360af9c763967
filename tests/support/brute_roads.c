#include "tests/support/brute_roads.h"

#include <criterion/criterion.h>
#include <math.h>

#include "model/geometry.h"

static const Effort NO_WAY = {INFINITY, INFINITY};

static int tail_of(const Instance *instance, int pass) {
    return link_tail(&instance->links[pass / 2], pass % 2);
}

static bool is_open_to_some(const Instance *instance, int pass) {
    const Link *link = &instance->links[pass / 2];
    return !link->closed && !(link->oneway && pass % 2 == BACKWARD);
}

static bool fits(const Vehicle *vehicle, const Link *link) {
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        if (vehicle->size[kind] > link->max_size[kind])
            return false;
    return true;
}

static const Turn *find_turn(const Instance *instance, int in, int via, int out) {
    for (int i = 0; i < instance->turn_count; i++) {
        const Turn *turn = &instance->turns[i];
        if (turn->from_link == in / 2 && turn->via == via && turn->to_link == out / 2)
            return turn;
    }
    return NULL;
}

/* A link that the vehicle is too large for still counts as a way out. */
static bool is_dead_end(const Instance *instance, int in, int via) {
    for (int out = 0; out < 2 * instance->link_count; out++) {
        const Turn *turn = find_turn(instance, in, via, out);
        if (out != (in ^ 1) && tail_of(instance, out) == via && is_open_to_some(instance, out) &&
            !(turn && turn->forbidden))
            return false;
    }
    return true;
}

static Effort single_turn(const Instance *instance, int in, int out) {
    int via = tail_of(instance, out);
    if (via != tail_of(instance, in ^ 1))
        return NO_WAY;
    const Turn *turn = find_turn(instance, in, via, out);
    if (turn)
        return turn->forbidden ? NO_WAY : turn->effort;
    if (instance->u_turns_at_dead_ends_only && out == (in ^ 1) && !is_dead_end(instance, in, via))
        return NO_WAY;
    double cost = instance->turn_costs[turn_kind(instance, in / 2, in % 2, out / 2, out % 2)];
    return (Effort){cost, cost};
}

void brute_roads_init(BruteRoads *roads, const Instance *instance, const Vehicle *vehicle) {
    int bits = 0;
    for (int i = 0; i < instance->manoeuvre_count; i++)
        bits += instance->manoeuvres[i].link_count;
    cr_assert(2 * instance->link_count <= MOST_PASSES && bits < 64);
    roads->instance = instance;
    for (int in = 0; in < 2 * instance->link_count; in++) {
        roads->is_open[in] =
            is_open_to_some(instance, in) && fits(vehicle, &instance->links[in / 2]);
        for (int out = 0; out < 2 * instance->link_count; out++)
            roads->turns[in][out] = single_turn(instance, in, out);
    }
}

Effort brute_turn(const BruteRoads *roads, int node, Heading *heading, int pass) {
    const Instance *instance = roads->instance;
    if (!roads->is_open[pass] || tail_of(instance, pass) != node)
        return NO_WAY;
    Effort effort = heading->pass == NONE ? (Effort){0, 0} : roads->turns[heading->pass][pass];
    uint64_t continued = heading->begun << 1;
    uint64_t bit = 1;
    *heading = (Heading){pass, 0};
    for (int i = 0; i < instance->manoeuvre_count; i++) {
        const Manoeuvre *manoeuvre = &instance->manoeuvres[i];
        for (int k = 0; k < manoeuvre->link_count; k++, bit <<= 1) {
            if (manoeuvre->links[k] != pass / 2 || (k > 0 && !(continued & bit)))
                continue;
            if (k + 1 < manoeuvre->link_count) {
                heading->begun |= bit;
                continue;
            }
            if (manoeuvre->forbidden)
                return NO_WAY;
            effort.cost += manoeuvre->effort.cost;
            effort.time += manoeuvre->effort.time;
        }
    }
    return effort;
}
