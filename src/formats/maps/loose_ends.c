/* Lines that were drawn by hand often end just short of another line, or just past it. */
#include <math.h>
#include <string.h>

#include "base/ranking.h"
#include "formats/maps/map.h"
#include "model/geometry.h"

/* The limit on comparisons of a loose end with a segment. A city needs about a hundredth of it. */
#define MOST_COMPARISONS 2e8

typedef struct {
    int way, point;
    double distance;        /* to the nearest other line so far */
    int other_way, segment; /* of that line; NONE if none is near */
    double along;           /* how far into the segment, from 0 to 1 */
} LooseEnd;

typedef struct {
    Map *map;
    double tolerance, unit; /* `unit` is the length of one unit of y */
    LooseEnd *ends;
    Ranked *by_latitude;
    int count;
    int *alias; /* by point: the point that takes its place, plus one; or 0 */
} Joining;

static void find_loose_ends(Joining *joining) {
    const Map *map = joining->map;
    int *uses = ARENA_NEW(map->arena, int, map->point_count);
    for (int i = 0; uses && i < map->way_count; i++)
        for (int at = 0; at < map->ways[i].count; at++)
            uses[map->ways[i].points[at]]++;
    for (int i = 0; uses && i < 2 * map->way_count; i++) {
        const Way *way = &map->ways[i / 2];
        int point = way->points[i % 2 ? way->count - 1 : 0];
        /* A stub shorter than the tolerance would snap to the line that it starts from. */
        if (uses[point] > 1 || !way->road.open ||
            way_length(map, way, 0, way->count - 1) <= 2 * joining->tolerance)
            continue;
        joining->by_latitude[joining->count] =
            (Ranked){map->points[point].position.y, joining->count};
        joining->ends[joining->count++] = (LooseEnd){i / 2, point, joining->tolerance, NONE};
    }
    ranking_sort(joining->by_latitude, joining->count);
}

static void compare(Joining *joining, LooseEnd *end, int index, int segment) {
    const Map *map = joining->map;
    const Way *way = &map->ways[index];
    /* A line's end is always near its own adjacent segments, so on its own line it is compared only
     * with the segment at the far end, which closes a ring. */
    bool at_start = way->points[0] == end->point;
    if (end->way == index && (way->count < 4 || segment != (at_start ? way->count - 2 : 0)))
        return;
    Position p = map->points[end->point].position;
    Position a = map->points[way->points[segment]].position;
    Position b = map->points[way->points[segment + 1]].position;
    double x_scale = map->coordinates == COORDINATES_LON_LAT ? cos(p.y * M_PI / 180) : 1;
    Position span = {(b.x - a.x) * x_scale, b.y - a.y};
    Position offset = {(p.x - a.x) * x_scale, p.y - a.y};
    double square = span.x * span.x + span.y * span.y;
    double along =
        square > 0 ? fmin(fmax((offset.x * span.x + offset.y * span.y) / square, 0), 1) : 0;
    double distance = joining->unit * hypot(offset.x - along * span.x, offset.y - along * span.y);
    bool at_its_end = (segment == 0 && along == 0) || (segment == way->count - 2 && along == 1);
    if (distance < end->distance &&
        (at_its_end || way->road.layer == map->ways[end->way].road.layer))
        *end = (LooseEnd){end->way, end->point, distance, index, segment, along};
}

static bool find_targets(Joining *joining) {
    const Map *map = joining->map;
    double margin = joining->tolerance / joining->unit;
    double comparisons = 0;
    for (int index = 0; index < map->way_count; index++) {
        const Way *way = &map->ways[index];
        for (int segment = 0; way->road.open && segment + 1 < way->count; segment++) {
            double a = map->points[way->points[segment]].position.y;
            double b = map->points[way->points[segment + 1]].position.y;
            int first =
                ranking_first_from(joining->by_latitude, joining->count, fmin(a, b) - margin);
            int past =
                ranking_first_from(joining->by_latitude, joining->count, fmax(a, b) + margin);
            if ((comparisons += past - first) > MOST_COMPARISONS)
                return false;
            for (int i = first; i < past; i++)
                compare(joining, &joining->ends[joining->by_latitude[i].item], index, segment);
        }
    }
    return true;
}

