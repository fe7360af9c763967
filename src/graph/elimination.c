#include "graph/elimination.h"

#include "base/minmax.h"
#include "graph/heap.h"

/* Elimination gives up beyond these limits, which a street network stays far below. Work is counted
 * in neighbours looked at. */
#define MOST_WORK_AN_ARC 10000.0
#define LEAST_WORK 1e8
enum { MOST_EDGES_AN_ARC = 24, LEAST_EDGES = 1000 * 1000, MOST_EDGES = 1 << 28 };

typedef struct {
    int *neighbours; /* they stay as they were when it is removed */
    int count, capacity;
    int level; /* one more than the highest of its removed neighbours */
    int stage;
    int64_t queued; /* the first half of the priority with which it is in the heap */
} Vertex;

typedef struct {
    Arena arena;
    Vertex *vertices;
    int *ranks;
    int64_t *marks, mark; /* by vertex: it is in the list at hand if it has this mark */
    Heap heap;
    int heap_capacity;
    double work_left;
    int64_t edges_left;
} Eliminator;

/* Drops a neighbour of the vertex, and adds those of a list that it lacks. */
static void merge(Eliminator *eliminator, int index, int dropped, const int *added, int count) {
    Vertex *vertex = &eliminator->vertices[index];
    int64_t *marks = eliminator->marks;
    int64_t mark = marks[index] = ++eliminator->mark;
    int kept = 0;
    for (int i = 0; i < vertex->count; i++) {
        int neighbour = vertex->neighbours[kept] = vertex->neighbours[i];
        kept += neighbour != dropped && marks[neighbour] != mark;
        marks[neighbour] = mark;
    }
    vertex->count = kept;
    for (int i = 0; i < count; i++) {
        if (marks[added[i]] == mark)
            continue;
        int *neighbours = arena_grow(&eliminator->arena, vertex->neighbours, vertex->count,
                                     &vertex->capacity, sizeof *neighbours);
        if (!neighbours)
            return;
        vertex->neighbours = neighbours;
        neighbours[vertex->count++] = added[i];
    }
    eliminator->work_left -= kept + count;
}

/* Of equal degrees the lower level goes first, and the ends of a chain are no better than its
 * middle. A long chain is then halved again and again, which keeps searches short. */
static Leg priority_of(const Vertex *vertex) {
    return (Leg){((int64_t)vertex->stage << 32) + max_int(vertex->count, 2), vertex->level};
}

static void enqueue(Eliminator *eliminator, int index) {
    Heap *heap = &eliminator->heap;
    HeapItem *items = arena_grow(&eliminator->arena, heap->items, heap->count + 1,
                                 &eliminator->heap_capacity, sizeof *items);
    if (!items)
        return;
    heap->items = items;
    eliminator->vertices[index].queued = priority_of(&eliminator->vertices[index]).cost;
    heap_push(heap, priority_of(&eliminator->vertices[index]), index);
}

static void remove_vertex(Eliminator *eliminator, int index) {
    const Vertex *own = &eliminator->vertices[index];
    eliminator->edges_left -= own->count;
    for (int i = 0; i < own->count && eliminator->work_left > 0; i++) {
        Vertex *other = &eliminator->vertices[own->neighbours[i]];
        merge(eliminator, own->neighbours[i], index, own->neighbours, own->count);
        other->level = max_int(other->level, own->level + 1);
        if (priority_of(other).cost < other->queued)
            enqueue(eliminator, own->neighbours[i]);
    }
}

/* Priorities are updated lazily: a stale entry is dropped or queued again when it reaches the top
 * of the heap. */
static bool remove_all(Eliminator *eliminator, int vertex_count, const Deadline *deadline) {
    for (int rank = 0; rank < vertex_count;) {
        if (eliminator->arena.failed || eliminator->work_left <= 0 || eliminator->edges_left < 0 ||
            (rank % 64 == 0 && deadline_cancelled(deadline)))
            return false;
        HeapItem top = heap_pop(&eliminator->heap);
        const Vertex *vertex = &eliminator->vertices[top.vertex];
        if (eliminator->ranks[top.vertex] != NONE || top.key.cost != vertex->queued)
            continue;
        if (leg_less(top.key, priority_of(vertex))) {
            enqueue(eliminator, top.vertex);
            continue;
        }
        eliminator->ranks[top.vertex] = rank++;
        remove_vertex(eliminator, top.vertex);
    }
    return !eliminator->arena.failed;
}

