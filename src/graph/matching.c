/* One alternating tree grows at a time. Costs are doubled, which keeps every dual whole. */
#include "graph/matching.h"

typedef enum { UNREACHED, EVEN, ODD } Parity;

typedef struct {
    int inside, outside; /* vertices */
} Edge;

/* A vertex, or a blossom: an odd ring of smaller ones. */
typedef struct {
    bool in_use;
    int parent;    /* the blossom that it is part of, or NONE */
    int base;      /* the one vertex that is not matched within it */
    int next;      /* in its parent's ring */
    Edge onward;   /* to that one */
    Parity parity; /* in the tree */
    Edge entry;    /* when ODD: from its parent in the tree */
    Cost dual;     /* a vertex's includes those of the blossoms around it */
    int mark;
} Set;

typedef struct {
    const Cost *costs;
    int count;
    int *mates;
    int *tops; /* by vertex: the outermost set around it */
    Set *sets; /* the vertices, then room for blossoms */
    int marks;
} Matching;

static int child_around(const Matching *matching, int blossom, int vertex) {
    while (matching->sets[vertex].parent != blossom)
        vertex = matching->sets[vertex].parent;
    return vertex;
}

static void find_tops(Matching *matching) {
    for (int vertex = 0; vertex < matching->count; vertex++)
        matching->tops[vertex] = child_around(matching, NONE, vertex);
}

static void match(Matching *matching, int set, int other, Edge edge);

/* Matches the set anew within itself, so that the vertex is its base. */
static void rebase(Matching *matching, int set, int vertex) {
    Set *sets = matching->sets;
    if (sets[set].base == vertex)
        return;
    int own = child_around(matching, set, vertex);
    rebase(matching, own, vertex);
    for (int child = sets[own].next; child != own; child = sets[sets[child].next].next)
        match(matching, child, sets[child].next, sets[child].onward);
    sets[set].base = vertex;
}

static void match(Matching *matching, int set, int other, Edge edge) {
    rebase(matching, set, edge.inside);
    rebase(matching, other, edge.outside);
    matching->mates[edge.inside] = edge.outside;
    matching->mates[edge.outside] = edge.inside;
}

/* From a set of the tree towards the root, where `outside` is NONE. */
static Edge upward(const Matching *matching, int index) {
    const Set *set = &matching->sets[index];
    return set->parity == ODD ? set->entry : (Edge){set->base, matching->mates[set->base]};
}

static int above(const Matching *matching, int set) {
    int vertex = upward(matching, set).outside;
    return vertex == NONE ? NONE : matching->tops[vertex];
}

static Edge flipped(Edge edge) {
    return (Edge){edge.outside, edge.inside};
}

static void augment(Matching *matching, Edge edge) {
    for (;;) {
        int odd = above(matching, matching->tops[edge.inside]);
        match(matching, matching->tops[edge.inside], matching->tops[edge.outside], edge);
        if (odd == NONE)
            return;
        edge = flipped(matching->sets[odd].entry);
    }
}

/* The edge closes an odd ring in the tree. */
static void shrink(Matching *matching, Edge edge) {
    Set *sets = matching->sets;
    int near = matching->tops[edge.inside];
    int far = matching->tops[edge.outside];
    int fork = far;
    int blossom = matching->count;
    matching->marks++;
    for (int set = near; set != NONE; set = above(matching, set))
        sets[set].mark = matching->marks;
    while (sets[fork].mark != matching->marks)
        fork = above(matching, fork);
    while (sets[blossom].in_use)
        blossom++;
    sets[blossom] = (Set){true, NONE, sets[fork].base, .parity = EVEN};
    for (int set = far; set != fork; set = above(matching, set)) {
        sets[set].next = above(matching, set);
        sets[set].onward = upward(matching, set);
    }
    for (int set = near; set != fork; set = above(matching, set)) {
        sets[above(matching, set)].next = set;
        sets[above(matching, set)].onward = flipped(upward(matching, set));
    }
    sets[near].next = far;
    sets[near].onward = edge;
    for (int set = near; sets[set].parent == NONE; set = sets[set].next)
        sets[set].parent = blossom;
    find_tops(matching);
}

