/* An instance in the user's own numbers, with every default filled in and every id resolved to a
 * position. docs/instances.md gives each field's meaning. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

enum { MAX_DIMENSIONS = 4, MAX_SKILLS = 64, NONE = -1, UNLIMITED = INT32_MAX };
enum { MAX_WINDOWS = 16, MAX_BREAKS = 8, MAX_PASSES = 20, MAX_VIA_LINKS = 64 };
enum { MAX_DAYS = 62, MAX_DAY_PATTERNS = 256 };
enum { MAX_PRIORITY = 1000 * 1000, MAX_TASKS = 100 * 1000 * 1000 };

/* No cost, time, demand or coordinate is larger; limits may also be INFINITY. */
#define MAX_NUMBER 1e15

typedef enum { FORWARD, BACKWARD } Direction;
typedef enum { SERVICE_EITHER, SERVICE_FORWARD, SERVICE_BACKWARD, SERVICE_BOTH } Service;
typedef enum { FLOW_COLLECT, FLOW_DELIVER } Flow;
typedef enum { COORDINATES_NONE, COORDINATES_PLANE, COORDINATES_LON_LAT } Coordinates;
typedef enum { VEHICLE_HEIGHT, VEHICLE_WIDTH, VEHICLE_LENGTH, VEHICLE_WEIGHT, SIZE_KINDS } SizeKind;
typedef enum { TURN_STRAIGHT, TURN_LEFT, TURN_RIGHT, TURN_U, TURN_KINDS } TurnKind;
typedef enum {
    TRAVEL_LINKS,
    TRAVEL_EUCLIDEAN,
    TRAVEL_EUCLIDEAN_ROUNDED,
    TRAVEL_HAVERSINE,
    TRAVEL_MATRIX,
} TravelKind;
typedef enum {
    UNPLACED_NO_POSITION,
    UNPLACED_FAR_FROM_STREETS,
    UNPLACED_OUTSIDE_AREA,
    UNPLACED_REASONS,
} Unplaced;

/* As instance JSON spells them; each list ends in NULL. The metrics begin at TRAVEL_EUCLIDEAN. */
extern const char *const SERVICE_NAMES[], *const TURN_NAMES[], *const METRIC_NAMES[];
extern const char *const SIZE_NAMES[], *const MAX_SIZE_NAMES[];
extern const char *const DIRECTION_NAMES[], *const UNPLACED_NAMES[];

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

#define ANY_TIME ((Window){0, INFINITY})

/* Work must begin in one of these. They are in order and do not touch; none means any time. */
typedef struct {
    Window *items;
    int count;
} Windows;

/* A set of days, as bits into Instance.days. An instance without days has one, which has no name.
 */
typedef uint64_t Days;

/* The sets of days, of which one is chosen. None is empty, and no two are the same. */
typedef struct {
    const Days *items;
    int count;
} DayPatterns;

/* What serving a link or a stop asks of a vehicle. */
typedef struct {
    double demand[MAX_DIMENSIONS];
    Windows windows;
    uint64_t skills;      /* bits into Instance.skills */
    int priority;         /* 0 when there is none */
    const char *route;    /* the id of the only route that may serve it, or NULL */
    int frequency;        /* on how many evenly spaced days it is served; 0 stands for 1 */
    DayPatterns patterns; /* in place of that, if there are any */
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
    bool oneway, required, closed;
    Service service;
    Effort drive[2], serve[2]; /* by Direction */
    Need need;
    int passes;              /* that each of its tasks takes */
    bool has_reverse_demand; /* only with SERVICE_BOTH */
    double reverse_demand[MAX_DIMENSIONS];
    double max_size[SIZE_KINDS]; /* INFINITY when unlimited */
    Position *geometry;          /* from `from` to `to`, ends included; may be empty */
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
    Windows windows;
} Facility;

/* What a vehicle makes of the instance's costs and times. */
typedef struct {
    double cost_factor;  /* multiplies the cost of passes, hops and turns */
    double time_cost;    /* for each unit of a route's duration */
    double speed_factor; /* divides the time of driving without serving; above 0 */
} Rates;

typedef struct {
    double after, cost; /* both 0 when there is none */
} Overtime;

