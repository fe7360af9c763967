/* An instance while a reader fills it. */
#pragma once

#include <jansson.h>

#include "base/faults.h"
#include "formats/ids.h"

typedef enum {
    LIST_NODES,
    LIST_LINKS,
    LIST_STOPS,
    LIST_DEPOTS,
    LIST_FACILITIES,
    LIST_VEHICLES,
    LIST_TURNS,
    LIST_COUNT
} List;

/* A file may have so many addresses for each node that it may have. */
enum { ADDRESSES_PER_NODE = 10 };

/* As instance JSON spells them. */
extern const char *const LIST_NAMES[LIST_COUNT];

typedef struct {
    Instance *instance;
    Faults *faults;
    Arena scratch; /* for the reader; freed with the builder */
    Ids ids[LIST_COUNT];
    struct {
        int nodes, links, stops, depots, facilities, vehicles, turns, manoeuvres, warnings;
    } capacities;
    int earlier_faults;
    int max_nodes; /* 0 for no limit */
    bool is_full;  /* past a limit, after which nothing more is added */

    json_t
        *report; /* for `inspect`, an object to which readers add what they understood; or NULL */

    bool needs_depots; /* false when the options replace them */
} Builder;

bool builder_init(Builder *builder, Faults *faults);

/* Frees the builder. Returns the instance, unless there was any fault since builder_init. */
Instance *builder_finish(Builder *builder);

/* Whether no fault has been recorded, and memory has not run out. */
bool builder_is_sound(const Builder *builder);

/* Whether a list of `count` items may grow, given a limit of `per_node` times max_nodes. If not, a
 * fault is recorded. */
bool builder_has_room(Builder *builder, int count, int per_node, const char *what);

/* Each appends an item with its defaults. The pointer is valid until the next item of that kind is
 * added, and is NULL when memory runs out or a limit is reached. A NULL id stands for the item's
 * position from 1. The caller checks that an id is new. */
Node *builder_add_node(Builder *builder, const char *id);
Link *builder_add_link(Builder *builder, const char *id);
Stop *builder_add_stop(Builder *builder, const char *id);
Depot *builder_add_depot(Builder *builder, const char *id);
Facility *builder_add_facility(Builder *builder, const char *id);
Vehicle *builder_add_vehicle(Builder *builder, const char *id);
Turn *builder_add_turn(Builder *builder, const char *id);
Manoeuvre *builder_add_manoeuvre(Builder *builder, const char *id); /* its id is in LIST_TURNS */

/* The item's position, or NONE. */
int builder_find(const Builder *builder, List list, const char *id);

/* Returns the id if it is unused in the list, and otherwise the id with "~" and a number appended.
 * Returns NULL when memory runs out. */
const char *builder_free_id(Builder *builder, List list, const char *id);

/* The node's position, after adding it if it is new; NONE when memory runs out. */
int builder_node(Builder *builder, const char *id);

/* A copy for the instance, sorted, in which windows that overlap or touch are one. */
Windows builder_windows(Builder *builder, const Window *given, int count);

/* The warning is not copied, so it must live as long as the instance. NULL, from a failed
 * allocation, is ignored. */
void builder_warn(Builder *builder, const char *warning);

/* Replaces the depots by the nodes in a comma-separated list. */
void builder_replace_depots(Builder *builder, const char *nodes);
