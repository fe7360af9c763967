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
#include "model/verify.h"

const char *const FORMAT_NAMES[] = {"json", "geojson", "gpx", "csv", "svg", "gpkg", NULL};
const char *const FORMAT_TYPES[] = {"application/json",    "application/geo+json",
                                    "application/gpx+xml", "text/csv; charset=utf-8",
                                    "image/svg+xml",       "application/geopackage+sqlite3"};

static void (*const WRITERS[])(Export *export) = {NULL,       export_geojson, export_gpx,
                                                  export_csv, export_svg,     export_geopackage};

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

bool can_deliver(const Instance *instance, Format format, Faults *faults) {
    return (format != FORMAT_GEOJSON && format != FORMAT_GPX && format != FORMAT_GPKG) ||
           (instance->coordinates == COORDINATES_LON_LAT && instance_is_located(instance)) ||
           fail_at(faults, STATUS_INVALID, "/format", 0,
                   "%s needs a lon and a lat for every node; svg and csv do not",
                   FORMAT_NAMES[format]);
}

static bool has_route(int count, int route, Faults *faults) {
    return route <= count ||
           fail_at(faults, STATUS_MISSING, "/route", 0,
                   "the plan has no route %d; it has %d, counted from 1", route, count);
}

bool keep_route(json_t *solution, int route, Faults *faults) {
    const json_t *routes = json_object_get(solution, "routes");
    if (route == 0 || !has_route((int)json_array_size(routes), route, faults))
        return route == 0;
    json_t *kept = json_pack("[O]", json_array_get(routes, (size_t)route - 1));
    return json_object_set_new(solution, "routes", kept) == 0 || fail_memory(faults);
}

static char *as_json(const Instance *instance, const Solution *solution, int route,
                     Faults *faults) {
    char *text = solution_to_text(instance, solution);
    if (!text || route == 0)
        return text;
    json_t *json = json_parse(text, 0, NULL);
    free(text);
    text = json && keep_route(json, route, faults) ? json_to_text(json, NULL) : NULL;
    json_decref(json);
    return text;
}

static char *exported(const Instance *instance, const Solution *solution,
                      const Delivery *delivery) {
    int route = delivery->route;
    Export export = {instance,
                     solution,
                     route ? route - 1 : 0,
                     route ? route : solution->route_count,
                     delivery->split_tracks,
                     delivery->start_clock};
    bool ready = delivery->format != FORMAT_SVG || instance_is_located(instance) ||
                 (export.layout = lay_out(instance, &export.arena));
    if (ready)
        WRITERS[delivery->format](&export);
    export.out.failed |= !ready || export.arena.failed;
    arena_free(&export.arena);
    return buffer_take(&export.out, NULL);
}

char *deliver(const Instance *instance, const Solution *solution, const Delivery *delivery,
              Faults *faults) {
    if (!can_deliver(instance, delivery->format, faults) ||
        !has_route(solution->route_count, delivery->route, faults))
        return NULL;
    char *text = delivery->format == FORMAT_JSON
                     ? as_json(instance, solution, delivery->route, faults)
                     : exported(instance, solution, delivery);
    if (!text)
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
