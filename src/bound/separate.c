#include "bound/separate.h"

#include <math.h>

#include "base/minmax.h"

enum { SEEDS = 40 };

/* The workload in vehicle loads, by the resource of which it needs the largest share. */
static double share_of(const Relaxation *relaxation, const Workload *workload) {
    double share = 0;
    for (int measure = 0; measure < MEASURES; measure++)
        share = max_real(share, vehicles_filled(relaxation, workload, measure));
    return share;
}

bool separator_init(Separator *separator, Arena *arena, const Relaxation *relaxation,
                    const double *passes, const Deadline *deadline) {
    int junctions = relaxation->junction_count;
    separator->cuts.relaxation = relaxation;
    separator->cuts.passes = passes;
    separator->deadline = deadline;
    separator->demands = ARENA_NEW(arena, double, relaxation->street_count);
    separator->weights = ARENA_NEW(arena, double, relaxation->street_count);
    separator->gains = ARENA_NEW(arena, double, junctions);
    for (int i = 0; separator->demands && i < relaxation->street_count; i++)
        separator->demands[i] = share_of(relaxation, &relaxation->streets[i].workload);
    int **lists[] = {&separator->labels, &separator->order, &separator->places, &separator->parents,
                     &separator->trail};
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++)
        *lists[i] = ARENA_NEW(arena, int, junctions);
    return subset_init(&separator->cuts.members, arena, junctions) &&
           subset_init(&separator->frontier, arena, junctions) &&
           flow_init(&separator->flow, arena, junctions + 1, relaxation->street_count + junctions);
}

void separator_free(Separator *separator) {
    buffer_free(&separator->cuts.found);
    buffer_free(&separator->cuts.streets);
}

/* Lists the junctions that can be reached from `start` over streets of more than that weight, from
 * order[*count] on, and labels them. Only those labelled NONE are entered. */
static void explore(Separator *separator, int start, double threshold, int *count) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    int at = *count;
    separator->labels[separator->order[(*count)++] = start] = start;
    for (; at < *count; at++) {
        int junction = separator->order[at];
        for (int i = relaxation->junctions[junction].first;
             i < relaxation->junctions[junction + 1].first; i++) {
            int other = street_other_end(&relaxation->streets[relaxation->incident[i]], junction);
            if (separator->labels[other] == NONE &&
                separator->weights[relaxation->incident[i]] > threshold)
                separator->labels[separator->order[(*count)++] = other] = start;
        }
    }
}

static void offer_components(Separator *separator, double threshold, bool improves) {
    Cuts *cuts = &separator->cuts;
    for (int start = 0, count = 0; start < cuts->relaxation->junction_count; start++) {
        if (separator->labels[start] != NONE)
            continue;
        int first = count;
        explore(separator, start, threshold, &count);
        region_clear(cuts);
        for (int at = first; at < count; at++)
            region_toggle(cuts, separator->order[at]);
        region_offer(cuts);
        if (improves)
            improve_region(separator);
    }
}

static void label_all(Separator *separator, int label) {
    for (int junction = 0; junction < separator->cuts.relaxation->junction_count; junction++)
        separator->labels[junction] = label;
}

static void weigh(Separator *separator, double per_task) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    for (int i = 0; i < relaxation->street_count; i++)
        separator->weights[i] =
            separator->cuts.passes[i] + per_task * relaxation->streets[i].workload.tasks;
}

void separate_components(Separator *separator, double threshold) {
    weigh(separator, 0);
    label_all(separator, NONE);
    offer_components(separator, threshold, false);
}

/* Gusfield's cuts in one component, whose junctions are order[first] up to order[past]. */
static void cut_component(Separator *separator, int first, int past) {
    Cuts *cuts = &separator->cuts;
    const Relaxation *relaxation = cuts->relaxation;
    MaxFlow *flow = &separator->flow;
    int *members = &separator->order[first];
    int count = past - first;
    random_shuffle(&separator->random, members, count);
    flow_clear(flow, count);
    for (int i = 0; i < count; i++) {
        separator->places[members[i]] = i;
        separator->parents[i] = 0;
    }
    for (int i = 0; i < count; i++) {
        for (int at = relaxation->junctions[members[i]].first;
             at < relaxation->junctions[members[i] + 1].first; at++) {
            const Street *street = &relaxation->streets[relaxation->incident[at]];
            if (street->ends[0] == members[i] &&
                separator->labels[street->ends[1]] == separator->labels[members[i]])
                flow_add_edge(flow, i, separator->places[street->ends[1]],
                              cuts->passes[relaxation->incident[at]]);
        }
    }
    for (int source = 1;
         source < count && source < 400 && (source % 16 || !deadline_passed(separator->deadline));
         source++) {
        int sink = separator->parents[source];
        bool is_light = flow_cut(flow, source, sink) < 0.99;
        for (int later = source + 1; later < count; later++)
            if (separator->parents[later] == sink && flow_is_on_source_side(flow, later))
                separator->parents[later] = source;
        region_clear(cuts);
        for (int at = 0; is_light && at < flow->reached; at++)
            region_toggle(cuts, members[flow->queue[at]]);
        region_offer(cuts);
    }
}

