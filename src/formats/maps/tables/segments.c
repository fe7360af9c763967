#include "formats/maps/tables/segments.h"

/* A town's searches take well under a tenth of these steps. */
#define STEPS_PER_SEGMENT 1000.0
#define LEAST_STEPS 1e7

typedef struct {
    Box box;
    void (*visit)(void *context, Segment segment);
    void *context;
} Search;

Position segment_end(const Map *map, Segment segment, int end) {
    return map->points[map->ways[segment.way].points[segment.at + end]].position;
}

Box box_between(Position a, Position b) {
    return box_round((Box){a, a}, (Box){b, b});
}

static bool touch(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

bool segments_init(Segments *segments, const Map *map) {
    size_t most = 0;
    int count = 0;
    for (int way = 0; way < map->way_count; way++)
        most += (size_t)map->ways[way].count - 1;
    *segments = (Segments){.steps_left = LEAST_STEPS + STEPS_PER_SEGMENT * (double)most};
    segments->items = ARENA_NEW(&segments->arena, Segment, most);
    LineSegment *lines = ARENA_NEW(&segments->arena, LineSegment, most);
    for (int way = 0; segments->items && lines && way < map->way_count; way++) {
        for (int at = 0; map->ways[way].road.open && at + 1 < map->ways[way].count; at++, count++) {
            Segment segment = segments->items[count] = (Segment){way, at};
            lines[count] =
                (LineSegment){segment_end(map, segment, 0), segment_end(map, segment, 1), count};
        }
    }
    segment_index_build(&segments->index, &segments->arena, map->coordinates, lines, count);
    map->arena->failed |= segments->arena.failed;
    return !segments->arena.failed;
}

void segments_free(Segments *segments) {
    arena_free(&segments->arena);
}

static void descend(Segments *segments, const Search *search, int first, int past) {
    int middle = first + (past - first) / 2;
    segments->steps_left--;
    if (first == past || !touch(segments->index.boxes[middle], search->box))
        return;
    const LineSegment *line = &segments->index.segments[middle];
    if (touch(box_between(line->from, line->to), search->box))
        search->visit(search->context, segments->items[line->item]);
    descend(segments, search, first, middle);
    descend(segments, search, middle + 1, past);
}

bool segments_search(Segments *segments, Box box, void (*visit)(void *context, Segment segment),
                     void *context) {
    descend(segments, &(Search){box, visit, context}, 0, segments->index.count);
    return segments->steps_left >= 0;
}
