#include "formats/maps/tables/segments.h"

#include <stdlib.h>

#include "base/ranking.h"

enum { LEAF = 8 };

/* A city's searches take about a twentieth of these steps. */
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

static Box joined(Box a, Box b) {
    return (Box){
        {a.low.x < b.low.x ? a.low.x : b.low.x, a.low.y < b.low.y ? a.low.y : b.low.y},
        {a.high.x > b.high.x ? a.high.x : b.high.x, a.high.y > b.high.y ? a.high.y : b.high.y}};
}

Box segment_box(const Map *map, Segment segment) {
    Position a = segment_end(map, segment, 0);
    Position b = segment_end(map, segment, 1);
    return joined((Box){a, a}, (Box){b, b});
}

static bool touch(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/* Halves the segments across the longer side of their box. A node's children are at twice its
 * number and the next. `order` holds positions in `boxes`. */
static void build(Segments *segments, const Box *boxes, Ranked *order, int count, size_t node) {
    Box box = boxes[order[0].item];
    for (int i = 1; i < count; i++)
        box = joined(box, boxes[order[i].item]);
    segments->boxes[node] = box;
    if (count <= LEAF)
        return;
    bool by_x = box.high.x - box.low.x > box.high.y - box.low.y;
    for (int i = 0; i < count; i++) {
        const Box *own = &boxes[order[i].item];
        order[i].key = by_x ? own->low.x + own->high.x : own->low.y + own->high.y;
    }
    ranking_select(order, count, count / 2);
    build(segments, boxes, order, count / 2, 2 * node);
    build(segments, boxes, order + count / 2, count - count / 2, 2 * node + 1);
}

static void fill(Segments *segments, Segment *drawn, Box *boxes, Ranked *order) {
    const Map *map = segments->map;
    for (int way = 0; way < map->way_count; way++) {
        for (int at = 0; map->ways[way].road.open && at + 1 < map->ways[way].count; at++) {
            int index = segments->count++;
            drawn[index] = (Segment){way, at};
            boxes[index] = segment_box(map, drawn[index]);
            order[index].item = index;
        }
    }
    if (segments->count > 0)
        build(segments, boxes, order, segments->count, 1);
    for (int i = 0; i < segments->count; i++)
        segments->items[i] = drawn[order[i].item];
    segments->steps_left = LEAST_STEPS + STEPS_PER_SEGMENT * segments->count;
}

bool segments_init(Segments *segments, const Map *map) {
    size_t most = 1;
    for (int way = 0; way < map->way_count; way++)
        most += (size_t)map->ways[way].count - 1;
    /* The deepest level has fewer than 2 * most / LEAF nodes, and the others as many again. */
    *segments =
        (Segments){map, calloc(most, sizeof(Segment)), calloc(4 * (most / LEAF + 1), sizeof(Box))};
    Arena scratch = {0};
    Segment *drawn = ARENA_NEW(&scratch, Segment, most);
    Box *boxes = ARENA_NEW(&scratch, Box, most);
    Ranked *order = ARENA_NEW(&scratch, Ranked, most);
    bool ready = segments->items && segments->boxes && drawn && boxes && order;
    if (ready)
        fill(segments, drawn, boxes, order);
    arena_free(&scratch);
    map->arena->failed |= !ready;
    return ready;
}

void segments_free(Segments *segments) {
    free(segments->items);
    free(segments->boxes);
}

static void descend(Segments *segments, const Search *search, int first, int count, size_t node) {
    segments->steps_left--;
    if (!touch(segments->boxes[node], search->box))
        return;
    if (count > LEAF) {
        descend(segments, search, first, count / 2, 2 * node);
        descend(segments, search, first + count / 2, count - count / 2, 2 * node + 1);
        return;
    }
    segments->steps_left -= count;
    for (int i = first; i < first + count; i++)
        if (touch(segment_box(segments->map, segments->items[i]), search->box))
            search->visit(search->context, segments->items[i]);
}

bool segments_search(Segments *segments, Box box, void (*visit)(void *context, Segment segment),
                     void *context) {
    if (segments->count > 0)
        descend(segments, &(Search){box, visit, context}, 0, segments->count, 1);
    return segments->steps_left >= 0;
}
