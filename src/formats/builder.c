#include "formats/builder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"

#define NO_LIMITS \
    { INFINITY, INFINITY, INFINITY, INFINITY }

const char *const LIST_NAMES[LIST_COUNT] = {"nodes",      "links",    "stops", "depots",
                                            "facilities", "vehicles", "turns"};

bool builder_init(Builder *builder, Faults *faults) {
    *builder = (Builder){instance_new(), faults, .earlier_faults = faults->count + faults->dropped,
                         .needs_depots = true};
    return builder->instance || fail_memory(faults);
}

static bool is_out_of_memory(const Builder *builder) {
    bool failed = builder->instance->arena.failed || builder->scratch.failed;
    for (int list = 0; list < LIST_COUNT; list++)
        failed |= builder->ids[list].failed;
    return failed;
}

bool builder_is_sound(const Builder *builder) {
    return builder->faults->count + builder->faults->dropped == builder->earlier_faults &&
           !is_out_of_memory(builder);
}

Instance *builder_finish(Builder *builder) {
    if (is_out_of_memory(builder))
        fail_memory(builder->faults);
    Instance *instance = builder_is_sound(builder) ? builder->instance : NULL;
    if (!instance)
        instance_free(builder->instance);
    for (int list = 0; list < LIST_COUNT; list++)
        ids_free(&builder->ids[list]);
    arena_free(&builder->scratch);
    return instance;
}

bool builder_has_room(Builder *builder, int count, int per_node, const char *what) {
    if (!builder->is_full && builder->max_nodes && count / per_node >= builder->max_nodes) {
        fail(builder->faults, STATUS_TOO_LARGE, "the file has more than %d %s, which is the limit",
             count, what);
        builder->is_full = true;
    }
    return !builder->is_full;
}

/* Turns at a node and manoeuvres are one list to the user, with one set of ids. */
static int turns_so_far(const Instance *instance) {
    return instance->turn_count + instance->manoeuvre_count;
}

/* Appends a copy of `item`, which begins with its label. Returns the array, or NULL. */
static void *append(Builder *builder, List list, void *items, int *count, int *capacity,
                    Label *item, size_t size, const char *id) {
    Arena *arena = &builder->instance->arena;
    int position = list == LIST_TURNS ? turns_so_far(builder->instance) : *count;
    if (!builder_has_room(builder, position, list == LIST_NODES ? 1 : 2, LIST_NAMES[list]))
        return NULL;
    item->id = id ? arena_text(arena, id) : arena_format(arena, "%d", position + 1);
    char *grown = item->id ? arena_grow(arena, items, *count, capacity, size) : NULL;
    if (!grown)
        return NULL;
    if (builder_find(builder, list, item->id) == NONE)
        ids_add(&builder->ids[list], item->id, position);
    memcpy(grown + (size_t)(*count)++ * size, item, size);
    return grown;
}

#define RETURN_APPENDED(list, items, count, item) \
    void *grown = append(builder, list, builder->instance->items, &builder->instance->count, \
                         &builder->capacities.items, &(item).label, sizeof(item), id); \
    if (grown) \
        builder->instance->items = grown; \
    return grown ? &builder->instance->items[builder->instance->count - 1] : NULL

Node *builder_add_node(Builder *builder, const char *id) {
    Node node = {0};
    RETURN_APPENDED(LIST_NODES, nodes, node_count, node);
}

Link *builder_add_link(Builder *builder, const char *id) {
    Link link = {.from = NONE, .to = NONE, .passes = 1, .max_size = NO_LIMITS};
    RETURN_APPENDED(LIST_LINKS, links, link_count, link);
}

Stop *builder_add_stop(Builder *builder, const char *id) {
    Stop stop = {0};
    RETURN_APPENDED(LIST_STOPS, stops, stop_count, stop);
}

Depot *builder_add_depot(Builder *builder, const char *id) {
    Depot depot = {.capacity = NO_LIMITS};
    RETURN_APPENDED(LIST_DEPOTS, depots, depot_count, depot);
}

Facility *builder_add_facility(Builder *builder, const char *id) {
    Facility facility = {0};
    RETURN_APPENDED(LIST_FACILITIES, facilities, facility_count, facility);
}

Vehicle *builder_add_vehicle(Builder *builder, const char *id) {
    Vehicle vehicle = {.depot = NONE,
                       .end_depot = NONE,
                       .count = UNLIMITED,
                       .capacity = NO_LIMITS,
                       .max_duration = INFINITY,
                       .shift = ANY_TIME,
                       .rates = {.cost_factor = 1, .speed_factor = 1}};
    RETURN_APPENDED(LIST_VEHICLES, vehicles, vehicle_count, vehicle);
}

Turn *builder_add_turn(Builder *builder, const char *id) {
    Turn turn = {0};
    RETURN_APPENDED(LIST_TURNS, turns, turn_count, turn);
}

