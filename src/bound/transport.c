/* Successive shortest paths, from all sources at once. The potentials are a valid dual solution
 * after every round, so it may stop at any time. */
#include "bound/transport.h"

#include <math.h>

#include "bound/distances.h"
#include "graph/dijkstra.h"

enum { MOST_ROUNDS = 40, UNBOUNDED = 1 << 30 };

/* Each column has two, of which the second undoes the first. */
typedef struct {
    int tail, head, room;
    Cost cost;
} Residual;

typedef struct {
    const Relaxation *relaxation;
    double unit; /* of the costs, which are rounded down */
    Residual *residuals;
    int *supplies;
    Cost *potentials;
} Transport;

/* Serving a street the other way round moves two units. */
static int units_of(const Column *column) {
    return column->is_pass ? 1 : 2;
}

static void list_residuals(Transport *transport) {
    const Relaxation *relaxation = transport->relaxation;
    double sum = 1e-200;
    for (int i = 0; i < relaxation->column_count; i++)
        sum += relaxation->columns[i].cost;
    transport->unit = ldexp(1, ilogb(sum) - 43);
    for (int i = 0; i < relaxation->column_count; i++) {
        const Column *column = &relaxation->columns[i];
        Cost cost = (Cost)(column->cost / units_of(column) / transport->unit);
        int room = isfinite(column->upper) ? units_of(column) : UNBOUNDED;
        transport->residuals[2 * (size_t)i] =
            (Residual){column->added.tail, column->added.head, room, cost};
        transport->residuals[2 * (size_t)i + 1] =
            (Residual){column->added.head, column->added.tail, 0, -cost};
    }
    for (int i = 0; i < relaxation->vertex_count; i++)
        transport->supplies[i] = -relaxation->surpluses[i];
}

/* The search goes from the supplies with `sign` 1, and backwards from the demands with -1. */
static bool build_graph(const Transport *transport, Graph *graph, Arena *scratch, int sign) {
    const Relaxation *relaxation = transport->relaxation;
    Arc *arcs = ARENA_NEW(scratch, Arc, 2 * (size_t)relaxation->column_count);
    int count = 0;
    for (int i = 0; arcs && i < 2 * relaxation->column_count; i++) {
        const Residual *own = &transport->residuals[i];
        if (own->room > 0)
            arcs[count++] = (Arc){
                own->tail,
                own->head,
                i,
                {own->cost + transport->potentials[own->tail] - transport->potentials[own->head]}};
    }
    return arcs && graph_build(graph, scratch, relaxation->vertex_count, arcs, count, sign < 0);
}

/* Sends what it can along the search's path to the vertex. */
static void augment(Transport *transport, const Dijkstra *search, int target, int sign) {
    const Arc *arcs = search->graph->arcs;
    int amount = -sign * transport->supplies[target];
    int source = target;
    for (; amount > 0 && search->reach[source].arc != NONE;
         source = arcs[search->reach[source].arc].tail)
        amount = min_int(amount, transport->residuals[arcs[search->reach[source].arc].pass].room);
    amount = min_int(amount, sign * transport->supplies[source]);
    if (amount <= 0)
        return;
    for (int at = target; at != source; at = arcs[search->reach[at].arc].tail) {
        transport->residuals[arcs[search->reach[at].arc].pass].room -= amount;
        transport->residuals[arcs[search->reach[at].arc].pass ^ 1].room += amount;
    }
    transport->supplies[source] -= sign * amount;
    transport->supplies[target] += sign * amount;
}

/* Returns whether there was anything left to send. */
static bool send_round(Transport *transport, Dijkstra *search, const Graph *graph, int sign) {
    int sources = 0;
    for (int i = 0; i < graph->vertex_count; i++) {
        if (sign * transport->supplies[i] > 0 && sources++)
            dijkstra_add_source(search, i);
        else if (sign * transport->supplies[i] > 0)
            dijkstra_start(search, graph, i);
    }
    if (sources == 0)
        return false;
    Cost farthest = 0;
    for (int i = dijkstra_next(search); i != NONE; i = dijkstra_next(search)) {
        farthest = search->reach[i].leg.cost;
        augment(transport, search, i, sign);
    }
    for (int i = 0; i < graph->vertex_count; i++)
        transport->potentials[i] += sign * dijkstra_leg(search, i, farthest).cost;
    return true;
}

