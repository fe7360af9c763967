#include "formats/maps/kerbs.h"

#include <string.h>

#include "base/minmax.h"

/* Low bridges may divide a town into parts, and a depot may lie in any of them. One that is smaller
 * than the largest by more than this factor is only a yard behind an arch. */
enum { SMALLEST_PART = 10 };

static bool is_connected(const Reach *reach, int pass) {
    return reach->network.legal[pass] && reach->legal.of_pass[pass] == reach->legal.largest;
}

bool reach_init(Reach *reach, Map *map) {
    Network *network = &reach->network;
    const Components *open = &reach->open;
    if (!network_init(network, map) ||
        !find_components(&reach->legal, &network->passes, network->legal) ||
        !find_components(&reach->open, &network->passes, network->open) ||
        !(reach->is_reached = ARENA_NEW(map->arena, bool, open->count)))
        return false;
    int largest = 0;
    for (int pass = 0; pass < network->passes.pass_count; pass++)
        if (network->open[pass] && is_connected(reach, pass))
            largest = max_int(largest, open->sizes[open->of_pass[pass]]);
    for (int part = 0; part < open->count; part++)
        reach->is_reached[part] = open->sizes[part] > max_int(1, largest / SMALLEST_PART);
    return true;
}

void reach_only_from(Reach *reach, const int *pieces, int count) {
    bool *is_reached = ARENA_NEW(reach->network.map->arena, bool, reach->open.count);
    for (int i = 0; is_reached && i < 2 * count; i++) {
        int part = reach->open.of_pass[2 * pieces[i / 2] + i % 2];
        if (part != NONE)
            is_reached[part] = reach->is_reached[part];
    }
    if (is_reached)
        reach->is_reached = is_reached;
}

bool is_within_reach(const Reach *reach, int pass) {
    return is_connected(reach, pass) && reach->network.open[pass] &&
           reach->is_reached[reach->open.of_pass[pass]];
}

static bool has_segment(const Map *map, const Way *way, int at) {
    return map->points[way->points[at]].located && map->points[way->points[at + 1]].located;
}

bool index_chosen_kerbs(Kerbs *kerbs, const Network *network) {
    const Map *map = network->map;
    size_t most = 0;
    for (int i = 0; i < network->piece_count; i++)
        most += kerbs->chosen[i] ? (size_t)(network->pieces[i].last - network->pieces[i].first) : 0;
    LineSegment *lines = ARENA_NEW(map->arena, LineSegment, most);
    kerbs->segments = ARENA_NEW(map->arena, Cut, most);
    kerbs->pieces = ARENA_NEW(map->arena, int, most);
    if (map->arena->failed)
        return false;
    int count = 0;
    for (int i = 0; i < network->piece_count; i++) {
        const Piece *piece = &network->pieces[i];
        const Way *way = &map->ways[piece->way];
        for (int at = piece->first; kerbs->chosen[i] && at < piece->last; at++) {
            if (!has_segment(map, way, at))
                continue;
            lines[count] = (LineSegment){map->points[way->points[at]].position,
                                         map->points[way->points[at + 1]].position, count};
            kerbs->segments[count] = (Cut){piece->way, at};
            kerbs->pieces[count++] = i;
        }
    }
    return segment_index_build(&kerbs->index, map->arena, map->coordinates, lines, count);
}

/* The higher a pass's grade, the better a place can stand on it. 0 is for one that is left out. */
typedef int Grade(const Reach *reach, int pass);

static int grade_for_stopping(const Reach *reach, int pass) {
    const Network *network = &reach->network;
    if (!network->legal[pass])
        return network->kept[pass];
    return way_of(network, pass)->road.no_snapping ? 2 : 3;
}

static int grade_for_reaching(const Reach *reach, int pass) {
    int grade = grade_for_stopping(reach, pass);
    if (!is_connected(reach, pass))
        return grade;
    return grade + (is_within_reach(reach, pass) ? 4 : 2);
}

static bool find_best(Kerbs *kerbs, const Reach *reach, Grade *grade) {
    const Network *network = &reach->network;
    bool *chosen = ARENA_NEW(network->map->arena, bool, network->piece_count);
    if (!chosen)
        return false;
    int best = 1;
    for (int pass = 0; pass < network->passes.pass_count; pass++)
        best = max_int(best, grade(reach, pass));
    for (int pass = 0; pass < network->passes.pass_count; pass++)
        chosen[pass_link(pass)] |= grade(reach, pass) == best;
    if (kerbs->chosen && memcmp(kerbs->chosen, chosen, (size_t)network->piece_count) == 0)
        return true;
    kerbs->chosen = chosen;
    return index_chosen_kerbs(kerbs, network);
}

bool find_reached_kerbs(Kerbs *kerbs, const Reach *reach) {
    return find_best(kerbs, reach, grade_for_reaching);
}

bool find_all_kerbs(Kerbs *kerbs, const Reach *reach) {
    return find_best(kerbs, reach, grade_for_stopping);
}
