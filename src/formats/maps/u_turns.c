/* The instance takes any turn of 160 degrees or more for a U-turn. A driver does not count a
 * hairpin bend, a turning circle or the end of a cul-de-sac, and does count two right angles across
 * a dual carriageway. The turns listed here make up the difference. */
#include <string.h>

#include "formats/maps/turns.h"
#include "model/geometry.h"

/* Turning round where there is room for it, or no choice, takes this long and costs nothing. */
#define TURNING_SECONDS 30.0

/* Metres: how far a street's heading is sighted, and the widest gap between the carriageways of
 * one street and of streets with different names. */
#define SIGHT 15.0
#define WIDEST_GAP 50.0
#define WIDEST_GAP_BETWEEN_STREETS 30.0

/* Degrees: the least turn that goes back through a gap, and where two carriageways meet. */
#define LEAST_TURN_THROUGH_GAP 150.0
#define LEAST_TURN_AT_TIP 120.0

/* A busier node is no street corner, and its pairs of streets would be too many to try. */
enum { MOST_STREETS = 8, MOST_GAP_PIECES = 3 };

static const MapPoint *head_of(const Network *network, int pass) {
    return &network->map->points[passes_head(&network->passes, pass)];
}

static bool is_crowded_after(const Network *network, int pass) {
    return network->passes.degrees[passes_head(&network->passes, pass)] > MOST_STREETS;
}

static bool is_one_way(const Network *network, int pass) {
    return !network->kept[pass ^ 1];
}

static bool is_same_street(const Network *network, int pass, int other) {
    const Way *a = way_of(network, pass);
    const Way *b = way_of(network, other);
    return a == b || (a->name && b->name && strcmp(a->name, b->name) == 0);
}

/* Most are somebody's drive or yard, whatever their tags say. */
static bool is_side_road(const Network *network, int pass) {
    return way_of(network, pass)->road.is_service && !network->pieces[pass_link(pass)].required;
}

/* Takes side roads away from their dead ends inwards, as far as the first place or street. */
static void find_spurs(TurnList *list) {
    const Network *network = list->network;
    const Passes *passes = &network->passes;
    int *degrees = ARENA_NEW(passes->arena, int, passes->node_count);
    list->is_spur = ARENA_NEW(passes->arena, bool, network->piece_count);
    if (passes->arena->failed)
        return;
    for (int pass = 0; pass < passes->pass_count; pass++)
        degrees[passes->tails[pass]] += network->legal[pass] || network->legal[pass ^ 1];
    for (int end = 0; end < passes->node_count; end++) {
        for (int point = end; degrees[point] == 1 && !network->map->points[point].has_place;) {
            int pass = passes->first_exit[point] - 1;
            while (list->is_spur[pass_link(pass)] ||
                   !(network->legal[pass] || network->legal[pass ^ 1]))
                pass = passes->next_exit[pass] - 1;
            if (!is_side_road(network, pass))
                break;
            list->is_spur[pass_link(pass)] = true;
            degrees[point]--;
            point = passes_head(passes, pass);
            degrees[point]--;
        }
    }
}

/* Whether a vehicle may go on from one pass into the other. One that came by a street too small for
 * the map's truck is a smaller one. */
static bool may_follow(const Network *network, int in, int out) {
    return out != (in ^ 1) && (network->open[in] ? network->open : network->legal)[out] &&
           !passes_is_banned(&network->passes, in, out);
}

/* Whether the road goes on after the pass by any exit but `other_than`, which may be NONE. A street
 * does not go on as a side road, and does go on past the edge of the map. */
static bool leads_on(const TurnList *list, int in, int other_than) {
    const Network *network = list->network;
    EACH_EXIT(out, &network->passes, passes_head(&network->passes, in)) {
        bool is_minor =
            is_side_road(network, in) ? list->is_spur[out / 2] : is_side_road(network, out);
        if (out != other_than && !is_minor && may_follow(network, in, out))
            return true;
    }
    return head_of(network, in)->is_at_edge;
}

/* Nothing forces a truck to the end of a side road without a place, so a free turn there would only
 * lure it in. */
static bool may_turn_round(const TurnList *list, int in) {
    const MapPoint *point = head_of(list->network, in);
    return point->is_turning_place ||
           ((point->has_place || !is_side_road(list->network, in)) && !leads_on(list, in, NONE));
}

/* The heading in which the pass begins. */
static double heading_of(const Network *network, int pass) {
    const Map *map = network->map;
    const Piece *piece = &network->pieces[pass_link(pass)];
    const int *points = way_of(network, pass)->points;
    int step = pass_direction(pass) == FORWARD ? 1 : -1;
    int at = step > 0 ? piece->first : piece->last;
    Position from = map->points[points[at]].position;
    Position to = from;
    while (at != (step > 0 ? piece->last : piece->first) &&
           position_distance(map->coordinates, from, to) < SIGHT) {
        at += step;
        to = map->points[points[at]].position;
    }
    return position_bearing(map->coordinates, from, to);
}

/* Degrees to the left, from the end of a pass into a heading. */
static double turn_after(const Network *network, int in, double heading) {
    return remainder(heading - heading_of(network, in ^ 1) - 180, 360);
}

