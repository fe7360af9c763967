/* An instance in the user's own numbers, with every default filled in and every id resolved to a
 * position. docs/instances.md gives each field's meaning. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

enum { MAX_DIMENSIONS = 4, MAX_SKILLS = 64, NONE = -1, UNLIMITED = INT32_MAX };

/* No cost, time, demand or coordinate is larger; limits may also be INFINITY. */
#define MAX_NUMBER 1e15

typedef enum { FORWARD, BACKWARD } Direction;
typedef enum { SERVICE_EITHER, SERVICE_FORWARD, SERVICE_BACKWARD, SERVICE_BOTH } Service;
typedef enum { FLOW_COLLECT, FLOW_DELIVER } Flow;
typedef enum { COORDINATES_NONE, COORDINATES_PLANE, COORDINATES_LON_LAT } Coordinates;
typedef enum { TURN_STRAIGHT, TURN_LEFT, TURN_RIGHT, TURN_U, TURN_KINDS } TurnKind;
typedef enum {
    TRAVEL_LINKS,
    TRAVEL_EUCLIDEAN,
    TRAVEL_EUCLIDEAN_ROUNDED,
    TRAVEL_HAVERSINE,
    TRAVEL_MATRIX,
} TravelKind;

/* As instance JSON spells them; each list ends in NULL. The metrics begin at TRAVEL_EUCLIDEAN. */
extern const char *const SERVICE_NAMES[], *const TURN_NAMES[], *const METRIC_NAMES[];

/* The first member of every item. `name` and `meta` (JSON text) may be NULL. */
typedef struct {
    const char *id, *name, *meta;
} Label;

typedef struct {
    double x, y; /* or longitude and latitude */
} Position;

typedef struct {
    double cost, time;
} Effort;

typedef struct {
    double open, close; /* 0 and INFINITY when there is none */
} Window;

/* What serving a link or a stop asks of a vehicle. */
typedef struct {
    double demand[MAX_DIMENSIONS];
    Window window;
    uint64_t skills; /* bits into Instance.skills */
    bool optional;
    double penalty;
} Need;

typedef struct {
    Label label;
    bool located;
    Position position;
} Node;

typedef struct {
    Label label;
    int from, to;
    bool oneway, required;
    Service service;
    Effort drive[2], serve[2]; /* by Direction */
    Need need;
    Position *geometry; /* from `from` to `to`, ends included; may be empty */
    int geometry_count;
} Link;

typedef struct {
    Label label;
    int node;
    Effort serve;
    Need need;
} Stop;

typedef struct {
    Label label;
    int node;
    double capacity[MAX_DIMENSIONS]; /* INFINITY when unlimited */
} Depot;

typedef struct {
    Label label;
    int node;
    Effort visit;
} Facility;

typedef struct {
    Label label;
    int depot;                       /* NONE: based at every depot */
    int end_depot;                   /* NONE: where it started */
    int count;                       /* per depot, or UNLIMITED */
    double capacity[MAX_DIMENSIONS]; /* INFINITY when unlimited */
    double max_duration;             /* INFINITY when unlimited */
    double fixed_cost;
    Window shift;
    uint64_t skills;
} Vehicle;

typedef struct {
    Label label;
    int from_link, via, to_link;
    bool forbidden;
    Effort effort;
} Turn;

typedef struct {
    TravelKind kind;
    double speed;
    double *costs, *times; /* TRAVEL_MATRIX: row by row, INFINITY for no way; times may be NULL */
} Travel;

typedef struct {
    Arena arena; /* owns the instance and all that it points to */
    const char *name, *meta;
    const char *attribution; /* the map's credit line, which results must carry; may be NULL */

    Node *nodes;
    Link *links;
    Stop *stops;
    Depot *depots;
    Facility *facilities;
    Vehicle *vehicles;
    Turn *turns; /* no two share from_link, via and to_link */
    int node_count, link_count, stop_count, depot_count, facility_count, vehicle_count, turn_count;

    Coordinates coordinates;
    Travel travel;
    Flow flow;
    double turn_costs[TURN_KINDS];
    bool u_turns_at_dead_ends_only;
    int dimensions; /* of demands and capacities: 1 to MAX_DIMENSIONS */
    const char *skills[MAX_SKILLS];
    int skill_count;

    const char **warnings; /* from reading; every solution repeats them */
    int warning_count;
    bool from_map;
} Instance;

/* An empty instance with one dimension and speed 1, or NULL. */
Instance *instance_new(void);
void instance_free(Instance *instance);

int instance_task_count(const Instance *instance);

/* The node where a pass over the link begins, and where it ends. */
static inline int link_tail(const Link *link, Direction direction) {
    return direction == FORWARD ? link->from : link->to;
}

static inline int link_head(const Link *link, Direction direction) {
    return direction == FORWARD ? link->to : link->from;
}
