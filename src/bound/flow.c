#include "bound/flow.h"

#include <math.h>

#define FLOW_EPSILON 1e-9

/* Augmenting paths longer than LONGEST_PATH are not followed, which keeps the recursion shallow.
 * The cut may then not be minimal, but any cut will do as a candidate. */
enum { END = -1, LONGEST_PATH = 2000 };

bool flow_init(MaxFlow *flow, Arena *arena, int most_vertices, int most_edges) {
    *flow = (MaxFlow){ARENA_NEW(arena, FlowArc, 2 * (size_t)most_edges),
                      ARENA_NEW(arena, int, most_vertices), ARENA_NEW(arena, int, most_vertices),
                      ARENA_NEW(arena, int, most_vertices), ARENA_NEW(arena, int, most_vertices)};
    return !arena->failed;
}

void flow_clear(MaxFlow *flow, int vertex_count) {
    flow->vertex_count = vertex_count;
    flow->arc_count = 0;
    for (int vertex = 0; vertex < vertex_count; vertex++)
        flow->first[vertex] = END;
}

void flow_add_edge(MaxFlow *flow, int a, int b, double capacity) {
    if (a == b || capacity <= FLOW_EPSILON)
        return;
    flow->arcs[flow->arc_count] = (FlowArc){b, flow->first[a], capacity};
    flow->first[a] = flow->arc_count++;
    flow->arcs[flow->arc_count] = (FlowArc){a, flow->first[b], capacity};
    flow->first[b] = flow->arc_count++;
}

static void find_levels(MaxFlow *flow, int source) {
    for (int vertex = 0; vertex < flow->vertex_count; vertex++) {
        flow->levels[vertex] = END;
        flow->cursor[vertex] = flow->first[vertex];
    }
    flow->levels[source] = 0;
    flow->queue[0] = source;
    flow->reached = 1;
    for (int at = 0; at < flow->reached; at++) {
        int vertex = flow->queue[at];
        for (int arc = flow->first[vertex]; arc != END; arc = flow->arcs[arc].next) {
            int head = flow->arcs[arc].head;
            if (flow->arcs[arc].residual > FLOW_EPSILON && flow->levels[head] == END) {
                flow->levels[head] = flow->levels[vertex] + 1;
                flow->queue[flow->reached++] = head;
            }
        }
    }
    flow->work += 2 * (int64_t)(flow->vertex_count + flow->arc_count);
}

static double push(MaxFlow *flow, int vertex, int sink, double offered) {
    double left = vertex == sink ? 0 : offered;
    for (int *arc = &flow->cursor[vertex]; left > FLOW_EPSILON && *arc != END;) {
        FlowArc *own = &flow->arcs[*arc];
        if (own->residual > FLOW_EPSILON && flow->levels[own->head] == flow->levels[vertex] + 1) {
            double taken = push(flow, own->head, sink, fmin(left, own->residual));
            own->residual -= taken;
            flow->arcs[*arc ^ 1].residual += taken;
            left -= taken;
        }
        if (left > FLOW_EPSILON)
            *arc = own->next;
    }
    return offered - left;
}

double flow_cut(MaxFlow *flow, int source, int sink) {
    double total = 0;
    double most = 1;
    for (int arc = 0; arc < flow->arc_count; arc++)
        flow->arcs[arc].residual = flow->arcs[arc].capacity;
    for (int arc = flow->first[source]; arc != END; arc = flow->arcs[arc].next)
        most += flow->arcs[arc].capacity;
    for (;;) {
        find_levels(flow, source);
        double more = flow->levels[sink] == END || flow->levels[sink] > LONGEST_PATH
                          ? 0
                          : push(flow, source, sink, most);
        if (more <= FLOW_EPSILON)
            return total;
        total += more;
    }
}
