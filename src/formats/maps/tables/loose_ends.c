/* Lines that were drawn by hand often end just short of another line, or just past it. */
#include <math.h>
#include <string.h>

#include "base/ranking.h"
#include "formats/maps/tables/segments.h"
#include "model/geometry.h"

/* An end within this many metres of another line was probably meant to meet it. */
#define NEAR_MISS 5.0

typedef struct {
    int way, point;
    double distance;        /* to the nearest other line so far */
    int other_way, segment; /* of that line; NONE if none is near */
    double along;           /* how far into the segment, from 0 to 1 */
    bool is_parted;         /* from a point at its very position, by their levels */
} LooseEnd;

typedef struct {
    Map *map;
    double tolerance, unit; /* `unit` is the length of one unit of y */
    double reach;           /* the tolerance, or the distance of a near miss if that is more */
    LooseEnd *ends;
    LooseEnd *end; /* whose nearest line is being sought */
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
        double length = uses[point] == 1 ? way_length(map, way, 0, way->count - 1) : 0;
        /* The end of a stub would be near the line that the stub starts from. */
        if (way->road.open && length > 2 * joining->tolerance)
            joining->ends[joining->count++] =
                (LooseEnd){i / 2, point,
                           length > 2 * joining->reach ? joining->reach : joining->tolerance, NONE};
    }
}

/* Of equally near segments the first in the file wins, whatever order they are found in. */
static bool is_nearer(const LooseEnd *end, double distance, Segment other) {
    if (distance != end->distance || end->other_way == NONE)
        return distance < end->distance;
    return other.way == end->other_way ? other.at < end->segment : other.way < end->other_way;
}

static void compare(void *context, Segment other) {
    const Joining *joining = context;
    LooseEnd *end = joining->end;
    int index = other.way;
    int segment = other.at;
    const Map *map = joining->map;
    const Way *way = &map->ways[index];
    /* A line's end is always near its own adjacent segments, so on its own line it is compared only
     * with the segment at the far end, which closes a ring. */
    bool at_start = way->points[0] == end->point;
    if (end->way == index && (way->count < 4 || segment != (at_start ? way->count - 2 : 0)))
        return;
    Position p = map->points[end->point].position;
    Position a = segment_end(map, other, 0);
    Position b = segment_end(map, other, 1);
    double x_scale = x_scale_at(map->coordinates, p);
    Position span = {(b.x - a.x) * x_scale, b.y - a.y};
    Position offset = {(p.x - a.x) * x_scale, p.y - a.y};
    double square = span.x * span.x + span.y * span.y;
    double along =
        square > 0 ? fmin(fmax((offset.x * span.x + offset.y * span.y) / square, 0), 1) : 0;
    double distance = joining->unit * hypot(offset.x - along * span.x, offset.y - along * span.y);
    bool at_its_end = (segment == 0 && along == 0) || (segment == way->count - 2 && along == 1);
    end->is_parted |= (p.x == a.x && p.y == a.y) || (p.x == b.x && p.y == b.y);
    if (is_nearer(end, distance, other) &&
        (at_its_end || way->road.layer == map->ways[end->way].road.layer))
        *end = (LooseEnd){end->way, end->point, distance, index, segment, along, end->is_parted};
}

/* Returns false if it gave up. */
static bool find_targets(Joining *joining) {
    const Map *map = joining->map;
    Segments segments;
    bool goes_on = segments_init(&segments, map);
    for (int i = 0; goes_on && i < joining->count; i++) {
        LooseEnd *end = joining->end = &joining->ends[i];
        Position at = map->points[end->point].position;
        double y = end->distance / joining->unit;
        double x = y / x_scale_at(map->coordinates, at);
        goes_on = segments_search(&segments, (Box){{at.x - x, at.y - y}, {at.x + x, at.y + y}},
                                  compare, joining);
        if (end->is_parted)
            end->other_way = NONE;
    }
    segments_free(&segments);
    return goes_on;
}

/* Warns of the ends that are near another line but not within the tolerance, and leaves them
 * loose. Returns the position of one that is within it. */
static Position sort_out_near_misses(Joining *joining) {
    Map *map = joining->map;
    Position examples[2] = {0};
    int count = 0;
    for (int i = joining->count - 1; i >= 0; i--) {
        LooseEnd *end = &joining->ends[i];
        bool misses = end->distance >= joining->tolerance;
        if (end->other_way == NONE)
            continue;
        examples[misses] = map->points[end->point].position;
        count += misses;
        end->other_way = misses ? NONE : end->other_way;
    }
    if (count)
        map_warn(map,
                 "%d line end%s within %g m of another line without meeting it, such as at "
                 "%.9g,%.9g. To join them, raise snap_tolerance.",
                 count, count == 1 ? " stops" : "s stop", NEAR_MISS, examples[1].x, examples[1].y);
    return examples[0];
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

static int join(Joining *joining, Ranked *inserted) {
    Map *map = joining->map;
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
    double tolerance = map->options.snap_tolerance;
    Joining joining = {
        .map = map,
        .tolerance = tolerance,
        .unit = position_distance(map->coordinates, (Position){0, 0}, (Position){0, 1}),
        .reach = map->coordinates == COORDINATES_LON_LAT ? fmax(tolerance, NEAR_MISS) : tolerance,
        .ends = ARENA_NEW(map->arena, LooseEnd, 2 * (size_t)map->way_count),
        .alias = ARENA_NEW(map->arena, int, map->point_count),
    };
    Ranked *inserted = ARENA_NEW(map->arena, Ranked, 2 * (size_t)map->way_count);
    if (!builder_is_sound(map->builder))
        return;
    find_loose_ends(&joining);
    if (!find_targets(&joining)) {
        if (tolerance > 0 && !map->arena->failed)
            fail_at(map->builder->faults, STATUS_TOO_LARGE, "/snap_tolerance", 0,
                    "the lines have too many loose ends to snap; set snap_tolerance to 0");
        return;
    }
    Position example = sort_out_near_misses(&joining);
    int joined = join(&joining, inserted);
    if (joined)
        map_warn(map,
                 "%d line end%s missed another line by less than %g m, and %s snapped to it, such "
                 "as at %.9g,%.9g.",
                 joined, joined == 1 ? "" : "s", tolerance, joined == 1 ? "was" : "were", example.x,
                 example.y);
}
