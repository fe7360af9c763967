/* CSV that answers "when is my collection?": a row for each address and each of its days. */
#include "formats/exports/addresses.h"

#include "formats/escape.h"
#include "formats/exports/sheet.h"
#include "formats/exports/stretches.h"
#include "model/days.h"

/* Sorts the placed addresses by link, and then by side. */
static bool index_addresses(Export *export) {
    const Instance *instance = export->instance;
    size_t kerbs = 2 * (size_t)instance->link_count;
    if (export->first_address)
        return !export->arena.failed;
    int *first = export->first_address = ARENA_NEW(&export->arena, int, kerbs + 2);
    export->addresses = ARENA_NEW(&export->arena, int, instance->address_count);
    if (export->arena.failed)
        return false;
    int placed = 0;
    for (; placed < instance->address_count && instance->addresses[placed].link != NONE; placed++)
        first[2 * instance->addresses[placed].link + (int)instance->addresses[placed].side + 2]++;
    for (size_t kerb = 0; kerb < kerbs; kerb++)
        first[kerb + 2] += first[kerb + 1];
    for (int i = 0; i < placed; i++)
        export->addresses[first[2 * instance->addresses[i].link + (int)instance->addresses[i].side +
                                1]++] = i;
    return true;
}

/* The two passes of a one-way street take a kerb each. Other passes share the addresses evenly. */
int step_addresses(Export *export, const Route *route, const Step *step, const int **addresses) {
    if (step->type != STEP_SERVE || export->instance->address_count == 0 ||
        !index_addresses(export))
        return 0;
    const Link *link = &export->instance->links[step->item];
    const int *first = &export->first_address[2 * (size_t)step->item];
    int64_t pass = link->passes > 1 ? step_pass(export, route, step) - 1 : 0;
    int passes = link->passes;
    int from = first[0];
    int to = first[2];
    if (pass < 0)
        return 0;
    if (link->service == SERVICE_BOTH) {
        from = first[step->direction];
        to = first[step->direction + 1];
    } else if (link->oneway && passes == 2 && from < first[1] && first[1] < to) {
        from = first[pass];
        to = first[pass + 1];
        pass = 0;
        passes = 1;
    }
    int64_t begin = ((to - from) * pass + passes - 1) / passes;
    *addresses = &export->addresses[from + begin];
    return (int)(((to - from) * (pass + 1) + passes - 1) / passes - begin);
}

double stretch_bins(Export *export, const Route *route, const Stretch *stretch) {
    double bins = 0;
    for (const Step *step = stretch->first; step <= stretch->last; step++) {
        const int *addresses = NULL;
        for (int i = step_addresses(export, route, step, &addresses) - 1; i >= 0; i--)
            bins += export->instance->addresses[addresses[i]].bins;
    }
    return bins;
}

typedef struct Visit {
    int route;
    double time;
    struct Visit *next; /* of the same address, on a later day */
} Visit;

/* The truck is taken to move along a link at an even speed. */
static void add_visits(Export *export, int index, Visit **visits) {
    const Instance *instance = export->instance;
    const Route *route = &export->solution->routes[index];
    for (int at = 0; at < route->step_count; at++) {
        const Step *step = &route->steps[at];
        const int *addresses = NULL;
        int count = step_addresses(export, route, step, &addresses);
        Visit *added = count ? ARENA_NEW(&export->arena, Visit, count) : NULL;
        for (int i = 0; added && i < count; i++) {
            double along = instance->addresses[addresses[i]].along;
            double time = instance->links[step->item].serve[step->direction].time *
                          (step->direction == FORWARD ? along : 1 - along);
            added[i] = (Visit){index, step->time + time, visits[addresses[i]]};
            visits[addresses[i]] = &added[i];
        }
    }
}

/* By the links' task slots; NULL for those that are served. */
static const Unserved **find_unserved(Export *export) {
    const Solution *solution = export->solution;
    const Unserved **unserved =
        ARENA_NEW(&export->arena, const Unserved *, task_slot_count(export->instance));
    for (int i = 0; unserved && i < solution->unserved_count; i++) {
        const Unserved *entry = &solution->unserved[i];
        if (!entry->is_stop)
            unserved[link_slot(export->instance, entry->item, entry->direction)] = entry;
    }
    return unserved;
}

static const char *reason_for(const Export *export, const Unserved *const *unserved,
                              const Address *address) {
    if (address->link == NONE)
        return UNPLACED_NAMES[address->reason];
    const Unserved *entry = unserved[link_slot(export->instance, address->link, address->side)];
    if (entry)
        return reason_name(entry->reason);
    return export->instance->links[address->link].required ? "unserved" : "not_required";
}

/* A row has either a visit or a reason. */
static void put_row(Export *export, const Address *address, const Visit *visit, const char *reason,
                    bool is_first) {
    const Instance *instance = export->instance;
    const Link *link = address->link == NONE ? NULL : &instance->links[address->link];
    const Route *route = visit ? &export->solution->routes[visit->route] : NULL;
    Buffer *out = &export->out;
    escape_csv(out, address->label.id);
    put_cell(out, address->label.name);
    put_cell(out, link ? link->label.name : NULL);
    put_cell(out, visit ? route_day(export, visit->route) : NULL);
    put_clock(out, visit ? export->start_clock + visit->time : NAN);
    put_cell(out, visit ? route_id(export, visit->route) : NULL);
    put_cell(out, route ? route->name : NULL);
    put_cell(out, reason);
    put_cell(out, link ? link->label.id : NULL);
    put_cell(out, link ? DIRECTION_NAMES[address->side] : NULL);
    if (address->located)
        buffer_format(out, ",%.15g,%.15g", address->position.x, address->position.y);
    else
        buffer_add_text(out, ",,");
    buffer_format(out, ",%.15g", address->bins);
    for (int k = 0; k < instance->dimensions; k++)
        buffer_format(out, ",%.15g", address->demand[k]);
    if (instance->attribution)
        put_cell(out, is_first ? instance->attribution : NULL);
    buffer_add_text(out, "\r\n");
}

static void put_header(Export *export) {
    const Instance *instance = export->instance;
    Buffer *out = &export->out;
    buffer_format(out,
                  "id,address,street,day,time,route,route_name,reason,link,side,%s,bins,demand",
                  instance->coordinates == COORDINATES_PLANE ? "x,y" : "lon,lat");
    for (int k = 1; k < instance->dimensions; k++)
        buffer_format(out, ",demand_%d", k + 1);
    buffer_format(out, "%s\r\n", instance->attribution ? ",attribution" : "");
}

void export_addresses(Export *export) {
    const Instance *instance = export->instance;
    Visit **visits = ARENA_NEW(&export->arena, Visit *, instance->address_count);
    const Unserved **unserved = find_unserved(export);
    for (int day = cycle_length(instance) - 1; visits && day >= 0; day--)
        for (int i = 0; i < export->route_count; i++)
            if (export->solution->routes[export->routes[i]].day == day)
                add_visits(export, export->routes[i], visits);
    put_header(export);
    size_t header = export->out.size;
    for (int i = 0; !export->arena.failed && i < instance->address_count; i++) {
        const Address *address = &instance->addresses[i];
        for (const Visit *visit = visits[i]; visit; visit = visit->next)
            put_row(export, address, visit, NULL, export->out.size == header);
        if (!visits[i] && export->is_whole_plan)
            put_row(export, address, NULL, reason_for(export, unserved, address),
                    export->out.size == header);
    }
    add_bom_if_needed(&export->out);
}
