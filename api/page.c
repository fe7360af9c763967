/* The planner's page, its client and its examples, compiled into the program. */
#include <stdio.h>
#include <string.h>

#include "api/gate.h"
#include "api/handlers.h"
#include "api/reply.h"
#include "base/embed.h"
#include "base/version.h"
#include "formats/json_out.h"

#define MODULE(name, file) ASSET(MODULE_##name, "/" file ".js", "web/" file ".js")
#define ASSETS \
    ASSET(INDEX, "/", "web/index.html") \
    ASSET(DOCS, "/docs", "web/docs.html") \
    ASSET(DRIVE, "/drive", "web/drive/drive.html") \
    ASSET(WORKER, "/drive-worker.js", "web/drive/worker.js") \
    ASSET(ICON, "/icon.svg", "web/icon.svg") \
    ASSET(STYLE, "/style.css", "web/style.css") \
    ASSET(BOOK_CSS, "/book/book.css", "web/book/book.css") \
    ASSET(DRIVE_CSS, "/drive/drive.css", "web/drive/drive.css") \
    ASSET(WORKBENCH_CSS, "/workbench/workbench.css", "web/workbench/workbench.css") \
    ASSET(LEAFLET_JS, "/leaflet.js", LEAFLET "/leaflet.min.js") \
    ASSET(LEAFLET_CSS, "/leaflet.css", LEAFLET "/leaflet.css") \
    ASSET(QRCODE_JS, "/qrcode.js", QRCODE "/qrcode.js") \
    ASSET(MILLBROOK, "/examples/millbrook.geojson", "examples/millbrook.geojson") \
    ASSET(ADDRESSES, "/examples/millbrook-addresses.csv", "examples/millbrook-addresses.csv") \
    ASSET(RIVERSIDE, "/examples/riverside.json", "examples/riverside.json") \
    ASSET(STOPS, "/examples/stops.csv", "examples/stops.csv") \
    ASSET(WASTE, "/examples/waste-round.json", "examples/waste-round.json") \
    ASSET(GRITTING, "/examples/gritting-round.json", "examples/gritting-round.json") \
    MODULE(APP, "app") \
    MODULE(BOOK_BOOK, "book/book") \
    MODULE(BOOK_DIRECTIONS, "book/directions") \
    MODULE(BOOK_LEGS, "book/legs") \
    MODULE(BOOK_PAGES, "book/pages") \
    MODULE(BOOK_PAPER_MAP, "book/paper-map") \
    MODULE(BOOK_QR, "book/qr") \
    MODULE(CLIENT_ARCROUTE, "client/arcroute") \
    MODULE(COMPARE, "compare") \
    MODULE(DOCS, "docs") \
    MODULE(DOM, "dom") \
    MODULE(DRIVE_DRIVE, "drive/drive") \
    MODULE(DRIVE_OFFLINE, "drive/offline") \
    MODULE(DRIVE_ROUND, "drive/round") \
    MODULE(DRIVE_TRACKER, "drive/tracker") \
    MODULE(FIELDS, "fields") \
    MODULE(JOBS, "jobs") \
    MODULE(MAP_GEOMETRY, "map/geometry") \
    MODULE(MAP_LABELS, "map/labels") \
    MODULE(MAP_LASSO, "map/lasso") \
    MODULE(MAP_MARKS, "map/marks") \
    MODULE(MAP_NETWORK, "map/network") \
    MODULE(MAP_STREET_MAP, "map/street-map") \
    MODULE(MAP_TRACE, "map/trace") \
    MODULE(NOTATIONS, "notations") \
    MODULE(PROJECT_DRIVER_LINKS, "project/driver-links") \
    MODULE(PROJECT_EDITS, "project/edits") \
    MODULE(PROJECT_FILE, "project/file") \
    MODULE(PROJECT_INSTANCE, "project/instance") \
    MODULE(PROJECT_MOVE, "project/move") \
    MODULE(PROJECT_PLANNING, "project/planning") \
    MODULE(PROJECT_PRESETS, "project/presets") \
    MODULE(PROJECT_PROJECT, "project/project") \
    MODULE(PROJECT_READING, "project/reading") \
    MODULE(PROJECT_REROUTE, "project/reroute") \
    MODULE(PROJECT_STORAGE, "project/storage") \
    MODULE(PROJECT_VISITS, "project/visits") \
    MODULE(REGIONS, "regions") \
    MODULE(SERVICE, "service") \
    MODULE(START, "start") \
    MODULE(UNITS, "units") \
    MODULE(WORDS, "words") \
    MODULE(WORKBENCH_ADJUST_STEP, "workbench/adjust-step") \
    MODULE(WORKBENCH_COLUMNS, "workbench/columns") \
    MODULE(WORKBENCH_CURVE, "workbench/curve") \
    MODULE(WORKBENCH_FAULTS, "workbench/faults") \
    MODULE(WORKBENCH_FINDER, "workbench/finder") \
    MODULE(WORKBENCH_FLEET_STEP, "workbench/fleet-step") \
    MODULE(WORKBENCH_HAND_OUT_STEP, "workbench/hand-out-step") \
    MODULE(WORKBENCH_MAP_STEP, "workbench/map-step") \
    MODULE(WORKBENCH_PLACES, "workbench/places") \
    MODULE(WORKBENCH_PLAN_STEP, "workbench/plan-step") \
    MODULE(WORKBENCH_PLAN_VIEW, "workbench/plan-view") \
    MODULE(WORKBENCH_PLAYER, "workbench/player") \
    MODULE(WORKBENCH_ROUTE_TABLE, "workbench/route-table") \
    MODULE(WORKBENCH_SELECTION, "workbench/selection") \
    MODULE(WORKBENCH_SETUP, "workbench/setup") \
    MODULE(WORKBENCH_STREET_RULES, "workbench/street-rules") \
    MODULE(WORKBENCH_TIMELINE, "workbench/timeline") \
    MODULE(WORKBENCH_TOTALS, "workbench/totals") \
    MODULE(WORKBENCH_UNSERVED, "workbench/unserved") \
    MODULE(WORKBENCH_WORK_STEP, "workbench/work-step") \
    MODULE(WORKBENCH_WORKBENCH, "workbench/workbench")

