/* The variables x_K_L_D and l_K_L_D say that vehicle K passes over, and serves, link L in direction
 * D. Rows are named after the paper's equations. Nothing of a user's text goes into the file. */
#include "formats/exports/integer_program.h"

#include <math.h>

#include "base/buffer.h"
#include "model/rules.h"

/* There is a row for every set of nodes, vehicle and link. */
enum { MOST_NODES = 16, MOST_TERMS = 5 * 1000 * 1000 };

#define PROGRAM_RULES \
    (RULE(STREETS) | RULE(SEVERAL_DEPOTS) | RULE(ONE_WAY) | RULE(WINDY) | RULE(VEHICLE_COUNT))

typedef struct {
    const Instance *instance;
    Buffer out;
    int vehicles, passes;
    unsigned depots; /* their nodes, as bits */
} Writer;

/* Twice a link's index, plus a direction, numbers a pass. */
static const Link *link_of(const Writer *writer, int pass) {
    return &writer->instance->links[pass_link(pass)];
}

static bool exists(const Writer *writer, int pass) {
    return pass_direction(pass) == FORWARD || !link_of(writer, pass)->oneway;
}

static bool may_serve(const Writer *writer, int pass) {
    return exists(writer, pass) && link_of(writer, pass)->required;
}

static bool starts_in(const Writer *writer, int pass, unsigned nodes) {
    return nodes >> link_tail(link_of(writer, pass), pass_direction(pass)) & 1;
}

static void put_variable(Writer *writer, char letter, int vehicle, int pass) {
    buffer_format(&writer->out, " %c_%d_%d_%c\n", letter, vehicle + 1, pass_link(pass) + 1,
                  "fb"[pass_direction(pass)]);
}

static void put_term(Writer *writer, double factor, char letter, int vehicle, int pass) {
    buffer_format(&writer->out, " %+.15g", factor);
    put_variable(writer, letter, vehicle, pass);
}

static void put_objective(Writer *writer) {
    buffer_add_text(&writer->out, "Minimize\ncost:\n");
    for (int i = 0; i < writer->vehicles * writer->passes; i++) {
        int pass = i % writer->passes;
        const Link *link = link_of(writer, pass);
        if (exists(writer, pass))
            put_term(writer, link->drive[pass_direction(pass)].cost, 'x', i / writer->passes, pass);
        if (may_serve(writer, pass))
            put_term(writer,
                     link->serve[pass_direction(pass)].cost -
                         link->drive[pass_direction(pass)].cost,
                     'l', i / writer->passes, pass);
    }
}

/* Equations 2 and 3. */
static void put_services(Writer *writer) {
    for (int link = 0; link < writer->instance->link_count; link++) {
        if (!writer->instance->links[link].required)
            continue;
        buffer_format(&writer->out, "e%d_%d:\n", 2 + writer->instance->links[link].oneway,
                      link + 1);
        for (int i = 0; i < 2 * writer->vehicles; i++)
            if (may_serve(writer, 2 * link + i % 2))
                put_term(writer, 1, 'l', i / 2, 2 * link + i % 2);
        buffer_add_text(&writer->out, " = 1\n");
    }
}

/* The passes from these nodes to others, with a factor, and those back with another. */
static void put_border(Writer *writer, int vehicle, unsigned nodes, int leaving, int entering) {
    for (int pass = 0; pass < writer->passes; pass++) {
        int factor = starts_in(writer, pass, nodes) ? leaving : entering;
        bool crosses = starts_in(writer, pass, nodes) != starts_in(writer, pass ^ 1, nodes);
        /* A row must have a term, even where nothing crosses the border. */
        if (exists(writer, pass) && ((crosses && factor != 0) || pass == 0))
            put_term(writer, crosses ? factor : 0, 'x', vehicle, pass);
    }
}

