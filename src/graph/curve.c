#include "graph/curve.h"

#include <math.h>

#include "model/geometry.h"

enum { AXES = 6, LONG_PART = 1000 };

typedef struct {
    float on[AXES];
} Place;

typedef struct {
    const Problem *problem;
    const Task *tasks;
    Place *places;
    Ranked *order;
    Dijkstra search;
    const Deadline *deadline;
} Curve;

static double node_distance(const Curve *curve, int pivot, int node) {
    const Instance *instance = curve->problem->instance;
    double far = (double)problem_no_way(curve->problem);
    if (instance->travel.kind == TRAVEL_LINKS)
        return (double)dijkstra_leg(&curve->search, node, (Cost)far).cost;
    return fmin(
        fmin(travel_hop(instance, pivot, node).cost, travel_hop(instance, node, pivot).cost), far);
}

/* Each pivot is the task farthest from the pivots before it. The first search, from a depot, serves
 * only to find a pivot at the edge of the map. */
static void locate_tasks(Curve *curve) {
    const Problem *problem = curve->problem;
    int pivot = problem->instance->depots[0].node;
    for (int round = 0; round <= AXES && !deadline_cancelled(curve->deadline); round++) {
        int axis = round ? round - 1 : 0;
        int next = pivot;
        float farthest = -1;
        if (problem->instance->travel.kind == TRAVEL_LINKS)
            dijkstra_all(&curve->search, &problem->paths.network.streets, pivot);
        for (int task = 0; task < problem->task_count; task++) {
            const int *nodes = curve->tasks[task].nodes;
            float *on = curve->places[task].on;
            on[axis] = (float)((node_distance(curve, pivot, nodes[0]) +
                                node_distance(curve, pivot, nodes[1])) /
                               2);
            float nearest = on[axis];
            for (int earlier = 0; earlier < axis; earlier++)
                nearest = fminf(nearest, on[earlier]);
            if (nearest > farthest && nearest < (float)problem_no_way(problem)) {
                farthest = nearest;
                next = nodes[0];
            }
        }
        pivot = next;
    }
}

static double separation(const Place *a, const Place *b) {
    double sum = 0;
    for (int axis = 0; axis < AXES; axis++)
        sum += (double)(a->on[axis] - b->on[axis]) * (a->on[axis] - b->on[axis]);
    return sum;
}

static const Place *farthest_from(const Curve *curve, const Ranked *part, int count,
                                  const Place *from) {
    const Place *farthest = from;
    double most = 0;
    for (int i = 0; i < count; i++) {
        double distance = separation(&curve->places[part[i].item], from);
        if (distance > most) {
            most = distance;
            farthest = &curve->places[part[i].item];
        }
    }
    return farthest;
}

/* Halves the part across its longest extent, with the half nearer to the task before it first. */
static void bisect(Curve *curve, Ranked *part, int count) {
    if (count < 2 || (count > LONG_PART && deadline_cancelled(curve->deadline)))
        return;
    const Place *before = &curve->places[part[part > curve->order ? -1 : 0].item];
    const Place *last = farthest_from(curve, part, count, before);
    const Place *first = farthest_from(curve, part, count, last);
    for (int i = 0; i < count; i++)
        part[i].key = separation(&curve->places[part[i].item], first) -
                      separation(&curve->places[part[i].item], last);
    ranking_select(part, count, count / 2);
    bisect(curve, part, count / 2);
    bisect(curve, part + count / 2, count - count / 2);
}

Ranked *curve_order(const Problem *problem, const Task *tasks, Arena *scratch,
                    const Deadline *deadline) {
    Curve curve = {problem, tasks, ARENA_NEW(scratch, Place, problem->task_count),
                   ARENA_NEW(scratch, Ranked, problem->task_count), .deadline = deadline};
    if (!curve.places || !curve.order ||
        !dijkstra_init(&curve.search, scratch, &problem->paths.network.streets))
        return NULL;
    for (int task = 0; task < problem->task_count; task++)
        curve.order[task].item = task;
    locate_tasks(&curve);
    bisect(&curve, curve.order, problem->task_count);
    return curve.order;
}
