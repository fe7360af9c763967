#include "formats/maps/addresses/paths.h"

/* Metres. So far from the street, the mouth shows on which side the path leaves it. */
#define MOUTH_DEPTH 1.5

/* The two sides of a gate are one point to whoever lives behind it. */
static int end_of(const Paths *paths, const Cut *segment, int end) {
    int point = paths->map->ways[segment->way].points[segment->segment + end];
    int original = paths->map->points[point].copy_of;
    return original ? original - 1 : point;
}

static Position position_of(const Paths *paths, const Cut *segment, int end) {
    return paths->map->points[end_of(paths, segment, end)].position;
}

/* The walk that leaves the segment by one end, from so large a share of its length away. */
static Walk walk_by(const Paths *paths, const Cut *segment, int end, double share) {
    int point = end_of(paths, segment, end);
    Position near = position_of(paths, segment, end);
    Position far = position_of(paths, segment, !end);
    double length = position_distance(paths->map->coordinates, near, far);
    Walk walk = paths->walks[point];
    walk.metres += share * length;
    if (paths->is_on_street[point])
        walk.mouth = position_between(near, far, length > MOUTH_DEPTH ? MOUTH_DEPTH / length : 1);
    return walk;
}

Walk walk_from(const Paths *paths, NearestPoint start) {
    if (start.item == NONE)
        return (Walk){INFINITY};
    Walk back = walk_by(paths, &paths->segments[start.item], 0, start.along);
    Walk on = walk_by(paths, &paths->segments[start.item], 1, 1 - start.along);
    return back.metres <= on.metres ? back : on;
}

static bool can_be_walked(const Map *map, const Way *way, int at) {
    const Road *road = &way->road;
    const int *points = &way->points[at];
    return (road->kind || road->open || road->is_banned || road->is_path) && !road->no_snapping &&
           points[0] != NONE && points[1] != NONE && map->points[points[0]].located &&
           map->points[points[1]].located;
}

/* The served segments come in the order of the ways too. Returns how many others there are. */
static int list_segments(const Map *map, const Kerbs *served, Cut *segments) {
    int count = 0;
    for (int way = 0, next = 0; way < map->way_count; way++) {
        for (int at = 0; at + 1 < map->ways[way].count; at++) {
            if (next < served->index.count && served->segments[next].way == way &&
                served->segments[next].segment == at)
                next++;
            else if (can_be_walked(map, &map->ways[way], at))
                segments[count++] = (Cut){way, at};
        }
    }
    return count;
}

/* Dijkstra's search, with a list of segment ends for each whole metre as its queue. */
typedef struct {
    Paths *paths;
    int *first_end, *next_end; /* by point: lists of the segments' ends there, plus one */
    int firsts[LONGEST_WALK];  /* by metres: lists of the ends that were reached, plus one */
    int *next;
    bool *is_done; /* by point */
} Search;

/* Each end is queued only once, when the point at its segment's other end is done. */
static void leave(Search *search, int point, int now) {
    Paths *paths = search->paths;
    if (search->is_done[point])
        return;
    search->is_done[point] = true;
    for (int end = search->first_end[point] - 1; end != NONE; end = search->next_end[end] - 1) {
        const Cut *segment = &paths->segments[end / 2];
        int other = end_of(paths, segment, !(end % 2));
        Walk walk = walk_by(paths, segment, end % 2, 1);
        if (walk.metres >= fmin(paths->walks[other].metres, LONGEST_WALK))
            continue;
        int slot = (int)fmax(walk.metres, now);
        paths->walks[other] = walk;
        search->next[end ^ 1] = search->firsts[slot];
        search->firsts[slot] = (end ^ 1) + 1;
    }
}

static bool find_walks(Paths *paths, int count) {
    const Map *map = paths->map;
    Search search = {paths, ARENA_NEW(map->arena, int, map->point_count),
                     ARENA_NEW(map->arena, int, 2 * (size_t)count),
                     .next = ARENA_NEW(map->arena, int, 2 * (size_t)count),
                     ARENA_NEW(map->arena, bool, map->point_count)};
    if (map->arena->failed)
        return false;
    for (int end = 0; end < 2 * count; end++) {
        int point = end_of(paths, &paths->segments[end / 2], end % 2);
        search.next_end[end] = search.first_end[point];
        search.first_end[point] = end + 1;
    }
    for (int point = 0; point < map->point_count; point++)
        paths->walks[point].metres = paths->is_on_street[point] ? 0 : INFINITY;
    for (int point = 0; point < map->point_count; point++)
        if (paths->is_on_street[point])
            leave(&search, point, 0);
    for (int now = 0; now < LONGEST_WALK; now++) {
        while (search.firsts[now]) {
            int end = search.firsts[now] - 1;
            search.firsts[now] = search.next[end];
            leave(&search, end_of(paths, &paths->segments[end / 2], end % 2), now);
        }
    }
    return true;
}

bool paths_init(Paths *paths, const Map *map, const Kerbs *served) {
    size_t most = 0;
    for (int way = 0; way < map->way_count; way++)
        most += (size_t)map->ways[way].count;
    *paths = (Paths){map, .segments = ARENA_NEW(map->arena, Cut, most),
                     ARENA_NEW(map->arena, Walk, map->point_count),
                     ARENA_NEW(map->arena, bool, map->point_count)};
    if (map->arena->failed)
        return false;
    for (int end = 0; end < 2 * served->index.count; end++)
        paths->is_on_street[end_of(paths, &served->segments[end / 2], end % 2)] = true;
    int count = list_segments(map, served, paths->segments);
    LineSegment *lines = ARENA_NEW(map->arena, LineSegment, count);
    int indexed = 0;
    for (int i = 0; lines && i < count; i++) {
        const Cut *segment = &paths->segments[i];
        if (!map->ways[segment->way].road.is_pavement)
            lines[indexed++] =
                (LineSegment){position_of(paths, segment, 0), position_of(paths, segment, 1), i};
    }
    return lines && find_walks(paths, count) &&
           segment_index_build(&paths->index, map->arena, map->coordinates, lines, indexed);
}
