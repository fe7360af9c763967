#include "graph/hierarchy.h"

#include "base/cpu.h"
#include "base/minmax.h"
#include "graph/heap.h"

#define PACKED_NO_WAY (NARROW_NO_WAY << 32)

enum { MAX_SHORTCUTS = 4 * 1000 * 1000 };

typedef struct {
    Shortcut *items;
    int count, capacity;
} Adjacency;

typedef struct {
    Arena *arena;
    Adjacency *adjacent; /* by vertex; it stays as it was when the vertex is contracted */
    int *places;         /* by vertex, in the adjacency that is being changed */
    Heap heap;           /* by degree; an entry is put right when it comes to the top */
    int64_t shortcuts;
    double work;
} Contraction;

static void index_places(Contraction *contraction, const Adjacency *adjacency) {
    for (int i = 0; i < adjacency->count; i++)
        contraction->places[adjacency->items[i].vertex] = i;
}

/* Adds a shortcut to an indexed adjacency, or shortens the one that it has. */
static void improve(Contraction *contraction, Adjacency *adjacency, Shortcut shortcut) {
    int place = contraction->places[shortcut.vertex];
    if (place >= adjacency->count || adjacency->items[place].vertex != shortcut.vertex) {
        Shortcut *items = arena_grow(contraction->arena, adjacency->items, adjacency->count,
                                     &adjacency->capacity, sizeof shortcut);
        if (!items)
            return;
        adjacency->items = items;
        place = contraction->places[shortcut.vertex] = adjacency->count++;
        items[place] = (Shortcut){shortcut.vertex, PACKED_NO_WAY, PACKED_NO_WAY};
        contraction->shortcuts++;
    }
    adjacency->items[place].to = min_i64(adjacency->items[place].to, shortcut.to);
    adjacency->items[place].from = min_i64(adjacency->items[place].from, shortcut.from);
}

static void add_arc(Contraction *contraction, const Arc *arc) {
    PackedLeg leg = arc->leg.cost << 32 | arc->leg.time;
    Adjacency *tail = &contraction->adjacent[arc->tail];
    Adjacency *head = &contraction->adjacent[arc->head];
    index_places(contraction, tail);
    improve(contraction, tail, (Shortcut){arc->head, leg, PACKED_NO_WAY});
    index_places(contraction, head);
    improve(contraction, head, (Shortcut){arc->tail, PACKED_NO_WAY, leg});
    contraction->work -= tail->count + head->count;
}

/* Joins every two neighbours of the vertex directly, and makes them forget it. */
static void contract(Contraction *contraction, int vertex) {
    const Adjacency *own = &contraction->adjacent[vertex];
    for (const Shortcut *a = own->items; a && a < own->items + own->count; a++) {
        Adjacency *theirs = &contraction->adjacent[a->vertex];
        index_places(contraction, theirs);
        Shortcut last = theirs->items[--theirs->count];
        theirs->items[contraction->places[vertex]] = last;
        contraction->places[last.vertex] = contraction->places[vertex];
        for (const Shortcut *b = own->items; b < own->items + own->count; b++)
            if (b != a)
                improve(contraction, theirs,
                        (Shortcut){b->vertex, a->from + b->to, b->from + a->to});
        contraction->work -= theirs->count + own->count;
    }
}

static bool may_go_on(const Contraction *contraction, int step, const Deadline *deadline) {
    return !contraction->arena->failed && contraction->work > 0 &&
           contraction->shortcuts < 2 * MAX_SHORTCUTS && (step % 16 || !deadline_passed(deadline));
}

/* Always the vertex with the fewest neighbours, which keeps shortcuts few. */
static bool contract_all(Contraction *contraction, Hierarchy *hierarchy, const Deadline *deadline) {
    Heap *heap = &contraction->heap;
    for (int vertex = 0; vertex < hierarchy->vertex_count; vertex++) {
        hierarchy->ranks[vertex] = NONE;
        heap_push(heap, (Leg){contraction->adjacent[vertex].count, vertex}, vertex);
    }
    for (int rank = 0; heap->count > 0;) {
        HeapItem top = heap_pop(heap);
        const Adjacency *own = &contraction->adjacent[top.vertex];
        if (own->count > top.key.cost) {
            heap_push(heap, (Leg){own->count, top.vertex}, top.vertex);
            continue;
        }
        hierarchy->ranks[top.vertex] = rank++;
        contract(contraction, top.vertex);
        if (!may_go_on(contraction, rank, deadline))
            return false;
    }
    return true;
}

