/* A verified plan in the formats that maps, navigation apps and crews read. */
#pragma once

#include "base/buffer.h"
#include "model/solution.h"

typedef struct Junctions Junctions;

typedef struct {
    const Instance *instance;
    const Solution *solution;
    const int *routes; /* the positions of those to write, in order */
    int route_count;
    bool by_day;        /* it is a whole plan of several days, and each day has a colour */
    bool is_whole_plan; /* no route and no day was asked for */
    bool only_routes;   /* it leaves out the places that they do not visit, and any list of closed
                           links */
    bool split_tracks;
    double start_clock;     /* the seconds after midnight at which the plan's time is 0 */
    const Position *layout; /* by node, in place of the instance's coordinates; or NULL */
    Arena arena;
    Buffer out;
    Junctions *junctions;
    int **passes;       /* by route and step: which of its task's passes it is, or 0 */
    int *addresses;     /* those with a link, by link and side, */
    int *first_address; /* and where those of each link and side begin */
} Export;

/* Each writes to `out`. Memory has run out if `out` or the arena has failed. */
void export_geojson(Export *export);
void export_gpx(Export *export);
void export_csv(Export *export);
void export_addresses(Export *export);
void export_svg(Export *export);
void export_geopackage(Export *export);

/* The size of what export_geopackage wrote, which unlike the others is no text. */
size_t geopackage_size(const char *file);

static inline bool export_is_whole(const Export *export) {
    return export->route_count == export->solution->route_count;
}

bool export_shows_depot(const Export *export, int depot);
bool export_shows_facility(const Export *export, int facility);

/* Whether every node that a link or a place uses has a position. */
bool instance_is_located(const Instance *instance);

/* The colours can be told apart with the common kinds of colour blindness. */
const char *palette_colour(int index);
const char *route_colour(const Export *export, int route);

/* NULL in an instance without days. */
const char *route_day(const Export *export, int route);

#define CLOSED_COLOUR "#c00000"

static inline const char *label_text(const Label *label) {
    return label->name ? label->name : label->id;
}

/* The next four texts last as long as the export, and are empty when memory runs out. */

/* A route of a solution that was written without ids has its position, from 1. */
const char *route_id(Export *export, int route);

/* Its name, or else "Route" and its id; and then its day, if it has one. */
const char *route_title(Export *export, int route);

/* "25 min" between longitudes and latitudes, where times are seconds; else the bare number. */
const char *duration_text(Export *export, double duration);

/* "break at 11:05 for 30 min". */
const char *break_text(Export *export, const Route *route, const Step *step);

double break_duration(const Instance *instance, const Route *route, const Step *step);

/* A step's points, in the order in which it passes them. */
Position node_position(const Export *export, int node);
int step_point_count(const Export *export, const Step *step);
Position step_point(const Export *export, const Step *step, int index);

static inline Step step_over(const Instance *instance, int link) {
    return (Step){STEP_DRIVE, link, instance->links[link].from, instance->links[link].to, FORWARD};
}

static inline bool step_moves(const Step *step) {
    return step->type == STEP_DRIVE || step->type == STEP_SERVE;
}
