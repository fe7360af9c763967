#include <criterion/criterion.h>

#include "base/random.h"
#include "model/segment_index.h"

static NearestPoint nearest_of(Coordinates coordinates, const LineSegment *segments, int count,
                               Position position) {
    Arena arena = {0};
    SegmentIndex index;
    cr_assert(segment_index_build(&index, &arena, coordinates, segments, count));
    NearestPoint nearest = segment_index_nearest(&index, position);
    arena_free(&arena);
    return nearest;
}

Test(segment_index, gives_the_foot_and_the_side) {
    LineSegment eastwards = {{0, 0}, {10, 0}, 7};
    NearestPoint north = nearest_of(COORDINATES_PLANE, &eastwards, 1, (Position){2.5, 3});
    NearestPoint past = nearest_of(COORDINATES_PLANE, &eastwards, 1, (Position){13, -4});
    cr_expect(north.item == 7 && north.along == 0.25 && north.distance == 3 && north.on_left);
    cr_expect(past.along == 1 && past.position.x == 10 && past.distance == 5 && !past.on_left);
    cr_expect_eq(nearest_of(COORDINATES_PLANE, NULL, 0, (Position){0, 0}).item, NONE);
}

Test(segment_index, a_degree_of_longitude_is_shorter_in_the_north) {
    LineSegment streets[] = {{{9, 60.001}, {11, 60.001}, 0}, {{10.0015, 59}, {10.0015, 61}, 1}};
    NearestPoint nearest = nearest_of(COORDINATES_LON_LAT, streets, 2, (Position){10, 60});
    cr_expect_eq(nearest.item, 1);
    cr_expect_float_eq(nearest.distance, 83.4, 0.1);
}

static Position somewhere(Random *random, int side) {
    return (Position){random_below(random, side), random_below(random, side)};
}

Test(segment_index, agrees_with_trying_every_segment) {
    enum { MOST = 200 };
    Random random = {1};
    for (int round = 0; round < 200; round++) {
        LineSegment segments[MOST];
        int count = 1 + random_below(&random, MOST);
        Position position = somewhere(&random, 1200);
        double least = INFINITY;
        for (int i = 0; i < count; i++) {
            Position from = somewhere(&random, 1000);
            Position span = somewhere(&random, 1 + round);
            segments[i] = (LineSegment){from, {from.x + span.x, from.y - span.y}, i};
            least = fmin(least, nearest_of(COORDINATES_PLANE, &segments[i], 1, position).distance);
        }
        cr_assert_float_eq(nearest_of(COORDINATES_PLANE, segments, count, position).distance, least,
                           1e-9);
    }
}
