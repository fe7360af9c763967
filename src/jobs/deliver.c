#include "jobs/deliver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "formats/exports/export.h"
#include "formats/formats.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "formats/solution_json.h"
#include "graph/layout.h"
#include "model/day_names.h"
#include "model/verify.h"

const char *const FORMAT_NAMES[] = {"json", "geojson", "gpx",       "csv",
                                    "svg",  "gpkg",    "addresses", NULL};
const char *const FORMAT_TYPES[] = {"application/json",       "application/geo+json",
                                    "application/gpx+xml",    "text/csv; charset=utf-8",
                                    "image/svg+xml",          "application/geopackage+sqlite3",
                                    "text/csv; charset=utf-8"};

static void (*const WRITERS[])(Export *export) = {
    NULL, export_geojson, export_gpx, export_csv, export_svg, export_geopackage, export_addresses};

double read_start_clock(const char *text, Faults *faults) {
    struct tm clock = {0};
    const char *rest = text ? strptime(text, "%H:%M", &clock) : "";
    if (rest && *rest)
        rest = strptime(rest, ":%S", &clock);
    if (!rest || *rest)
        fail_at(faults, STATUS_INVALID, "/start_clock", 0,
                "start_clock must be a time of day such as 06:30, not \"%.40s\"", text);
    return 3600.0 * clock.tm_hour + 60.0 * clock.tm_min + clock.tm_sec;
}

static bool has_day(const Instance *instance, const char *day, Faults *faults) {
    return !day || day_find(instance, day) != NONE ||
           fail_at(faults, STATUS_MISSING, "/day", 0, "%s", day_unknown(instance, day).text);
}

static bool has_positions_for(const Instance *instance, Format format, Faults *faults) {
    return (format != FORMAT_GEOJSON && format != FORMAT_GPX && format != FORMAT_GPKG) ||
           (instance->coordinates == COORDINATES_LON_LAT && instance_is_located(instance)) ||
           fail_at(faults, STATUS_INVALID, "/format", 0,
                   "%s needs a lon and a lat for every node; svg and csv do not",
                   FORMAT_NAMES[format]);
}

static bool has_addresses_for(const Instance *instance, Format format, Faults *faults) {
    return format != FORMAT_ADDRESSES || instance->address_count > 0 ||
           fail_at(faults, STATUS_INVALID, "/format", 0,
                   "the instance has no addresses to list; give them with the map, in the option "
                   "addresses");
}

bool can_deliver(const Instance *instance, const Delivery *delivery, Faults *faults) {
    return has_positions_for(instance, delivery->format, faults) &&
           has_addresses_for(instance, delivery->format, faults) &&
           has_day(instance, delivery->day, faults);
}

/* `position` counts from 0, and the route's `day` may be NULL. */
static bool keeps(const Delivery *delivery, int position, const char *day) {
    return (!delivery->route || delivery->route == position + 1) &&
           (!delivery->day || (day && strcmp(delivery->day, day) == 0));
}

/* A day may have no routes, but a route that is asked for must be among those kept. */
static bool has_route(const Delivery *delivery, int count, int kept, Faults *faults) {
    if (delivery->route > count)
        return fail_at(faults, STATUS_MISSING, "/route", 0,
                       "the plan has no route %d; it has %d, counted from 1", delivery->route,
                       count);
    return !delivery->route || kept > 0 ||
           fail_at(faults, STATUS_MISSING, "/route", 0,
                   "route %d is not on %.40s; routes are counted through the whole plan",
                   delivery->route, delivery->day);
}

/* An instance with nothing but the days that solution JSON lists. */
static Instance cycle_of(const json_t *solution) {
    const json_t *days = json_object_get(solution, "days");
    Instance cycle = {0};
    for (size_t i = 0; i < json_array_size(days) && i < MAX_DAYS; i++) {
        const char *name = json_string_value(json_object_get(json_array_get(days, i), "name"));
        if (name)
            cycle.days[cycle.day_count++] = name;
    }
    return cycle;
}