/* Equations 4 to 7. */
static void put_vehicle(Writer *writer, int vehicle) {
    Buffer *out = &writer->out;
    double capacity = writer->instance->vehicles[0].capacity[0];
    for (int node = 0; node < writer->instance->node_count; node++) {
        buffer_format(out, "e4_%d_%d:\n", vehicle + 1, node + 1);
        put_border(writer, vehicle, 1U << node, 1, -1);
        buffer_add_text(out, " = 0\n");
    }
    buffer_format(out, "e5_%d:\n", vehicle + 1);
    put_border(writer, vehicle, writer->depots, 1, 0);
    buffer_add_text(out, " <= 1\n");
    if (isfinite(capacity)) {
        buffer_format(out, "e6_%d:\n", vehicle + 1);
        for (int pass = 0; pass < writer->passes; pass++)
            if (may_serve(writer, pass))
                put_term(writer, link_of(writer, pass)->need.demand[0], 'l', vehicle, pass);
        buffer_format(out, " <= %.15g\n", capacity);
    }
    for (int pass = 0; pass < writer->passes; pass++) {
        if (!may_serve(writer, pass))
            continue;
        buffer_format(out, "e7_%d_%d:\n", vehicle + 1, pass + 1);
        put_term(writer, 1, 'x', vehicle, pass);
        put_term(writer, -1, 'l', vehicle, pass);
        buffer_add_text(out, " >= 0\n");
    }
}

/* Equation 8: a vehicle that serves a link among nodes without a depot must leave them. */
static void put_subtours(Writer *writer, int vehicle, unsigned nodes) {
    for (int pass = 0; pass < writer->passes; pass += 2) {
        if (!may_serve(writer, pass) || !starts_in(writer, pass, nodes) ||
            !starts_in(writer, pass + 1, nodes))
            continue;
        buffer_format(&writer->out, "e8_%d_%u_%d:\n", vehicle + 1, nodes, pass_link(pass) + 1);
        put_border(writer, vehicle, nodes, 1, 0);
        put_term(writer, -1, 'l', vehicle, pass);
        if (may_serve(writer, pass + 1))
            put_term(writer, -1, 'l', vehicle, pass + 1);
        buffer_add_text(&writer->out, " >= 0\n");
    }
}

static void put_binaries(Writer *writer) {
    buffer_add_text(&writer->out, "Binaries\n");
    for (int i = 0; i < writer->vehicles * writer->passes; i++) {
        if (exists(writer, i % writer->passes))
            put_variable(writer, 'x', i / writer->passes, i % writer->passes);
        if (may_serve(writer, i % writer->passes))
            put_variable(writer, 'l', i / writer->passes, i % writer->passes);
    }
    buffer_add_text(&writer->out, "End\n");
}

/* The paper's vehicles are one pool for all depots. Without a count, there is one for each task. */
static int count_vehicles(const Instance *instance) {
    double count = instance->vehicles[0].count;
    return (int)fmin(instance_task_count(instance),
                     count == UNLIMITED ? INFINITY : count * instance->depot_count);
}

static bool check_fit(const Instance *instance, Faults *faults) {
    char pointer[80];
    for (Rule rule = 0; rule < RULE_OBJECTIVE; rule++)
        if (!(PROGRAM_RULES >> rule & 1) &&
            rule_is_used(rule, instance, &(Options){0}, pointer, sizeof pointer))
            return fail_at(faults, STATUS_INVALID, pointer, 0,
                           "the integer programme has no rule \"%s\"", rule_name(rule));
    if (instance->vehicle_count > 1 || count_vehicles(instance) == 0)
        return fail(faults, STATUS_INVALID,
                    "the integer programme needs streets to serve, and vehicles of one type for "
                    "all depots");
    double terms = ldexp(count_vehicles(instance) * pow(instance->link_count, 2) / 8,
                         instance->node_count - 1);
    return (instance->node_count <= MOST_NODES && terms <= MOST_TERMS) ||
           fail(faults, STATUS_TOO_LARGE,
                "with %d nodes, %d links and %d vehicles, the integer programme is too large: it "
                "has rows for every set of nodes",
                instance->node_count, instance->link_count, count_vehicles(instance));
}

char *instance_to_lp(const Instance *instance, Faults *faults) {
    if (!check_fit(instance, faults))
        return NULL;
    Writer writer = {instance, .vehicles = count_vehicles(instance), 2 * instance->link_count};
    for (int i = 0; i < instance->depot_count; i++)
        writer.depots |= 1U << instance->depots[i].node;
    put_objective(&writer);
    buffer_add_text(&writer.out, "Subject To\n");
    put_services(&writer);
    for (int vehicle = 0; vehicle < writer.vehicles; vehicle++) {
        put_vehicle(&writer, vehicle);
        for (unsigned nodes = 1; nodes < 1U << instance->node_count; nodes++)
            if (!(nodes & writer.depots))
                put_subtours(&writer, vehicle, nodes);
    }
    put_binaries(&writer);
    if (!writer.out.failed)
        return writer.out.bytes;
    buffer_free(&writer.out);
    fail_memory(faults);
    return NULL;
}
