#include "formats/json_fields.h"

#define FIELDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define LABEL "id", "name", "meta"
#define PLACE LABEL, "node", "lon", "lat"
#define ADDRESS LABEL, "lon", "lat", "x", "y", "demand", "bins"
#define NEED \
    "demand", "time_window", "skills", "penalty", "priority", "route", "frequency", "day_patterns"

const char *const *const ITEM_FIELDS[LIST_COUNT] = {
    [LIST_NODES] = FIELDS(LABEL, "lon", "lat", "x", "y"),
    [LIST_LINKS] =
        FIELDS(LABEL, "from", "to", "cost", NEED, "oneway", "time", "required", "service_cost",
               "service_time", "reverse_cost", "reverse_time", "reverse_service_cost",
               "reverse_service_time", "service", "geometry", "closed", "max_height", "max_width",
               "max_length", "max_weight", "passes", "reverse_demand"),
    [LIST_STOPS] = FIELDS(PLACE, NEED, "service_cost", "service_time"),
    [LIST_DEPOTS] = FIELDS(PLACE, "capacity"),
    [LIST_FACILITIES] = FIELDS(PLACE, "cost", "time", "time_window"),
    [LIST_VEHICLES] =
        FIELDS(LABEL, "depot", "count", "capacity", "max_duration", "fixed_cost", "end_depot",
               "shift", "skills", "height", "width", "length", "weight", "cost_factor", "time_cost",
               "overtime", "speed_factor", "breaks", "open_end", "days"),
    [LIST_TURNS] =
        FIELDS(LABEL, "from_link", "via", "via_links", "to_link", "forbidden", "cost", "time"),
};

const char *const INSTANCE_FIELDS[] = {"name",
                                       "meta",
                                       "nodes",
                                       "links",
                                       "stops",
                                       "depots",
                                       "facilities",
                                       "vehicles",
                                       "turns",
                                       "turn_costs",
                                       "u_turns",
                                       "flow",
                                       "travel",
                                       "attribution",
                                       "days",
                                       "addresses",
                                       "unplaced_addresses",
                                       NULL};
const char *const ADDRESS_FIELDS[] = {ADDRESS, "link", "side", "along", NULL};
const char *const UNPLACED_FIELDS[] = {ADDRESS, "reason", NULL};
const char *const TRAVEL_FIELDS[] = {"metric", "speed", "costs", "times", NULL};
const char *const OVERTIME_FIELDS[] = {"after", "cost", NULL};
const char *const BREAK_FIELDS[] = {"duration", "after", NULL};
