/* The planner's page, its client and its examples, compiled into the program. */
#include <stdio.h>
#include <string.h>

#include "api/gate.h"
#include "api/handlers.h"
#include "api/reply.h"
#include "base/embed.h"
#include "base/version.h"
#include "formats/json_out.h"

#define MODULE(name, file) ASSET(name, "/" file ".js", "web/" file ".js")
#define ASSETS \
    ASSET(INDEX, "/", "web/index.html") \
    ASSET(DOCS, "/docs", "web/docs.html") \
    ASSET(ICON, "/icon.svg", "web/icon.svg") \
    ASSET(STYLE, "/style.css", "web/style.css") \
    ASSET(PRINT, "/print.css", "web/print.css") \
    ASSET(LEAFLET_JS, "/leaflet.js", LEAFLET "/leaflet.min.js") \
    ASSET(LEAFLET_CSS, "/leaflet.css", LEAFLET "/leaflet.css") \
    ASSET(MILLBROOK, "/examples/millbrook.geojson", "examples/millbrook.geojson") \
    ASSET(RIVERSIDE, "/examples/riverside.json", "examples/riverside.json") \
    ASSET(STOPS, "/examples/stops.csv", "examples/stops.csv") \
    ASSET(WASTE, "/examples/waste-round.json", "examples/waste-round.json") \
    ASSET(GRITTING, "/examples/gritting-round.json", "examples/gritting-round.json") \
    MODULE(APP, "app") \
    MODULE(CLIENT, "client/arcroute") \
    MODULE(COMPARE, "compare") \
    MODULE(CURVE, "curve") \
    MODULE(DOCS_JS, "docs") \
    MODULE(DOM, "dom") \
    MODULE(DRAFT, "draft") \
    MODULE(EDITOR, "editor") \
    MODULE(EDITOR_MAP, "editor-map") \
    MODULE(FIELDS, "fields") \
    MODULE(JOB, "job") \
    MODULE(JOBS, "jobs") \
    MODULE(MAP, "map") \
    MODULE(NETWORK, "network") \
    MODULE(PICTURE, "picture") \
    MODULE(PLAYER, "player") \
    MODULE(RESULT, "result") \
    MODULE(SERVICE, "service") \
    MODULE(SHEETS, "sheets") \
    MODULE(START, "start") \
    MODULE(TOTALS, "totals") \
    MODULE(WORDS, "words")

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