static bool send_all(Transport *transport, const Deadline *deadline) {
    bool is_ready = true;
    bool goes_on = true;
    for (int round = 0; goes_on && round < MOST_ROUNDS && !deadline_passed(deadline); round++) {
        Arena scratch = {0};
        Graph graph;
        Dijkstra search;
        int sign = round % 2 ? -1 : 1;
        is_ready = build_graph(transport, &graph, &scratch, sign) &&
                   dijkstra_init(&search, &scratch, &graph);
        goes_on = is_ready && send_round(transport, &search, &graph, sign);
        arena_free(&scratch);
    }
    return is_ready;
}

/* A column with a negative reduced cost is counted at its upper limit. The potentials must leave
 * none such without a limit. */
static double dual_objective(const Relaxation *relaxation, const double *potentials,
                             double *slack) {
    long double total = 0;
    for (int i = 0; i < relaxation->vertex_count; i++)
        total += (long double)potentials[i] * relaxation->surpluses[i];
    for (int i = 0; i < relaxation->street_count; i++)
        slack[i] = INFINITY;
    for (const Column *column = relaxation->columns;
         column < relaxation->columns + relaxation->column_count; column++) {
        double rise = potentials[column->added.head] - potentials[column->added.tail];
        double reduced = column->cost - units_of(column) * rise;
        if (reduced < 0 && isfinite(column->upper))
            total += reduced * column->upper;
        if (column->is_pass)
            slack[column->street] = min_real(slack[column->street], max_real(reduced, 0));
    }
    return (double)total;
}

double price_balances(const Relaxation *relaxation, double *slack, const Deadline *deadline) {
    Arena arena = {0};
    Transport transport = {
        relaxation, .residuals = ARENA_NEW(&arena, Residual, 2 * (size_t)relaxation->column_count),
        .supplies = ARENA_NEW(&arena, int, relaxation->vertex_count),
        .potentials = ARENA_NEW(&arena, Cost, relaxation->vertex_count)};
    double *potentials = ARENA_NEW(&arena, double, relaxation->vertex_count);
    if (!arena.failed)
        list_residuals(&transport);
    bool sent = !arena.failed && send_all(&transport, deadline);
    for (int i = 0; sent && i < relaxation->vertex_count; i++)
        potentials[i] = (double)transport.potentials[i] * transport.unit;
    double total = sent ? dual_objective(relaxation, potentials, slack) : NAN;
    arena_free(&arena);
    return total;
}

double price_potentials(const Relaxation *relaxation, const double *guesses, double *slack) {
    Arena arena = {0};
    double *potentials = ARENA_NEW(&arena, double, relaxation->vertex_count);
    RealArc *arcs = ARENA_NEW(&arena, RealArc, relaxation->column_count);
    double lowest = 0;
    for (int i = 0; i < relaxation->vertex_count; i++)
        lowest = fabs(guesses[i]) < 1e100 ? min_real(lowest, guesses[i]) : lowest;
    for (int i = 0; potentials && i < relaxation->vertex_count; i++)
        potentials[i] = fabs(guesses[i]) < 1e100 ? guesses[i] - lowest : 0;
    for (int i = 0; arcs && i < relaxation->column_count; i++) {
        const Column *column = &relaxation->columns[i];
        arcs[i] = (RealArc){column->added.tail, column->added.head,
                            isfinite(column->upper) ? INFINITY : column->cost};
    }
    bool fits = !arena.failed &&
                lower_labels(potentials, relaxation->vertex_count, arcs, relaxation->column_count);
    double total = fits ? dual_objective(relaxation, potentials, slack) : NAN;
    arena_free(&arena);
    return total;
}