#define ASSET(name, path, file) EMBED_TEXT(WEB_##name, file);
ASSETS
#undef ASSET

#define ASSET(name, path, file) {path, file, WEB_##name},
static const struct Asset { const char *path, *file, *text; } FILES[] = {ASSETS};

static const char *type_of(const char *file) {
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"}, {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},   {".svg", "image/svg+xml"},
        {".json", "application/json"},         {".geojson", "application/geo+json"}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (strcmp(strrchr(file, '.'), types[i][0]) == 0)
            return types[i][1];
    return "text/plain; charset=utf-8";
}

static const struct Asset *asset_at(const char *path) {
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++)
        if (strcmp(FILES[i].path, path) == 0)
            return &FILES[i];
    return NULL;
}

bool is_asset(const char *path) {
    return asset_at(path) != NULL;
}

/* The only other host that the page may use is the tile server, and only for images. */
static void add_policy(Exchange *exchange) {
    const char *tiles = exchange->backend->settings.tiles ? exchange->backend->settings.tiles : "";
    const char *host = *tiles ? strstr(tiles, "://") + 3 : tiles;
    bool any_subdomain = strncmp(host, "{s}", 3) == 0;
    const char *rest = host + (any_subdomain ? 3 : 0);
    char policy[600];
    snprintf(policy, sizeof policy,
             "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
             "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
             "img-src 'self' data: %.*s%s%.*s",
             (int)(host - tiles), tiles, any_subdomain ? "*" : "", (int)strcspn(rest, "/?;, "),
             rest);
    reply_header(exchange, MHD_HTTP_HEADER_CONTENT_SECURITY_POLICY, policy);
}

void get_asset(Exchange *exchange) {
    const struct Asset *asset = asset_at(exchange->path);
    reply_constant(exchange, MHD_HTTP_OK, type_of(asset->file), asset->text);
    add_policy(exchange);
}

void get_about(Exchange *exchange) {
    const HttpSettings *settings = &exchange->backend->settings;
    json_t *json = json_pack("{ss sb}", "version", ARCROUTE_VERSION, "needs_key",
                             gate_needs_keys(exchange->backend->gate));
    json_put(&json, "tiles",
             settings->tiles ? json_pack("{ss ss}", "url", settings->tiles, "attribution",
                                         settings->tiles_attribution)
                             : json_null());
    reply_json(exchange, MHD_HTTP_OK, json);
}