typedef struct {
    double duration;
    Window after; /* when it may begin, counted from the start of the route; finite */
} Break;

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
    double size[SIZE_KINDS];
    Rates rates;
    Overtime overtime;
    Break *breaks; /* in order; a route that does nothing else can take them all in time */
    int break_count;
    Days days;     /* on which it works; 0 stands for all */
    bool open_end; /* never together with an end_depot */
} Vehicle;

typedef struct {
    Label label;
    int from_link, via, to_link;
    bool forbidden;
    Effort effort;
} Turn;

/* A turn by way of links, such as through a gap in a central reservation. It applies whenever a
 * vehicle passes over these links one after the other, in any direction, serving or not. */
typedef struct {
    Label label;
    int *links;     /* from_link, the via_links and to_link */
    int link_count; /* at least 3 */
    bool forbidden;
    Effort effort; /* on top of the single turns */
    int position;  /* in the list `turns` of instance JSON, which holds both kinds */
} Manoeuvre;

/* A household or a bin. Its demand is part of its link's, so solvers ignore it. */
typedef struct {
    Label label;
    int link;        /* or NONE */
    Unplaced reason; /* why it has no link */
    Direction side;  /* the pass that has it on the kerb, also where the link is one-way */
    double along;    /* the share of the link's length from `from` */
    bool located;
    Position position;
    double demand[MAX_DIMENSIONS];
    double bins;
} Address;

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

    Manoeuvre *manoeuvres;
    int manoeuvre_count;
    Address *addresses; /* those with a link come first */
    int address_count;
    Coordinates coordinates;
    Travel travel;
    Flow flow;
    double turn_costs[TURN_KINDS];
    bool u_turns_at_dead_ends_only;
    int dimensions; /* of demands and capacities: 1 to MAX_DIMENSIONS */
    const char *skills[MAX_SKILLS];
    int skill_count;
    const char *days[MAX_DAYS]; /* the names of a cycle that repeats, in order */
    int day_count;              /* 0 if there is none */

    const char **warnings; /* from reading; every solution repeats them */
    int warning_count;
    bool from_map;
} Instance;

/* An empty instance with one dimension and speed 1, or NULL. */
Instance *instance_new(void);
void instance_free(Instance *instance);

/* Each of a task's passes counts, on each of its days. No instance that has been read has more than
 * MAX_TASKS. */
int instance_task_count(const Instance *instance);

/* In either direction and any dimension. */
bool link_has_demand(const Link *link);

/* Whether two types are one kind of vehicle: they differ at most in their depot and their count. */
bool vehicles_are_alike(const Vehicle *a, const Vehicle *b);

/* From when the first window opens until the last one closes. */
static inline Window windows_span(Windows windows) {
    return windows.count ? (Window){windows.items[0].open, windows.items[windows.count - 1].close}
                         : ANY_TIME;
}

/* A pass is one link in one direction. */
static inline int pass_of(int link, Direction direction) {
    return 2 * link + (int)direction;
}

static inline int pass_link(int pass) {
    return pass / 2;
}

static inline Direction pass_direction(int pass) {
    return pass % 2 ? BACKWARD : FORWARD;
}

/* The node where a pass over the link begins, and where it ends. */
static inline int link_tail(const Link *link, Direction direction) {
    return direction == FORWARD ? link->from : link->to;
}

static inline int link_head(const Link *link, Direction direction) {
    return direction == FORWARD ? link->to : link->from;
}

/* The demand of one serving pass. */
static inline const double *link_demand(const Link *link, Direction direction) {
    return direction == BACKWARD && link->has_reverse_demand ? link->reverse_demand
                                                             : link->need.demand;
}

/* A number for each task, below task_slot_count. A link has two, of which only SERVICE_BOTH uses
 * the second. The stops follow. */
static inline size_t link_slot(const Instance *instance, int link, Direction direction) {
    return 2 * (size_t)link +
           (instance->links[link].service == SERVICE_BOTH && direction == BACKWARD);
}

static inline size_t stop_slot(const Instance *instance, int stop) {
    return 2 * (size_t)instance->link_count + (size_t)stop;
}

static inline size_t task_slot_count(const Instance *instance) {
    return stop_slot(instance, instance->stop_count);
}
