/* The options that supply what a map file lacks: the fleet, and what to serve. */
#pragma once

#include <jansson.h>
#include <math.h>
#include <stdbool.h>

#include "model/instance.h"

typedef enum { PROFILE_TRUCK, PROFILE_FOOT } Profile;

typedef enum { SIDE_RIGHT, SIDE_LEFT } Side;

/* A number is NAN, and a pointer NULL, where an option without a fixed default is not given. */
typedef struct {
    const char *given;                    /* the name of any one option that is given */
    const json_t *depot_at, *facility_at; /* lists of [lon, lat] */
    const struct Area *area;
    const char *serve, *both_sides; /* road classes, comma-separated */
    Profile profile;
    double capacity[MAX_DIMENSIONS];
    double vehicles, max_duration, demand_per_km;
    double service_speed, facility_time, u_turn_cost, snap_tolerance;
    double fixed_cost;
    Rates rates;
    const json_t *overtime, *shift, *breaks, *facility_hours; /* rows, as in times.h */
    bool open_end;
    double size[SIZE_KINDS]; /* the truck's, in metres and tonnes */
    Side driving_side;
    const json_t *columns, *layers; /* lists of texts: FIELD=COLUMN, and names */
    const char *crs;
    const char *depots;               /* the nodes that will replace the depots, comma-separated */
    bool adds_default_depot;          /* a map without a depot gets one in its middle */
    const json_t *days, *frequencies; /* as in days.h */

    const struct Document *address_file;
    bool addresses_from_osm;
    struct AddressList *addresses; /* while a map with addresses is read; else NULL */
    const json_t *address_columns, *address_layers;
    const char *address_crs;
    double bin_weight[MAX_DIMENSIONS], bin_time;
} MapOptions;

#define NO_MAP_OPTIONS \
    ((MapOptions){.capacity = {NAN, NAN, NAN, NAN}, \
                  NAN, \
                  NAN, \
                  NAN, \
                  NAN, \
                  NAN, \
                  NAN, \
                  0, \
                  .rates = {1, 0, 1}, \
                  .size = {NAN, NAN, NAN, NAN}, \
                  .bin_weight = {NAN, NAN, NAN, NAN}})

static inline double given_or(double number, double fallback) {
    return isnan(number) ? fallback : number;
}

/* In metres or tonnes, and 0 where the vehicle has no such size. A truck is as high and as wide as
 * a usual refuse truck unless the options say otherwise. */
static inline double vehicle_size(const MapOptions *options, SizeKind kind) {
    static const double usual[SIZE_KINDS] = {[VEHICLE_HEIGHT] = 3.5, [VEHICLE_WIDTH] = 2.5};
    return given_or(options->size[kind], options->profile == PROFILE_TRUCK ? usual[kind] : 0);
}

/* Kilometres an hour while serving. */
static inline double service_speed(const MapOptions *options) {
    return given_or(options->service_speed, options->profile == PROFILE_TRUCK ? 10 : 3);
}
