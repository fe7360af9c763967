#include "formats/vroom/travel.h"

#include <stdio.h>
#include <string.h>

/* Metres a second in a straight line, as for a list of stops. */
#define STRAIGHT_SPEED 8.0

/* What a vehicle pays for travel, by the matrices' own seconds and metres. */
typedef struct {
    double per_second, per_metre;
} TravelPrices;

static const char *profile_of(const Field *vehicle) {
    Field profile = field_member(vehicle, "profile");
    return json_is_string(profile.json) ? json_string_value(profile.json) : "car";
}

static const char *first_profile(const Field *root) {
    Field vehicles = field_member(root, "vehicles");
    Field first = field_item(&vehicles, 0);
    return profile_of(&first);
}

/* An instance has one table of travel for all vehicles. */
static void require_one_profile(const Field *root, const Field *matrices) {
    Field vehicles = field_member(root, "vehicles");
    const char *first = first_profile(root);
    for (int i = 1; i < (int)json_array_size(vehicles.json); i++) {
        Field vehicle = field_item(&vehicles, i);
        const char *own = profile_of(&vehicle);
        if (strcmp(own, first) != 0 && !json_equal(json_object_get(matrices->json, own),
                                                   json_object_get(matrices->json, first))) {
            field_fail(&vehicle,
                       "the profile \"%s\" has other matrices than \"%s\", and all vehicles must "
                       "share one; speed_factor can make some slower",
                       own, first);
            return;
        }
    }
}

static void read_durations(JsonReader *reader, const Field *durations) {
    int count = field_length(durations);
    for (int row = 0; row < count; row++) {
        IdText id;
        snprintf(id.digits, sizeof id.digits, "%d", row);
        if (!builder_add_node(reader->builder, id.digits))
            return;
    }
    reader->instance->travel.kind = TRAVEL_MATRIX;
    reader->instance->travel.costs = read_matrix(reader, durations);
}

void vroom_read_travel(JsonReader *reader, const Field *root) {
    Field matrix = field_member(root, "matrix");
    Field matrices = field_member(root, "matrices");
    Field profile = field_member(&matrices, first_profile(root));
    Field durations = field_member(&profile, "durations");
    if (matrices.json) {
        reader->instance->travel.kind = TRAVEL_MATRIX;
        require_one_profile(root, &matrices);
        if (field_require(&profile) && field_require(&durations))
            read_durations(reader, &durations);
    } else if (matrix.json) {
        read_durations(reader, &matrix);
    } else {
        reader->instance->travel = (Travel){TRAVEL_HAVERSINE, STRAIGHT_SPEED};
        builder_warn(reader->builder,
                     "There are no matrices, so vehicles go in straight lines at 8 m/s, whatever "
                     "their profile. For roads, add matrices from a routing engine.");
    }
}

static Position position_in(const Field *location) {
    Field lon = field_item(location, 0);
    Field lat = field_item(location, 1);
    if (!lon.json || !lat.json)
        field_fail(location, "%s must be a list of two numbers: [lon, lat]", location->key);
    return position_from(&lon, &lat, COORDINATES_LON_LAT);
}

static int read_row(const JsonReader *reader, const Field *index) {
    int rows = reader->instance->node_count;
    double row = field_require(index) ? field_number(index, 0, MAX_NUMBER, NAN) : NAN;
    if (row < rows && row == floor(row))
        return (int)row;
    if (!isnan(row) && rows > 0)
        field_fail(index, "%s must be a row of the matrices, from 0 to %d", index->key, rows - 1);
    return NONE;
}

int vroom_read_place(JsonReader *reader, const Field *item, const char *key,
                     const char *index_key) {
    Instance *instance = reader->instance;
    Field location = field_member(item, key);
    Field index = field_member(item, index_key);
    if (instance->travel.kind != TRAVEL_MATRIX)
        return field_require(&location) ? node_at(reader, item, position_in(&location)) : NONE;
    int node = read_row(reader, &index);
    if (node != NONE && location.json) {
        instance->coordinates = COORDINATES_LON_LAT;
        instance->nodes[node].located = true;
        instance->nodes[node].position = position_in(&location);
    }
    return node;
}

