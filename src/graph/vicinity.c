#include "graph/vicinity.h"

#include <sched.h>

/* Where points are few and far between, the search stops early. */
enum { MOST_VERTICES = 16 * VICINITY_POINTS };

void vicinity_fill(Vicinity *vicinity, Dijkstra *search, const Graph *graph, const int *points,
                   int vertex) {
    int state = VICINITY_EMPTY;
    if (!atomic_compare_exchange_strong(&vicinity->state, &state, VICINITY_FILLING)) {
        while (vicinity->state != VICINITY_READY)
            sched_yield();
        return;
    }
    dijkstra_start(search, graph, vertex);
    for (int found = 0, settled = 0; found < VICINITY_POINTS && settled < MOST_VERTICES;
         settled++) {
        vertex = dijkstra_next(search);
        if (vertex == NONE) {
            vicinity->radius = NARROW_NO_WAY;
            break;
        }
        Leg leg = search->reach[vertex].leg;
        vicinity->radius = (int32_t)leg.cost;
        if (points[vertex]) {
            unsigned slot = vicinity_slot(vicinity, points[vertex] - 1);
            vicinity->slots[slot].point_plus_one = points[vertex];
            vicinity->slots[slot].cost = (int32_t)leg.cost;
            vicinity->slots[slot].time = (int32_t)leg.time;
            found++;
        }
    }
    vicinity->state = VICINITY_READY;
}
