/* A solution in the format that a user asks for: what the command line and the service both call.
 */
#pragma once

#include <jansson.h>

#include "base/faults.h"
#include "model/solution.h"

typedef enum {
    FORMAT_JSON,
    FORMAT_GEOJSON,
    FORMAT_GPX,
    FORMAT_CSV,
    FORMAT_SVG,
    FORMAT_GPKG,
    FORMAT_ADDRESSES
} Format;

/* By Format. The names end in NULL. */
extern const char *const FORMAT_NAMES[], *const FORMAT_TYPES[];

typedef struct {
    Format format;
    int route; /* from 1; 0 for all */
    bool split_tracks;
    double start_clock; /* seconds after midnight */
    const char *day;    /* the name of the only day to keep, or NULL */
    bool for_driver;    /* it holds the route and nothing else of the plan */
} Delivery;

static inline bool delivery_is_whole(const Delivery *delivery) {
    return !delivery->route && !delivery->day;
}

/* Reads "6:30" or "06:30:00"; NULL is midnight. */
double read_start_clock(const char *text, Faults *faults);

/* Whether the instance has what the format needs, and the day. */
bool can_deliver(const Instance *instance, const Delivery *delivery, Faults *faults);

/* The file, for the caller to free; NULL with a fault. A GeoPackage is binary, so its size is
 * not its length as a text. */
char *deliver(const Instance *instance, const Solution *solution, const Delivery *delivery,
              Faults *faults);

size_t delivered_size(const char *file, Format format);

/* The same for solution JSON, which is verified first. */
char *deliver_json(const Instance *instance, const json_t *solution, const Delivery *delivery,
                   Faults *faults);

/* Keeps only the delivery's route or day in solution JSON. The totals stay the whole plan's. */
bool keep_routes(json_t *solution, const Delivery *delivery, Faults *faults);

/* {"positions": [[x, y], ...]} in the order of the nodes; NULL when memory runs out. */
json_t *layout_to_json(const Instance *instance);
