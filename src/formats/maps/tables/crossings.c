/* Lines that cross without a shared point do not meet, which in a street layer is either a bridge
 * that no column marks or a junction that was not cut. */
#include "formats/json_out.h"
#include "formats/maps/tables/segments.h"

enum { MOST_EXAMPLES = 10 };

typedef struct {
    const Map *map;
    Segment segment; /* whose crossings are being sought */
    int count;
    Position examples[MOST_EXAMPLES];
} Crossings;

/* Above 0 if `p` is to the left of the line from `a` to `b`. */
static double side_of(Position a, Position b, Position p) {
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

static bool is_same(Position a, Position b) {
    return a.x == b.x && a.y == b.y;
}

/* A point on the other line counts as to its right, so that a crossing at a vertex counts once. */
static void compare(void *context, Segment other) {
    Crossings *crossings = context;
    const Map *map = crossings->map;
    Segment own = crossings->segment;
    if (other.way <= own.way || map->ways[other.way].road.layer != map->ways[own.way].road.layer)
        return;
    Position a = segment_end(map, own, 0);
    Position b = segment_end(map, own, 1);
    Position c = segment_end(map, other, 0);
    Position d = segment_end(map, other, 1);
    double before = side_of(c, d, a);
    double after = side_of(c, d, b);
    if (is_same(a, c) || is_same(a, d) || is_same(b, c) || is_same(b, d) ||
        (before > 0) == (after > 0) || (side_of(a, b, c) > 0) == (side_of(a, b, d) > 0))
        return;
    double share = before / (before - after);
    if (crossings->count < MOST_EXAMPLES)
        crossings->examples[crossings->count] =
            (Position){round((a.x + share * (b.x - a.x)) * 1e7) / 1e7,
                       round((a.y + share * (b.y - a.y)) * 1e7) / 1e7};
    crossings->count += crossings->count < INT32_MAX;
}

static void report(Builder *builder, const Crossings *crossings) {
    json_t *examples = json_array();
    json_t *json = json_object();
    for (int i = 0; i < crossings->count && i < MOST_EXAMPLES; i++)
        json_push(&examples, json_pack("[ff]", crossings->examples[i].x, crossings->examples[i].y));
    json_put(&json, "count", json_integer(crossings->count));
    json_put(&json, "examples", examples);
    builder->scratch.failed |= json_object_set_new(builder->report, "crossings", json) != 0;
}

/* Returns false if it gave up. */
static bool count_crossings(Crossings *crossings) {
    Segments segments;
    bool goes_on = segments_init(&segments, crossings->map);
    for (int i = 0; goes_on && i < segments.index.count; i++) {
        const LineSegment *line = &segments.index.segments[i];
        crossings->segment = segments.items[line->item];
        goes_on = segments_search(&segments, box_between(line->from, line->to), compare, crossings);
    }
    segments_free(&segments);
    return goes_on;
}

void find_crossings(Map *map) {
    Crossings crossings = {map};
    /* A graph's lines meet where its nodes say, however they are drawn. */
    bool is_complete =
        map->is_graph || !builder_is_sound(map->builder) || count_crossings(&crossings);
    if (map->builder->report)
        report(map->builder, &crossings);
    if (crossings.count)
        map_warn(
            map,
            "Lines cross without meeting in %s%d place%s, such as %.9g,%.9g, and no route turns "
            "there. That is right for a bridge; at a junction, give both lines a vertex.",
            is_complete ? "" : "at least ", crossings.count, crossings.count == 1 ? "" : "s",
            crossings.examples[0].x, crossings.examples[0].y);
    else if (!is_complete)
        map_warn(map, "The lines overlap too much to look for those that cross without meeting.");
}