/* Whether the instance takes it for a U-turn by its angle. */
static bool is_sharp(const Network *network, int in, int out) {
    return turn_kind(network->map->builder->instance, network->pieces[in / 2].link,
                     link_direction(network, in), network->pieces[out / 2].link,
                     link_direction(network, out)) == TURN_U;
}

static bool street_forks(const Network *network, int in, int out) {
    EACH_EXIT(other, &network->passes, network->passes.tails[out]) {
        if (other != out && other != (in ^ 1) && is_same_street(network, in, other))
            return true;
    }
    return false;
}

/* The only way on is a bend, however sharp. So is the way that a two-way street itself goes on,
 * unless it is only drawn twice and leads straight back. */
static bool is_hairpin(const TurnList *list, int in, int out) {
    const Network *network = list->network;
    if (!leads_on(list, in, out))
        return true;
    return is_same_street(network, in, out) && !is_one_way(network, in) &&
           !is_one_way(network, out) && !street_forks(network, in, out) &&
           head_of(network, out) != head_of(network, in ^ 1);
}

static bool is_carriageway(const Network *network, int pass) {
    return is_one_way(network, pass) && !way_of(network, pass)->road.is_roundabout &&
           network->map->coordinates == COORDINATES_LON_LAT;
}

/* Whether the passes lead from one carriageway into the opposite one, though the road goes on. With
 * two passes, the carriageways meet at the tip of the strip between them. That strip is on the
 * driver's side, so a turn the other way between two streets of different names goes round a
 * block. */
static bool turns_back(const TurnList *list, const int *passes, int count) {
    const Network *network = list->network;
    int in = passes[0];
    int out = passes[count - 1];
    if (!is_carriageway(network, in) || !is_carriageway(network, out) ||
        !leads_on(list, in, passes[1]))
        return false;
    double whole = turn_after(network, in, heading_of(network, out));
    bool is_one_street = is_same_street(network, in, out);
    if (count == 2)
        return is_one_street && fabs(whole) >= LEAST_TURN_AT_TIP;
    Position from = head_of(network, in)->position;
    Position to = head_of(network, out ^ 1)->position;
    bool goes_left = turn_after(network, in, position_bearing(COORDINATES_LON_LAT, from, to)) > 0;
    bool crosses_strip =
        goes_left == (network->map->options.driving_side == SIDE_RIGHT) &&
        position_distance(COORDINATES_LON_LAT, from, to) <= WIDEST_GAP_BETWEEN_STREETS;
    return fabs(whole) >= LEAST_TURN_THROUGH_GAP && (is_one_street || crosses_strip);
}

static void charge(TurnList *list, const int *passes, int count) {
    list_turn(list, passes, count, (Turn){.effort = {list->u_turn_cost, list->u_turn_cost}});
}

/* Extends a path that begins on a carriageway, and has since gone `gap` metres. A path stops at its
 * first U-turn, which is charged on the fewest passes that show it, so that none is paid twice. */
static void cross_gap(TurnList *list, int *passes, int count, double gap) {
    const Network *network = list->network;
    int in = passes[count - 1];
    if (is_crowded_after(network, in) || head_of(network, in)->is_turning_place)
        return;
    EACH_EXIT(out, &network->passes, passes_head(&network->passes, in)) {
        if (!may_follow(network, in, out) || is_sharp(network, in, out))
            continue;
        passes[count] = out;
        int start = count - 1;
        while (start >= 0 && !turns_back(list, passes + start, count + 1 - start))
            start--;
        double wider = gap + network->pieces[out / 2].length;
        if (start == 0)
            charge(list, passes, count + 1);
        else if (start < 0 && count <= MOST_GAP_PIECES && wider <= WIDEST_GAP &&
                 !way_of(network, out)->road.is_roundabout)
            cross_gap(list, passes, count + 1, wider);
    }
}

static void exempt_turns_after(TurnList *list, int in) {
    const Network *network = list->network;
    Turn turning_round = {.effort = {0, TURNING_SECONDS}};
    if (may_turn_round(list, in))
        list_turn(list, (int[]){in, in ^ 1}, 2, turning_round);
    EACH_EXIT(out, &network->passes, passes_head(&network->passes, in)) {
        /* A turn from a loop into itself cannot be told from turning round on it. */
        if (out == in || !may_follow(network, in, out) || !is_sharp(network, in, out))
            continue;
        if (is_hairpin(list, in, out))
            list_turn(list, (int[]){in, out}, 2, (Turn){0});
        else if (head_of(network, in)->is_turning_place)
            list_turn(list, (int[]){in, out}, 2, turning_round);
    }
}

void list_u_turns(TurnList *list) {
    const Network *network = list->network;
    find_spurs(list);
    for (int back = 0; !network->map->arena->failed && back < network->passes.pass_count; back++) {
        int path[MOST_GAP_PIECES + 2] = {back ^ 1};
        if (!network->legal[path[0]] || is_crowded_after(network, path[0]))
            continue;
        exempt_turns_after(list, path[0]);
        if (is_carriageway(network, path[0]))
            cross_gap(list, path, 1, 0);
    }
}
