#include "model/segment_index.h"

#include "base/minmax.h"
#include "base/ranking.h"

static Box box_of(const LineSegment *segment) {
    Position a = segment->from;
    Position b = segment->to;
    return (Box){{min_real(a.x, b.x), min_real(a.y, b.y)},
                 {max_real(a.x, b.x), max_real(a.y, b.y)}};
}

/* Halves the range from `first` to before `past` across its longer side. */
static void split(SegmentIndex *index, const LineSegment *segments, Ranked *order, int first,
                  int past) {
    if (first == past)
        return;
    Box box = box_of(&segments[order[first].item]);
    for (int i = first + 1; i < past; i++)
        box = box_round(box, box_of(&segments[order[i].item]));
    bool is_wide =
        (box.high.x - box.low.x) * x_scale_at(index->coordinates, box.low) > box.high.y - box.low.y;
    for (int i = first; i < past; i++) {
        const LineSegment *segment = &segments[order[i].item];
        order[i].key = is_wide ? segment->from.x + segment->to.x : segment->from.y + segment->to.y;
    }
    int middle = first + (past - first) / 2;
    ranking_select(order + first, past - first, middle - first);
    index->segments[middle] = segments[order[middle].item];
    index->boxes[middle] = box;
    split(index, segments, order, first, middle);
    split(index, segments, order, middle + 1, past);
}

bool segment_index_build(SegmentIndex *index, Arena *arena, Coordinates coordinates,
                         const LineSegment *segments, int count) {
    *index = (SegmentIndex){coordinates, ARENA_NEW(arena, LineSegment, count),
                            ARENA_NEW(arena, Box, count)};
    Ranked *order = ARENA_NEW(arena, Ranked, count);
    if (!index->segments || !index->boxes || !order)
        return false;
    for (int i = 0; i < count; i++)
        order[i].item = i;
    index->count = count;
    split(index, segments, order, 0, count);
    return true;
}

typedef struct {
    const SegmentIndex *index;
    Position position;
    double x_scale;
    double square; /* of the distance to the nearest point so far, in units of y */
    NearestPoint nearest;
    ItemTest *test;
    const void *context;
} Query;

static double square_to(const Query *query, Position position) {
    double x = (position.x - query->position.x) * query->x_scale;
    double y = position.y - query->position.y;
    return x * x + y * y;
}

static double square_to_range(const Query *query, int first, int past) {
    if (first == past)
        return INFINITY;
    const Box *box = &query->index->boxes[first + (past - first) / 2];
    return square_to(query,
                     (Position){min_real(max_real(query->position.x, box->low.x), box->high.x),
                                min_real(max_real(query->position.y, box->low.y), box->high.y)});
}

static void try_segment(Query *query, const LineSegment *segment) {
    Position from = segment->from;
    Position span = {(segment->to.x - from.x) * query->x_scale, segment->to.y - from.y};
    Position offset = {(query->position.x - from.x) * query->x_scale, query->position.y - from.y};
    double length = span.x * span.x + span.y * span.y;
    double along =
        length > 0 ? min_real(max_real((offset.x * span.x + offset.y * span.y) / length, 0), 1) : 0;
    Position foot = position_between(from, segment->to, along);
    double square = square_to(query, foot);
    if (square < query->square && (!query->test || query->test(query->context, segment->item))) {
        query->square = square;
        query->nearest = (NearestPoint){segment->item, along, foot,
                                        .on_left = span.x * offset.y > span.y * offset.x};
    }
}

/* The nearer half comes first, so that the other can usually be left out. */
static void search(Query *query, int first, int past) {
    int middle = first + (past - first) / 2;
    const int halves[2][2] = {{first, middle}, {middle + 1, past}};
    double squares[] = {square_to_range(query, first, middle),
                        square_to_range(query, middle + 1, past)};
    try_segment(query, &query->index->segments[middle]);
    for (int i = 0, half = squares[1] < squares[0]; i < 2; i++, half = !half)
        if (squares[half] < query->square)
            search(query, halves[half][0], halves[half][1]);
}

NearestPoint segment_index_nearest_where(const SegmentIndex *index, Position position, double reach,
                                         ItemTest *test, const void *context) {
    double radius =
        reach / position_distance(index->coordinates, (Position){0, 0}, (Position){0, 1});
    Query query = {index,           position,         x_scale_at(index->coordinates, position),
                   radius * radius, NO_NEAREST_POINT, test,
                   context};
    if (index->count > 0)
        search(&query, 0, index->count);
    if (query.nearest.item != NONE)
        query.nearest.distance =
            position_distance(index->coordinates, position, query.nearest.position);
    return query.nearest;
}

NearestPoint segment_index_nearest(const SegmentIndex *index, Position position) {
    return segment_index_nearest_where(index, position, INFINITY, NULL, NULL);
}

NearestPoint segment_nearest(Coordinates coordinates, LineSegment segment, Position position) {
    Box box = box_of(&segment);
    return segment_index_nearest(&(SegmentIndex){coordinates, &segment, &box, 1}, position);
}