static bool flatten(const Contraction *contraction, Hierarchy *hierarchy) {
    int *first = hierarchy->first;
    for (int vertex = 0; vertex < hierarchy->vertex_count; vertex++)
        first[hierarchy->ranks[vertex] + 1] = contraction->adjacent[vertex].count;
    for (int rank = 0; rank < hierarchy->vertex_count; rank++)
        first[rank + 1] += first[rank];
    hierarchy->upward = ARENA_NEW(contraction->arena, Shortcut, first[hierarchy->vertex_count]);
    for (int vertex = 0; hierarchy->upward && vertex < hierarchy->vertex_count; vertex++) {
        const Adjacency *own = &contraction->adjacent[vertex];
        Shortcut *upward = &hierarchy->upward[first[hierarchy->ranks[vertex]]];
        for (int i = 0; i < own->count; i++)
            upward[i] = (Shortcut){hierarchy->ranks[own->items[i].vertex], own->items[i].to,
                                   own->items[i].from};
    }
    return hierarchy->upward != NULL;
}

bool hierarchy_build(Hierarchy *hierarchy, Arena *arena, const Graph *graph, double work,
                     const Deadline *deadline) {
    int vertices = graph->vertex_count;
    *hierarchy = (Hierarchy){vertices, ARENA_NEW(arena, int, vertices),
                             ARENA_NEW(arena, int, vertices + 1), NULL};
    Contraction contraction = {arena,
                               ARENA_NEW(arena, Adjacency, vertices),
                               ARENA_NEW(arena, int, vertices),
                               {ARENA_NEW(arena, HeapItem, vertices + 1), 0},
                               0,
                               work};
    for (int arc = 0; arc < graph->arc_count; arc++) {
        if (!may_go_on(&contraction, arc, deadline))
            return false;
        if (graph->arcs[arc].tail != graph->arcs[arc].head)
            add_arc(&contraction, &graph->arcs[arc]);
    }
    return !arena->failed && contract_all(&contraction, hierarchy, deadline) &&
           flatten(&contraction, hierarchy);
}

static inline void relax(Lanes *restrict to, const Lanes *restrict from, PackedLeg leg) {
    for (int lane = 0; lane < SWEEP_SOURCES; lane++)
        to->from[lane] = min_i64(to->from[lane], from->from[lane] + leg);
}

static inline __attribute__((always_inline)) void sweep(const Hierarchy *hierarchy, Lanes *lanes) {
    const Shortcut *upward = hierarchy->upward;
    for (int rank = 0; rank < hierarchy->vertex_count; rank++) {
        PackedLeg nearest = PACKED_NO_WAY;
        for (int lane = 0; lane < SWEEP_SOURCES; lane++)
            nearest = min_i64(nearest, lanes[rank].from[lane]);
        for (int i = hierarchy->first[rank];
             nearest < PACKED_NO_WAY && i < hierarchy->first[rank + 1]; i++)
            relax(&lanes[upward[i].vertex], &lanes[rank], upward[i].to);
    }
    for (int rank = hierarchy->vertex_count - 1; rank >= 0; rank--) {
        Lanes own = lanes[rank];
        for (int i = hierarchy->first[rank]; i < hierarchy->first[rank + 1]; i++)
            relax(&own, &lanes[upward[i].vertex], upward[i].from);
        lanes[rank] = own;
    }
}

WITH_AVX2 static void sweep_avx2(const Hierarchy *hierarchy, Lanes *lanes) {
    sweep(hierarchy, lanes);
}

void hierarchy_sweep(const Hierarchy *hierarchy, const int *sources, int count, Lanes *lanes) {
    for (int rank = 0; rank < hierarchy->vertex_count; rank++)
        for (int lane = 0; lane < SWEEP_SOURCES; lane++)
            lanes[rank].from[lane] = PACKED_NO_WAY;
    for (int lane = 0; lane < count; lane++)
        lanes[hierarchy->ranks[sources[lane]]].from[lane] = 0;
    if (cpu_has_avx2())
        sweep_avx2(hierarchy, lanes);
    else
        sweep(hierarchy, lanes);
}
