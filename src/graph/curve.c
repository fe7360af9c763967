#include "graph/curve.h"

#include <math.h>

#include "model/geometry.h"

enum { AXES = 6, LONG_PART = 1000 };

typedef struct {
    float on[AXES];
} Place;

struct Curve {
    const Problem *problem;
    const Task *tasks;
    Place *places;
    Ranked *order;
    int *zones; /* by task */
    Dijkstra search;
    const Deadline *deadline;
};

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

/* Gives each task of the part its place along the part's longest extent as a key, from the end that
 * is nearer to the task before the part. */
static void project(Curve *curve, Ranked *part, int count) {
    const Place *before = &curve->places[part[part > curve->order ? -1 : 0].item];
    const Place *last = farthest_from(curve, part, count, before);
    const Place *first = farthest_from(curve, part, count, last);
    for (int i = 0; i < count; i++)
        part[i].key = separation(&curve->places[part[i].item], first) -
                      separation(&curve->places[part[i].item], last);
}

static void bisect(Curve *curve, Ranked *part, int count) {
    if (count < 2 || (count > LONG_PART && deadline_cancelled(curve->deadline)))
        return;
    project(curve, part, count);
    ranking_select(part, count, count / 2);
    bisect(curve, part, count / 2);
    bisect(curve, part + count / 2, count - count / 2);
}

Curve *curve_new(const Problem *problem, const Task *tasks, Arena *scratch,
                 const Deadline *deadline) {
    Curve *curve = ARENA_NEW(scratch, Curve, 1);
    if (!curve)
        return NULL;
    *curve = (Curve){problem,
                     tasks,
                     ARENA_NEW(scratch, Place, problem->task_count),
                     ARENA_NEW(scratch, Ranked, problem->task_count),
                     ARENA_NEW(scratch, int, problem->task_count),
                     .deadline = deadline};
    if (scratch->failed || !dijkstra_init(&curve->search, scratch, &problem->paths.network.streets))
        return NULL;
    for (int task = 0; task < problem->task_count; task++)
        curve->order[task].item = task;
    locate_tasks(curve);
    return curve;
}

static double sum_of(const double *numbers, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += numbers[i];
    return sum;
}

/* The zones from `first` up to `end` share the part. */
static void divide(Curve *curve, Ranked *part, int count, const Division *division, int first,
                   int end) {
    if (end - first == 1 || count == 0) {
        for (int i = 0; i < count; i++)
            curve->zones[part[i].item] = first;
        return;
    }
    project(curve, part, count);
    ranking_sort(part, count);
    int middle = (first + end) / 2;
    double weight = 0;
    for (int i = 0; i < count; i++)
        weight += division->weights[part[i].item];
    weight *= sum_of(&division->shares[first], middle - first) /
              sum_of(&division->shares[first], end - first);
    int cut = 0;
    for (; cut < count && weight > 0; cut++)
        weight -= division->weights[part[cut].item];
    divide(curve, part, cut, division, first, middle);
    divide(curve, part + cut, count - cut, division, middle, end);
}

const int *curve_divide(Curve *curve, const Division *division) {
    for (int task = 0; task < curve->problem->task_count; task++)
        curve->order[task].item = task;
    divide(curve, curve->order, curve->problem->task_count, division, 0, division->zone_count);
    return curve->zones;
}

const Ranked *curve_order(Curve *curve) {
    const Ranked *order = curve->order;
    for (int first = 0, end = 0; first < curve->problem->task_count; first = end) {
        while (end < curve->problem->task_count &&
               curve->zones[order[end].item] == curve->zones[order[first].item])
            end++;
        bisect(curve, curve->order + first, end - first);
    }
    return order;
}