static TravelPrices read_prices(const Field *item, const Vehicle *vehicle) {
    Field costs = field_member(item, "costs");
    return (TravelPrices){read_amount(&costs, "per_hour", 3600) / 3600 /
                              vehicle->rates.speed_factor,
                          read_amount(&costs, "per_km", 0) / 1000};
}

static void set_cost_factor(const Field *item, Vehicle *vehicle, double factor) {
    vehicle->rates.cost_factor = factor;
    if (factor != 0 && !(factor >= LEAST_RATE && factor <= GREATEST_RATE))
        field_fail(item, "the vehicle's per_hour and per_km are too large or too small");
}

/* Makes the table of costs, from the durations in its place and the distances. */
static void price_matrices(JsonReader *reader, const Field *distances, TravelPrices prices) {
    Travel *travel = &reader->instance->travel;
    if (!distances->json) {
        field_fail(distances, "a cost per_km needs a matrix of distances");
        return;
    }
    travel->times = travel->costs;
    travel->costs = read_matrix(reader, distances);
    size_t cells = (size_t)reader->instance->node_count * (size_t)reader->instance->node_count;
    for (size_t i = 0; travel->costs && i < cells; i++) {
        double cost = prices.per_second * travel->times[i] + prices.per_metre * travel->costs[i];
        travel->costs[i] = cost <= MAX_NUMBER ? cost : INFINITY;
    }
}

/* The prices of the first vehicle that pays by distance, or else those of time alone. */
static TravelPrices base_prices(const JsonReader *reader, const Field *vehicles) {
    for (int i = 0; i < reader->instance->vehicle_count; i++) {
        Field item = field_item(vehicles, i);
        item.faults = NULL;
        TravelPrices prices = read_prices(&item, &reader->instance->vehicles[i]);
        if (prices.per_metre > 0)
            return prices;
    }
    return (TravelPrices){1, 0};
}

/* Every vehicle pays a multiple of one table of costs. */
static void share_priced_matrix(JsonReader *reader, const Field *vehicles, const Field *distances) {
    TravelPrices base = base_prices(reader, vehicles);
    if (base.per_metre > 0)
        price_matrices(reader, distances, base);
    for (int i = 0; i < reader->instance->vehicle_count; i++) {
        Field item = field_item(vehicles, i);
        Vehicle *vehicle = &reader->instance->vehicles[i];
        TravelPrices own = read_prices(&item, vehicle);
        double factor = base.per_metre > 0 ? own.per_metre / base.per_metre : own.per_second;
        if (fabs(factor * base.per_second - own.per_second) > 1e-9 * own.per_second)
            field_fail(&item, "per_hour (over speed_factor) and per_km must be in the same "
                              "proportion for all vehicles");
        set_cost_factor(&item, vehicle, factor);
    }
}

static void share_given_matrix(JsonReader *reader, const Field *vehicles, const Field *matrix) {
    Travel *travel = &reader->instance->travel;
    travel->times = travel->costs;
    travel->costs = read_matrix(reader, matrix);
    for (int i = 0; i < reader->instance->vehicle_count; i++) {
        Field item = field_item(vehicles, i);
        Field costs = field_member(&item, "costs");
        if (read_amount(&costs, "per_hour", 3600) != 3600 || read_amount(&costs, "per_km", 0) != 0)
            field_fail(&costs, "per_hour and per_km do not go with a matrix of costs");
    }
}

static void price_straight_lines(JsonReader *reader, const Field *vehicles) {
    for (int i = 0; i < reader->instance->vehicle_count; i++) {
        Field item = field_item(vehicles, i);
        Vehicle *vehicle = &reader->instance->vehicles[i];
        TravelPrices prices = read_prices(&item, vehicle);
        set_cost_factor(&item, vehicle, prices.per_second / STRAIGHT_SPEED + prices.per_metre);
    }
}

void vroom_read_costs(JsonReader *reader, const Field *root) {
    Field vehicles = field_member(root, "vehicles");
    Field matrices = field_member(root, "matrices");
    Field profile = field_member(&matrices, first_profile(root));
    Field costs = field_member(&profile, "costs");
    Field distances = field_member(&profile, "distances");
    if (reader->instance->travel.kind != TRAVEL_MATRIX)
        price_straight_lines(reader, &vehicles);
    else if (costs.json)
        share_given_matrix(reader, &vehicles, &costs);
    else
        share_priced_matrix(reader, &vehicles, &distances);
}