bool keep_routes(json_t *solution, const Delivery *delivery, Faults *faults) {
    Instance cycle = cycle_of(solution);
    if (!has_day(&cycle, delivery->day, faults))
        return false;
    const json_t *routes = json_object_get(solution, "routes");
    int count = (int)json_array_size(routes);
    json_t *kept = json_array();
    for (int i = 0; i < count; i++) {
        json_t *route = json_array_get(routes, (size_t)i);
        if (keeps(delivery, i, json_string_value(json_object_get(route, "day"))))
            json_push(&kept, json_incref(route));
    }
    if (json_object_set_new(solution, "routes", kept) != 0)
        return fail_memory(faults);
    return has_route(delivery, count, (int)json_array_size(kept), faults);
}

static char *as_json(const Instance *instance, const Solution *solution, const Delivery *delivery,
                     Faults *faults) {
    char *text = solution_to_text(instance, solution);
    if (!text || delivery_is_whole(delivery))
        return text;
    json_t *json = json_parse(text, 0, NULL);
    free(text);
    text = json && keep_routes(json, delivery, faults) ? json_to_text(json, NULL) : NULL;
    json_decref(json);
    return text;
}

static bool choose_routes(Export *export, const Delivery *delivery, Faults *faults) {
    int count = export->solution->route_count;
    int *routes = ARENA_NEW(&export->arena, int, count);
    for (int i = 0; routes && i < count; i++)
        if (keeps(delivery, i, route_day(export, i)))
            routes[export->route_count++] = i;
    export->routes = routes;
    export->is_whole_plan = delivery_is_whole(delivery);
    export->by_day = export->instance->day_count > 1 && export->is_whole_plan;
    return routes && has_route(delivery, count, export->route_count, faults);
}

static char *exported(const Instance *instance, const Solution *solution, const Delivery *delivery,
                      Faults *faults) {
    Export export = {instance, solution, .only_routes = delivery->for_driver,
                     .split_tracks = delivery->split_tracks, .start_clock = delivery->start_clock};
    bool ready = choose_routes(&export, delivery, faults) &&
                 (delivery->format != FORMAT_SVG || instance_is_located(instance) ||
                  (export.layout = lay_out(instance, &export.arena)));
    if (ready)
        WRITERS[delivery->format](&export);
    export.out.failed |= !ready || export.arena.failed;
    arena_free(&export.arena);
    return buffer_take(&export.out, NULL);
}

char *deliver(const Instance *instance, const Solution *solution, const Delivery *delivery,
              Faults *faults) {
    if (!can_deliver(instance, delivery, faults))
        return NULL;
    int earlier_faults = faults->count + faults->dropped;
    char *text = delivery->format == FORMAT_JSON ? as_json(instance, solution, delivery, faults)
                                                 : exported(instance, solution, delivery, faults);
    if (!text && faults->count + faults->dropped == earlier_faults)
        fail_memory(faults);
    return text;
}

size_t delivered_size(const char *file, Format format) {
    return format == FORMAT_GPKG ? geopackage_size(file) : strlen(file);
}

char *deliver_json(const Instance *instance, const json_t *solution, const Delivery *delivery,
                   Faults *faults) {
    Solution *read = solution_from_json(instance, solution, "", faults);
    char *text = read && verify_claims(instance, read, faults)
                     ? deliver(instance, read, delivery, faults)
                     : NULL;
    solution_free(read);
    return text;
}

json_t *layout_to_json(const Instance *instance) {
    Arena arena = {0};
    const Position *positions = lay_out(instance, &arena);
    json_t *list = positions ? json_array() : NULL;
    for (int i = 0; list && i < instance->node_count; i++)
        json_push(&list, json_amounts((double[]){round(positions[i].x * 1e4) / 1e4,
                                                 round(positions[i].y * 1e4) / 1e4},
                                      2));
    arena_free(&arena);
    return json_pack("{so}", "positions", list);
}