/* After Padberg and Rao: an odd cut of least weight is among the minimum cuts between pairs of
 * junctions. */
void separate_odd_cuts(Separator *separator) {
    weigh(separator, 0);
    label_all(separator, NONE);
    for (int start = 0, count = 0; start < separator->cuts.relaxation->junction_count; start++) {
        int first = count;
        if (separator->labels[start] == NONE)
            explore(separator, start, 1e-6, &count);
        if (count - first > 3)
            cut_component(separator, first, count);
    }
}

/* If the number of vehicles is not rounded up, the most violated capacity cut is a minimum cut.
 * Demands are multiplied by `scale` to approximate the rounding. */
void separate_by_flow(Separator *separator, double scale) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    MaxFlow *flow = &separator->flow;
    int source = relaxation->junction_count;
    int sink = NONE;
    weigh(separator, 1);
    flow_clear(flow, source + 1);
    for (int junction = 0; junction < source; junction++) {
        sink = sink == NONE && is_unloading_point(relaxation, junction) ? junction : sink;
        separator->places[junction] = is_unloading_point(relaxation, junction) ? sink : junction;
        separator->gains[junction] =
            2 * scale * share_of(relaxation, &relaxation->junctions[junction].workload);
    }
    for (int i = 0; i < relaxation->street_count; i++) {
        const int *ends = relaxation->streets[i].ends;
        double demand = scale * separator->demands[i];
        flow_add_edge(flow, separator->places[ends[0]], separator->places[ends[1]],
                      separator->weights[i] - demand);
        separator->gains[ends[0]] += demand;
        separator->gains[ends[1]] += demand;
    }
    for (int junction = 0; junction < source; junction++)
        if (!is_unloading_point(relaxation, junction))
            flow_add_edge(flow, source, junction, separator->gains[junction] + 1e-7);
    if (sink == NONE)
        return;
    flow_cut(flow, source, sink);
    for (int junction = 0; junction < source; junction++)
        separator->labels[junction] = flow_is_on_source_side(flow, junction) ? NONE : junction;
    offer_components(separator, 1e-6, true);
}

/* Tries the connected components that remain when the depots are removed. */
static void separate_without_depots(Separator *separator) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    weigh(separator, 1);
    for (int junction = 0; junction < relaxation->junction_count; junction++)
        separator->labels[junction] = relaxation->junctions[junction].is_depot ? junction : NONE;
    offer_components(separator, 1e-6, false);
}

void separate(Separator *separator) {
    const Relaxation *relaxation = separator->cuts.relaxation;
    cuts_forget(&separator->cuts);
    cuts_offer_empty_legs(&separator->cuts);
    separate_components(separator, 1e-6);
    if (cuts_count(&separator->cuts) < SEEDS)
        separate_odd_cuts(separator);
    separate_components(separator, 0.5 * random_unit(&separator->random));
    separate_without_depots(separator);
    for (int i = 0; i < 4 && !deadline_passed(separator->deadline); i++)
        separate_by_flow(separator, 1 + 0.08 * i * i * random_unit(&separator->random));
    weigh(separator, 1);
    for (int i = 0; i < 4 && !deadline_passed(separator->deadline); i++)
        separate_by_shrinking(separator);
    int seeds =
        min_int(relaxation->junction_count, max_int(SEEDS, relaxation->junction_count / 20));
    for (int i = 0; i < seeds && !deadline_passed(separator->deadline); i++)
        separate_by_growth(separator, random_below(&separator->random, relaxation->junction_count));
}

void separate_roughly(Separator *separator, int64_t growing_work) {
    Cuts *cuts = &separator->cuts;
    int junctions = cuts->relaxation->junction_count;
    cuts_forget(cuts);
    separate_components(separator, 0.02 + 0.4 * random_unit(&separator->random));
    weigh(separator, 1);
    label_all(separator, NONE);
    offer_components(separator, 0.5 * random_unit(&separator->random), false);
    int64_t most_work = cuts->work + growing_work;
    for (int i = 0;
         i < junctions && cuts->work < most_work && !deadline_passed(separator->deadline); i++)
        separate_by_growth(separator, random_below(&separator->random, junctions));
}
