#include "graph/pareto.h"

enum { MOST_LABELS = 1000 };

typedef struct ParetoLabel {
    int vertex;
    int parent; /* the label before it; NONE at the source */
    int pass;   /* that leads to it, or NONE */
} ParetoLabel;

bool pareto_init(ParetoSearch *search, Arena *arena, const Paths *paths) {
    *search = (ParetoSearch){paths,
                             ARENA_NEW(arena, Time, paths->network.forward.vertex_count),
                             ARENA_NEW(arena, ParetoLabel, MOST_LABELS),
                             {ARENA_NEW(arena, HeapItem, MOST_LABELS + 1)}};
    return !arena->failed;
}

static ParetoPath trace(const ParetoSearch *search, HeapItem end, Arena *arena) {
    const ParetoLabel *labels = search->labels;
    int count = 0;
    for (int at = end.vertex; at != NONE; at = labels[at].parent)
        count += labels[at].pass != NONE;
    ParetoPath path = {end.key, ARENA_NEW(arena, int, count), count};
    for (int at = end.vertex; path.passes && at != NONE; at = labels[at].parent)
        if (labels[at].pass != NONE)
            path.passes[--count] = labels[at].pass;
    return path;
}

static bool is_beaten(const ParetoSearch *search, int vertex, Time time) {
    return search->times[vertex] > 0 && search->times[vertex] - 1 <= time;
}

/* Labels are settled by rising cost, so one counts only if it is the quickest to its vertex so far
 * (Martins 1984). The heap's items name labels. */
int pareto_search(ParetoSearch *search, int from, int to, Leg limit, Arena *arena,
                  ParetoPath *found, int most) {
    const Graph *graph = &search->paths->network.forward;
    int target = search->paths->points[to].reaching;
    int labels = 0;
    int count = 0;
    search->heap.count = 0;
    search->labels[labels] = (ParetoLabel){search->paths->points[from].leaving, NONE, NONE};
    heap_push(&search->heap, (Leg){0}, labels++);
    while (search->heap.count > 0 && count < most) {
        HeapItem top = heap_pop(&search->heap);
        int vertex = search->labels[top.vertex].vertex;
        if (is_beaten(search, vertex, top.key.time))
            continue;
        search->times[vertex] = top.key.time + 1;
        if (vertex == target)
            found[count++] = trace(search, top, arena);
        for (int i = graph->first[vertex]; i < graph->first[vertex + 1] && labels < MOST_LABELS;
             i++) {
            const Arc *arc = &graph->arcs[i];
            Leg leg = leg_add(top.key, arc->leg);
            if (leg.cost >= limit.cost || leg.time >= limit.time ||
                is_beaten(search, arc->head, leg.time))
                continue;
            search->labels[labels] = (ParetoLabel){arc->head, top.vertex, arc->pass};
            heap_push(&search->heap, leg, labels++);
        }
    }
    for (int label = 0; label < labels; label++)
        search->times[search->labels[label].vertex] = 0;
    return arena->failed ? 0 : count;
}
