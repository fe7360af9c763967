#include <criterion/criterion.h>
#include <math.h>

#include "base/random.h"
#include "graph/point_tree.h"

enum { POINTS = 300, NEAREST = 7 };

static double squared_distance(Position a, Position b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* The grid is small, so many points coincide or tie. */
Test(point_tree, finds_the_nearest_points) {
    Random random = {1};
    Position positions[POINTS];
    for (int i = 0; i < POINTS; i++)
        positions[i] = (Position){random_below(&random, 25), random_below(&random, 12)};
    Arena arena = {0};
    PointTree tree;
    cr_assert(point_tree_build(&tree, &arena, positions, POINTS, COORDINATES_PLANE));
    for (int place = 0; place < POINTS; place++) {
        int own = tree.items[place];
        Ranked all[POINTS];
        Ranked nearest[NEAREST];
        for (int i = 0; i < POINTS; i++)
            all[i] =
                (Ranked){i == own ? INFINITY : squared_distance(positions[own], positions[i]), i};
        ranking_sort(all, POINTS);
        cr_assert_eq(point_tree_nearest(&tree, place, nearest, NEAREST), NEAREST);
        for (int i = 0; i < NEAREST; i++)
            cr_assert_eq(squared_distance(positions[own], positions[nearest[i].item]), all[i].key);
    }
    arena_free(&arena);
}
