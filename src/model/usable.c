/* Tarjan's search for strongly connected components, with its own stack in place of recursion. The
 * vertices are the nodes and then the passes. A node leads to the passes that leave it. A pass
 * leads to its last node or, if any turn after it is forbidden, directly to the passes that it may
 * turn into. */
#include "model/usable.h"

#include "base/minmax.h"

typedef struct {
    const Passes *passes;
    const bool *open;
    int *cursor;      /* by vertex: the exit to try next, plus one */
    int *order, *low; /* from 1 */
    int *component;   /* its root, plus one; 0 while on the stack */
    int *node_counts; /* by root */
    int *path, *stack;
    int visited, depth, stacked;
} Search;

/* The vertex's next successor, or NONE. */
static int advance(Search *search, int vertex) {
    const Passes *passes = search->passes;
    int pass = vertex - passes->node_count;
    while (search->cursor[vertex]) {
        int exit = search->cursor[vertex] - 1;
        if (pass >= 0 && !passes->first_ban[pass]) {
            search->cursor[vertex] = 0;
            return passes_head(passes, pass);
        }
        search->cursor[vertex] = passes->next_exit[exit];
        if (search->open[exit] && (pass < 0 || !passes_is_banned(passes, pass, exit)))
            return passes->node_count + exit;
    }
    return NONE;
}

static void enter(Search *search, int vertex) {
    const Passes *passes = search->passes;
    int pass = vertex - passes->node_count;
    search->cursor[vertex] = passes->first_exit[pass < 0 ? vertex : passes_head(passes, pass)];
    search->order[vertex] = search->low[vertex] = ++search->visited;
    search->path[search->depth++] = search->stack[search->stacked++] = vertex;
}

static void leave(Search *search, int vertex) {
    if (--search->depth > 0) {
        int parent = search->path[search->depth - 1];
        search->low[parent] = min_int(search->low[parent], search->low[vertex]);
    }
    while (search->low[vertex] == search->order[vertex] && !search->component[vertex]) {
        int member = search->stack[--search->stacked];
        search->component[member] = vertex + 1;
        search->node_counts[vertex] += member < search->passes->node_count;
    }
}

static void explore(Search *search, int root) {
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

static void list_components(Search *search, Components *components) {
    const Passes *passes = search->passes;
    for (int pass = 0; pass < passes->pass_count; pass++) {
        int vertex = passes->node_count + pass;
        if (search->open[pass] && !search->order[vertex])
            explore(search, vertex);
        int own = components->of_pass[pass] = search->component[vertex] - 1;
        if (own == NONE)
            continue;
        components->sizes[own]++;
        if (components->largest == NONE ||
            search->node_counts[own] > search->node_counts[components->largest])
            components->largest = own;
    }
}

bool find_components(Components *components, const Passes *passes, const bool *open) {
    int vertices = passes->node_count + passes->pass_count;
    *components = (Components){ARENA_NEW(passes->arena, int, passes->pass_count),
                               ARENA_NEW(passes->arena, int, vertices), vertices, NONE};
    Arena scratch = {0};
    Search search = {
        .passes = passes,
        .open = open,
        .cursor = ARENA_NEW(&scratch, int, vertices),
        .order = ARENA_NEW(&scratch, int, vertices),
        .low = ARENA_NEW(&scratch, int, vertices),
        .component = ARENA_NEW(&scratch, int, vertices),
        .node_counts = ARENA_NEW(&scratch, int, vertices),
        .path = ARENA_NEW(&scratch, int, vertices),
        .stack = ARENA_NEW(&scratch, int, vertices),
    };
    passes->arena->failed |= scratch.failed;
    if (!passes->arena->failed)
        list_components(&search, components);
    arena_free(&scratch);
    return !passes->arena->failed;
}

static void add_network(Passes *passes, bool *open, const Instance *instance) {
    for (int i = 0; i < instance->link_count; i++)
        passes_add_link(passes, i, instance->links[i].from, instance->links[i].to);
    for (int pass = 0; pass < passes->pass_count; pass++) {
        const Link *link = &instance->links[pass_link(pass)];
        open[pass] = !link->closed && (pass_direction(pass) == FORWARD || !link->oneway);
    }
    for (int i = 0; i < instance->turn_count; i++) {
        const Turn *turn = &instance->turns[i];
        if (turn->forbidden)
            passes_ban(passes, turn->from_link, turn->via, turn->to_link);
    }
}

bool find_usable(Usable *usable, Arena *arena, const Instance *instance) {
    *usable = (Usable){ARENA_NEW(arena, bool, instance->node_count),
                       ARENA_NEW(arena, bool, instance->link_count)};
    bool *open = ARENA_NEW(arena, bool, 2 * (size_t)instance->link_count);
    Passes passes;
    Components components;
    if (!passes_init(&passes, arena, instance->node_count, instance->link_count))
        return false;
    add_network(&passes, open, instance);
    if (!find_components(&components, &passes, open))
        return false;
    for (int node = 0; node < instance->node_count; node++)
        usable->nodes[node] = components.largest == NONE;
    for (int pass = 0; pass < passes.pass_count; pass++)
        if (open[pass] && components.of_pass[pass] == components.largest)
            usable->links[pass_link(pass)] = usable->nodes[passes_head(&passes, pass)] = true;
    return true;
}
