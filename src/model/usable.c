/* Tarjan's search for strongly connected components, with its own stack in place of recursion. The
 * vertices are the nodes and then the passes. A node leads to the passes that leave it. A pass
 * leads to its last node or, if any turn after it is forbidden, directly to the passes that it may
 * turn into. */
#include "model/usable.h"

#include "base/minmax.h"

typedef struct {
    const Instance *instance;
    int *first_exit, *next_exit; /* by node: lists of passes (2 * link + direction), plus one */
    int *first_ban, *next_ban;   /* by pass: lists of the turns forbidden after it, plus one */
    int *cursor;                 /* by vertex: the exit to try next, plus one */
    int *order, *low;            /* from 1 */
    int *component;              /* its root, plus one; 0 while on the stack */
    int *sizes;                  /* by root: how many nodes */
    int *path, *stack;
    int visited, depth, stacked;
} Components;

static int head_of(const Components *search, int pass) {
    return link_head(&search->instance->links[pass / 2], pass % 2);
}

static bool is_banned(const Components *search, int pass, int to_link) {
    for (int ban = search->first_ban[pass]; ban; ban = search->next_ban[ban - 1])
        if (search->instance->turns[(ban - 1) / 2].to_link == to_link)
            return true;
    return false;
}

/* The vertex's next successor, or NONE. */
static int advance(Components *search, int vertex) {
    int nodes = search->instance->node_count;
    int pass = vertex - nodes;
    while (search->cursor[vertex]) {
        int exit = search->cursor[vertex] - 1;
        if (pass >= 0 && !search->first_ban[pass]) {
            search->cursor[vertex] = 0;
            return head_of(search, pass);
        }
        search->cursor[vertex] = search->next_exit[exit];
        if (pass < 0 || !is_banned(search, pass, exit / 2))
            return nodes + exit;
    }
    return NONE;
}

static void enter(Components *search, int vertex) {
    int pass = vertex - search->instance->node_count;
    search->cursor[vertex] = search->first_exit[pass < 0 ? vertex : head_of(search, pass)];
    search->order[vertex] = search->low[vertex] = ++search->visited;
    search->path[search->depth++] = search->stack[search->stacked++] = vertex;
}

static void leave(Components *search, int vertex) {
    if (--search->depth > 0) {
        int parent = search->path[search->depth - 1];
        search->low[parent] = min_int(search->low[parent], search->low[vertex]);
    }
    while (search->low[vertex] == search->order[vertex] && !search->component[vertex]) {
        int member = search->stack[--search->stacked];
        search->component[member] = vertex + 1;
        search->sizes[vertex] += member < search->instance->node_count;
    }
}

static void explore(Components *search, int root) {
    enter(search, root);
    while (search->depth > 0) {
        int vertex = search->path[search->depth - 1];
        int next = advance(search, vertex);
        if (next == NONE)
            leave(search, vertex);
        else if (!search->order[next])
            enter(search, next);
        else if (!search->component[next])
            search->low[vertex] = min_int(search->low[vertex], search->order[next]);
    }
}

static void index_network(Components *search) {
    const Instance *instance = search->instance;
    for (int pass = 0; pass < 2 * instance->link_count; pass++) {
        const Link *link = &instance->links[pass / 2];
        if (!link->closed && (pass % 2 == FORWARD || !link->oneway)) {
            search->next_exit[pass] = search->first_exit[link_tail(link, pass % 2)];
            search->first_exit[link_tail(link, pass % 2)] = pass + 1;
        }
    }
    for (int ban = 0; ban < 2 * instance->turn_count; ban++) {
        const Turn *turn = &instance->turns[ban / 2];
        int pass = 2 * turn->from_link + ban % 2;
        if (turn->forbidden && head_of(search, pass) == turn->via) {
            search->next_ban[ban] = search->first_ban[pass];
            search->first_ban[pass] = ban + 1;
        }
    }
}

static void mark_largest(Components *search, int open_link, Usable *usable) {
    const Instance *instance = search->instance;
    int nodes = instance->node_count;
    for (int node = 0; node < nodes; node++)
        if (!search->order[node])
            explore(search, node);
    int largest = search->component[instance->links[open_link].from];
    for (int node = 0; node < nodes; node++)
        if (search->sizes[search->component[node] - 1] > search->sizes[largest - 1])
            largest = search->component[node];
    for (int node = 0; node < nodes; node++)
        usable->nodes[node] = search->component[node] == largest;
    for (int pass = 0; pass < 2 * instance->link_count; pass++)
        if (search->component[nodes + pass] == largest)
            usable->links[pass / 2] = usable->nodes[head_of(search, pass)] = true;
}

bool find_usable(Usable *usable, Arena *arena, const Instance *instance) {
    size_t passes = 2 * (size_t)instance->link_count;
    size_t vertices = (size_t)instance->node_count + passes;
    *usable = (Usable){ARENA_NEW(arena, bool, instance->node_count),
                       ARENA_NEW(arena, bool, instance->link_count)};
    Components search = {
        .instance = instance,
        .first_exit = ARENA_NEW(arena, int, instance->node_count),
        .next_exit = ARENA_NEW(arena, int, passes),
        .first_ban = ARENA_NEW(arena, int, passes),
        .next_ban = ARENA_NEW(arena, int, 2 * (size_t)instance->turn_count),
        .cursor = ARENA_NEW(arena, int, vertices),
        .order = ARENA_NEW(arena, int, vertices),
        .low = ARENA_NEW(arena, int, vertices),
        .component = ARENA_NEW(arena, int, vertices),
        .sizes = ARENA_NEW(arena, int, vertices),
        .path = ARENA_NEW(arena, int, vertices),
        .stack = ARENA_NEW(arena, int, vertices),
    };
    if (arena->failed)
        return false;
    for (int node = 0; node < instance->node_count; node++)
        usable->nodes[node] = true;
    int open_link = 0;
    while (open_link < instance->link_count && instance->links[open_link].closed)
        open_link++;
    if (open_link < instance->link_count) {
        index_network(&search);
        mark_largest(&search, open_link, usable);
    }
    return true;
}