static void add_edges(Eliminator *eliminator, const Graph *graph, const int *stages, int *room) {
    Vertex *vertices = eliminator->vertices;
    for (const Arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++) {
        vertices[arc->tail].capacity++;
        vertices[arc->head].capacity++;
    }
    for (int vertex = 0; vertex < graph->vertex_count; room += vertices[vertex++].capacity)
        vertices[vertex].neighbours = room;
    for (const Arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++) {
        vertices[arc->tail].neighbours[vertices[arc->tail].count++] = arc->head;
        vertices[arc->head].neighbours[vertices[arc->head].count++] = arc->tail;
    }
    for (int vertex = 0; vertex < graph->vertex_count; vertex++) {
        eliminator->ranks[vertex] = NONE;
        vertices[vertex].stage = stages[vertex];
        merge(eliminator, vertex, NONE, NULL, 0); /* drops loops and parallel edges */
        enqueue(eliminator, vertex);
    }
}

/* Transposing the lists of neighbours twice sorts each of them by rank. */
static bool list_by_rank(const Eliminator *eliminator, Elimination *elimination, int count,
                         Arena *scratch, Arena *temporary) {
    const int *ranks = elimination->ranks;
    const Vertex *vertices = eliminator->vertices;
    int *first = elimination->first = ARENA_NEW(scratch, int, count + 2);
    int *first_lower = ARENA_NEW(temporary, int, count + 2);
    if (!first || !first_lower)
        return false;
    for (int vertex = 0; vertex < count; vertex++) {
        first[ranks[vertex] + 2] = vertices[vertex].count;
        for (int i = 0; i < vertices[vertex].count; i++)
            first_lower[ranks[vertices[vertex].neighbours[i]] + 2]++;
    }
    for (int rank = 0; rank < count; rank++) {
        first[rank + 2] += first[rank + 1];
        first_lower[rank + 2] += first_lower[rank + 1];
    }
    int *lower = ARENA_NEW(temporary, int, first[count + 1]);
    elimination->higher = ARENA_NEW(scratch, int, first[count + 1]);
    if (!lower || !elimination->higher)
        return false;
    for (int vertex = 0; vertex < count; vertex++)
        for (int i = 0; i < vertices[vertex].count; i++)
            lower[first_lower[ranks[vertices[vertex].neighbours[i]] + 1]++] = ranks[vertex];
    for (int rank = 0; rank < count; rank++)
        for (int i = first_lower[rank]; i < first_lower[rank + 1]; i++)
            elimination->higher[first[lower[i] + 1]++] = rank;
    return true;
}

bool eliminate(Elimination *elimination, Arena *arena, Arena *scratch, const Graph *graph,
               const int *stages, const Deadline *deadline) {
    int count = graph->vertex_count;
    Eliminator eliminator = {
        .ranks = elimination->ranks = ARENA_NEW(arena, int, count),
        .heap_capacity = count + 2,
        .work_left = LEAST_WORK + MOST_WORK_AN_ARC * graph->arc_count,
        .edges_left =
            min_i64(LEAST_EDGES + (int64_t)MOST_EDGES_AN_ARC * graph->arc_count, MOST_EDGES),
    };
    eliminator.vertices = ARENA_NEW(&eliminator.arena, Vertex, count);
    eliminator.marks = ARENA_NEW(&eliminator.arena, int64_t, count);
    eliminator.heap.items = ARENA_NEW(&eliminator.arena, HeapItem, count + 2);
    int *room = ARENA_NEW(&eliminator.arena, int, 2 * (size_t)graph->arc_count);
    bool done = !arena->failed && !eliminator.arena.failed;
    if (done)
        add_edges(&eliminator, graph, stages, room);
    done = done && remove_all(&eliminator, count, deadline) &&
           list_by_rank(&eliminator, elimination, count, scratch, &eliminator.arena);
    scratch->failed |= eliminator.arena.failed;
    arena_free(&eliminator.arena);
    return done;
}