Manoeuvre *builder_add_manoeuvre(Builder *builder, const char *id) {
    Manoeuvre manoeuvre = {.position = turns_so_far(builder->instance)};
    RETURN_APPENDED(LIST_TURNS, manoeuvres, manoeuvre_count, manoeuvre);
}

int builder_find(const Builder *builder, List list, const char *id) {
    return ids_find(&builder->ids[list], id);
}

const char *builder_free_id(Builder *builder, List list, const char *id) {
    const char *free_id = arena_text(&builder->scratch, id);
    /* Suffixes start at the list's length, so that many items with one id do not each try every
     * number from 1. */
    size_t number = json_object_size(builder->ids[list].positions);
    while (free_id && builder_find(builder, list, free_id) != NONE)
        free_id = arena_format(&builder->scratch, "%s~%zu", id, ++number);
    return free_id;
}

int builder_node(Builder *builder, const char *id) {
    int node = builder_find(builder, LIST_NODES, id);
    if (node != NONE || !builder_add_node(builder, id))
        return node;
    return builder->instance->node_count - 1;
}

static int compare_windows(const void *left, const void *right) {
    const Window *a = left;
    const Window *b = right;
    return (a->open > b->open) - (a->open < b->open);
}

Windows builder_windows(Builder *builder, const Window *given, int count) {
    Window *items = count ? ARENA_NEW(&builder->instance->arena, Window, count) : NULL;
    if (!items)
        return (Windows){0};
    memcpy(items, given, (size_t)count * sizeof *items);
    qsort(items, (size_t)count, sizeof *items, compare_windows);
    int last = 0;
    for (int i = 1; i < count; i++) {
        if (items[i].open <= items[last].close)
            items[last].close = fmax(items[last].close, items[i].close);
        else
            items[++last] = items[i];
    }
    bool is_any_time = items[0].open == 0 && isinf(items[0].close);
    return is_any_time ? (Windows){0} : (Windows){items, last + 1};
}

void builder_warn(Builder *builder, const char *warning) {
    Instance *instance = builder->instance;
    const char **warnings =
        warning ? arena_grow(&instance->arena, instance->warnings, instance->warning_count,
                             &builder->capacities.warnings, sizeof warning)
                : NULL;
    if (warnings) {
        instance->warnings = warnings;
        warnings[instance->warning_count++] = warning;
    }
}

static bool differ_only_in_depot(const Vehicle *a, const Vehicle *b) {
    return a->depot != b->depot && b->depot != NONE && a->count == b->count &&
           vehicles_are_alike(a, b);
}

/* If every old depot had the same vehicle type, that type is based at every new depot. Otherwise
 * each type keeps its depots, which must then be among the new ones. */
static void rebase_vehicles(Builder *builder, const Depot *old, int old_count) {
    Instance *instance = builder->instance;
    bool uniform = instance->vehicle_count == old_count && instance->vehicles[0].depot != NONE;
    for (int i = 1; uniform && i < instance->vehicle_count; i++)
        uniform = differ_only_in_depot(&instance->vehicles[0], &instance->vehicles[i]);
    if (uniform) {
        instance->vehicle_count = 1;
        instance->vehicles[0].depot = NONE;
    }
    for (int i = 0; i < 2 * instance->vehicle_count; i++) {
        Vehicle *vehicle = &instance->vehicles[i / 2];
        int *depot = i % 2 ? &vehicle->end_depot : &vehicle->depot;
        const char *node = *depot == NONE ? NULL : instance->nodes[old[*depot].node].label.id;
        if (node && (*depot = builder_find(builder, LIST_DEPOTS, node)) == NONE)
            fail_at(
                builder->faults, STATUS_INVALID, "/depots", 0,
                "vehicle \"%s\" needs the depot at node \"%s\", which the option depots leaves out",
                vehicle->label.id, node);
    }
}

void builder_replace_depots(Builder *builder, const char *nodes) {
    Instance *instance = builder->instance;
    const Depot *old = instance->depots;
    int old_count = instance->depot_count;
    instance->depots = NULL;
    instance->depot_count = builder->capacities.depots = 0;
    ids_free(&builder->ids[LIST_DEPOTS]);
    for (char *rest = arena_text(&builder->scratch, nodes); rest;) {
        const char *id = trim_spaces(strsep(&rest, ","));
        int node = builder_find(builder, LIST_NODES, id);
        if (node == NONE)
            fail_at(builder->faults, STATUS_INVALID, "/depots", 0,
                    "the option depots names the node \"%s\", which the instance does not have",
                    id);
        bool is_new = node != NONE && builder_find(builder, LIST_DEPOTS, id) == NONE;
        Depot *depot = is_new ? builder_add_depot(builder, id) : NULL;
        if (depot)
            depot->node = node;
    }
    if (builder_is_sound(builder))
        rebase_vehicles(builder, old, old_count);
}