static int resolved(const Joining *joining, int point) {
    while (joining->alias[point])
        point = joining->alias[point] - 1;
    return point;
}

/* Merges the loose end with a vertex of the other line if one is within the tolerance. Otherwise
 * returns false, and the caller inserts the end into that line. */
static bool joins_a_vertex(Joining *joining, const LooseEnd *end, int *joined) {
    const Map *map = joining->map;
    int vertex = map->ways[end->other_way].points[end->segment + (end->along > 0.5)];
    if (position_distance(map->coordinates, map->points[vertex].position,
                          map->points[end->point].position) > joining->tolerance)
        return false;
    if (resolved(joining, vertex) != resolved(joining, end->point)) {
        joining->alias[resolved(joining, end->point)] = resolved(joining, vertex) + 1;
        ++*joined;
    }
    return true;
}

/* Inserts the loose ends into the way as new points. They must be sorted along the way. */
static void insert_ends(Joining *joining, Way *way, const Ranked *ends, int count) {
    int *points = ARENA_NEW(joining->map->arena, int, way->count + count);
    int filled = 0;
    for (int at = 0, next = 0; points && at < way->count; at++) {
        points[filled++] = way->points[at];
        for (; next < count && joining->ends[ends[next].item].segment == at; next++)
            points[filled++] = joining->ends[ends[next].item].point;
    }
    if (points) {
        way->points = points;
        way->count = filled;
    }
}

static int join(Joining *joining) {
    Map *map = joining->map;
    Ranked *inserted = joining->by_latitude;
    int joined = 0;
    int count = 0;
    for (int i = 0; i < joining->count; i++) {
        const LooseEnd *end = &joining->ends[i];
        if (end->other_way != NONE && !joins_a_vertex(joining, end, &joined))
            inserted[count++] = (Ranked){end->other_way + (end->segment + end->along / 2) /
                                                              map->ways[end->other_way].count,
                                         i};
    }
    ranking_sort(inserted, count);
    for (int first = 0, past = 0; first < count; first = past) {
        int way = joining->ends[inserted[first].item].other_way;
        while (past < count && joining->ends[inserted[past].item].other_way == way)
            past++;
        insert_ends(joining, &map->ways[way], &inserted[first], past - first);
    }
    for (Way *way = map->ways; way < map->ways + map->way_count; way++)
        for (int at = 0; at < way->count; at++)
            way->points[at] = resolved(joining, way->points[at]);
    return joined + count;
}

void map_join_loose_ends(Map *map) {

    Joining joining = {
        .map = map,
        .tolerance = map->options.snap_tolerance,
        .unit = position_distance(map->coordinates, (Position){0, 0}, (Position){0, 1}),
        .ends = ARENA_NEW(map->arena, LooseEnd, 2 * (size_t)map->way_count),
        .by_latitude = ARENA_NEW(map->arena, Ranked, 2 * (size_t)map->way_count),
        .alias = ARENA_NEW(map->arena, int, map->point_count),
    };
    if (!builder_is_sound(map->builder) || joining.tolerance == 0)
        return;
    find_loose_ends(&joining);
    if (!find_targets(&joining)) {
        fail_at(map->builder->faults, STATUS_TOO_LARGE, "/snap_tolerance", 0,
                "the lines have too many loose ends to snap; set snap_tolerance to 0");
        return;
    }
    int joined = join(&joining);
    if (joined)
        map_warn(map, "%d line end%s missed another line by less than %g m, and %s snapped to it.",
                 joined, joined == 1 ? "" : "s", joining.tolerance, joined == 1 ? "was" : "were");
}