static int ring_before(const Set *sets, int set) {
    int before = set;
    while (sets[before].next != set)
        before = sets[before].next;
    return before;
}

/* Opens an odd blossom. The tree goes on along the even way round from its entry to its base. */
static void expand(Matching *matching, int blossom) {
    Set *sets = matching->sets;
    Edge entry = sets[blossom].entry;
    int set = child_around(matching, blossom, entry.inside);
    int base = child_around(matching, blossom, sets[blossom].base);
    bool forward = true;
    for (int child = set; child != base; child = sets[child].next)
        forward = !forward;
    for (int child = set; sets[child].parent == blossom; child = sets[child].next) {
        sets[child].parent = NONE;
        sets[child].parity = UNREACHED;
    }
    for (;;) {
        sets[set].parity = ODD;
        sets[set].entry = entry;
        if (set == base)
            break;
        int even = forward ? sets[set].next : ring_before(sets, set);
        sets[even].parity = EVEN;
        set = forward ? sets[even].next : ring_before(sets, even);
        entry = forward ? flipped(sets[even].onward) : sets[set].onward;
    }
    sets[blossom].in_use = false;
    find_tops(matching);
}

/* What stops the duals first: an edge that becomes tight, or a blossom whose dual is used up. */
typedef struct {
    Cost step;
    Edge edge;
    int blossom;
} Event;

static Event next_event(const Matching *matching) {
    const Set *sets = matching->sets;
    Event event = {.step = INT64_MAX, .blossom = NONE};
    for (int u = 0; u < matching->count; u++) {
        int top = matching->tops[u];
        if (sets[top].parity == ODD && top >= matching->count && sets[top].dual < event.step)
            event = (Event){sets[top].dual, .blossom = top};
        for (int v = 0; sets[top].parity == EVEN && v < matching->count; v++) {
            Parity parity = sets[matching->tops[v]].parity;
            Cost slack = 2 * matching->costs[(size_t)u * (size_t)matching->count + (size_t)v] -
                         sets[u].dual - sets[v].dual;
            Cost step = parity == EVEN ? slack / 2 : slack;
            if (matching->tops[v] != top && parity != ODD && step < event.step)
                event = (Event){step, {u, v}, NONE};
        }
    }
    return event;
}

static void shift_duals(Matching *matching, Cost step) {
    const Cost shifts[] = {[UNREACHED] = 0, [EVEN] = step, [ODD] = -step};
    for (int index = 0; index < 2 * matching->count; index++) {
        Set *set = &matching->sets[index];
        if (index < matching->count)
            set->dual += shifts[matching->sets[matching->tops[index]].parity];
        else if (set->in_use && set->parent == NONE)
            set->dual += shifts[set->parity];
    }
}

/* One event in the tree; true once its root is matched. */
static bool advance(Matching *matching) {
    Event event = next_event(matching);
    shift_duals(matching, event.step);
    if (event.blossom != NONE) {
        expand(matching, event.blossom);
        return false;
    }
    Set *reached = &matching->sets[matching->tops[event.edge.outside]];
    int mate = matching->mates[reached->base];
    if (reached->parity == EVEN) {
        shrink(matching, event.edge);
    } else if (mate == NONE) {
        augment(matching, event.edge);
        return true;
    } else {
        reached->parity = ODD;
        reached->entry = flipped(event.edge);
        matching->sets[matching->tops[mate]].parity = EVEN;
    }
    return false;
}

bool match_perfectly(const Cost *costs, int count, int *mates, Arena *arena,
                     const Deadline *deadline) {
    Matching matching = {costs, count, mates, ARENA_NEW(arena, int, count),
                         ARENA_NEW(arena, Set, 2 * (size_t)count)};
    if (!matching.tops || !matching.sets)
        return false;
    for (int vertex = 0; vertex < count; vertex++) {
        matching.sets[vertex] = (Set){true, NONE, vertex};
        matching.tops[vertex] = vertex;
        mates[vertex] = NONE;
    }
    for (int root = 0; root < count; root++) {
        if (mates[root] != NONE)
            continue;
        for (int set = 0; set < 2 * count; set++)
            matching.sets[set].parity = set == root ? EVEN : UNREACHED;
        while (!advance(&matching))
            if (deadline_passed(deadline))
                return false;
    }
    return true;
}
