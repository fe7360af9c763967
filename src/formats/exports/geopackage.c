/* GeoPackage 1.3. It is a SQLite file, so writing it takes no GDAL. */
#include <assert.h>
#include <math.h>
#include <sqlite3.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "formats/exports/features.h"

/* The tables and the three coordinate systems that the standard requires. The application id spells
 * GPKG. */
static const char SCHEMA[] =
    "PRAGMA application_id = 1196444487; PRAGMA user_version = 10300; BEGIN;"
    "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL,"
    " srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,"
    " organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);"
    "INSERT INTO gpkg_spatial_ref_sys VALUES"
    " ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),"
    " ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),"
    " ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\","
    "SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
    "UNIT[\"degree\",0.0174532925199433],AXIS[\"Latitude\",NORTH],AXIS[\"Longitude\",EAST],"
    "AUTHORITY[\"EPSG\",\"4326\"]]', NULL);"
    "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,"
    " identifier TEXT UNIQUE, description TEXT DEFAULT '',"
    " last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
    " min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,"
    " srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));"
    "CREATE TABLE gpkg_geometry_columns ("
    "table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),"
    " column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,"
    " srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),"
    " z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));";

#define ITEM_COLUMNS "kind TEXT, item TEXT, name TEXT"
#define STRETCH_COLUMNS \
    "kind TEXT, route MEDIUMINT, route_id TEXT, route_name TEXT, day TEXT, step MEDIUMINT, " \
    "vehicle TEXT, " \
    "name TEXT, turn TEXT, time REAL, load REAL, distance REAL, stroke TEXT, pass MEDIUMINT, " \
    "passes MEDIUMINT"

/* A GIS wants one kind of geometry in a layer. */
static const struct {
    const char *name;
    Theme theme;
    bool has_lines;
    const char *columns;
} LAYERS[] = {
    {"routes", THEME_ROUTE, true,
     STRETCH_COLUMNS ", links TEXT, description TEXT, keep TEXT, until TEXT, roundabout_exits "
                     "MEDIUMINT, bins REAL"},
    {"visits", THEME_ROUTE, false, STRETCH_COLUMNS ", duration REAL, item TEXT"},
    {"places", THEME_PLACE, false, ITEM_COLUMNS},
    {"closed_streets", THEME_CLOSED, true, ITEM_COLUMNS ", stroke TEXT"},
    {"unserved_streets", THEME_UNSERVED, true,
     ITEM_COLUMNS ", direction TEXT, reason TEXT, detail TEXT, stroke TEXT"},
    {"unserved_stops", THEME_UNSERVED, false,
     ITEM_COLUMNS ", reason TEXT, detail TEXT, stroke TEXT"},
};

enum { LAYER_COUNT = sizeof LAYERS / sizeof *LAYERS, WGS84 = 4326, WKB_POINT = 1, WKB_LINE = 2 };

/* In the order of a geometry's header. */
typedef struct {
    double west, east, south, north;
} Envelope;

#define NO_ENVELOPE ((Envelope){INFINITY, -INFINITY, INFINITY, -INFINITY})

typedef struct {
    Export *export;
    sqlite3 *database;
    sqlite3_stmt *inserts[LAYER_COUNT]; /* NULL until the layer is made */
    Envelope envelopes[LAYER_COUNT];
    Buffer positions, geometry, links;
    bool failed;
} Writer;

/* Takes over `sql`, which is from sqlite3_mprintf. */
static void execute(Writer *writer, char *sql) {
    writer->failed |= !sql || sqlite3_exec(writer->database, sql, NULL, NULL, NULL) != SQLITE_OK;
    sqlite3_free(sql);
}

static const char *geometry_type(int layer) {
    return LAYERS[layer].has_lines ? "LINESTRING" : "POINT";
}

/* Each parameter of the insert has its column's name. */
static void make_layer(Writer *writer, int layer) {
    execute(writer,
            sqlite3_mprintf(
                "CREATE TABLE %s (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom %s, %s)",
                LAYERS[layer].name, geometry_type(layer), LAYERS[layer].columns));
    Buffer sql = {0};
    buffer_format(&sql, "INSERT INTO %s VALUES (NULL, :geom", LAYERS[layer].name);
    for (const char *at = LAYERS[layer].columns; *at; at += strspn(at, ", ")) {
        buffer_format(&sql, ", :%.*s", (int)strcspn(at, " "), at);
        at += strcspn(at, ",");
    }
    buffer_add_text(&sql, ")");
    writer->failed |= sql.failed || sqlite3_prepare_v2(writer->database, sql.bytes, -1,
                                                       &writer->inserts[layer], NULL) != SQLITE_OK;
    writer->envelopes[layer] = NO_ENVELOPE;
    buffer_free(&sql);
}

static void list_layer(Writer *writer, int layer) {
    const char *name = LAYERS[layer].name;
    const char *attribution = writer->export->instance->attribution;
    const Envelope *box = &writer->envelopes[layer];
    execute(writer,
            sqlite3_mprintf("INSERT INTO gpkg_contents (table_name, data_type, identifier,"
                            " description, srs_id) VALUES (%Q, 'features', %Q, %Q, %d);"
                            "INSERT INTO gpkg_geometry_columns VALUES (%Q, 'geom', %Q, %d, 0, 0)",
                            name, name, attribution ? attribution : "", WGS84, name,
                            geometry_type(layer), WGS84));
    if (box->west <= box->east)
        execute(writer, sqlite3_mprintf("UPDATE gpkg_contents SET min_x = %!.17g, max_x = %!.17g,"
                                        " min_y = %!.17g, max_y = %!.17g WHERE table_name = %Q",
                                        box->west, box->east, box->south, box->north, name));
}

static void widen(Envelope *box, Position position) {
    *box = (Envelope){fmin(box->west, position.x), fmax(box->east, position.x),
                      fmin(box->south, position.y), fmax(box->north, position.y)};
}

/* A header with an envelope, and then well-known binary. Both say that they are in the machine's
 * byte order. */
static void write_geometry(Writer *writer, const PlanFeature *feature, int layer) {
    const Export *export = writer->export;
    bool is_line = LAYERS[layer].has_lines;
    Envelope box = NO_ENVELOPE;
    writer->positions.size = 0;
    for (const Step *step = feature->first; step <= (is_line ? feature->last : feature->first);
         step++)
        for (int i = step > feature->first; i < (is_line ? step_point_count(export, step) : 1);
             i++) {
            Position position = step_point(export, step, i);
            buffer_add(&writer->positions, &position, sizeof position);
            widen(&box, position);
            widen(&writer->envelopes[layer], position);
        }
    enum { LITTLE_ENDIAN_FLAG = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, ENVELOPE_FLAG = 2 };
    Buffer *out = &writer->geometry;
    out->size = 0;
    buffer_add(out, (char[]){'G', 'P', 0, ENVELOPE_FLAG | LITTLE_ENDIAN_FLAG}, 4);
    buffer_add(out, &(int32_t){WGS84}, 4);
    buffer_add(out, &box, sizeof box);
    buffer_add(out, &(char){LITTLE_ENDIAN_FLAG}, 1);
    buffer_add(out, &(uint32_t){is_line ? WKB_LINE : WKB_POINT}, 4);
    buffer_add(out, &(uint32_t){writer->positions.size / sizeof(Position)}, is_line ? 4 : 0);
    buffer_add(out, writer->positions.bytes, writer->positions.size);
}

static void bind_property(Writer *writer, sqlite3_stmt *insert, const Property *property) {
    char name[32];
    snprintf(name, sizeof name, ":%s", property->key);
    int place = sqlite3_bind_parameter_index(insert, name);
    assert(place > 0);
    writer->failed |=
        (property->text ? sqlite3_bind_text(insert, place, property->text, -1, SQLITE_STATIC)
                        : sqlite3_bind_double(insert, place, property->number)) != SQLITE_OK;
}

static int layer_of(const PlanFeature *feature) {
    int layer = 0;
    while (LAYERS[layer].theme != feature->theme ||
           LAYERS[layer].has_lines != step_moves(feature->first))
        layer++;
    return layer;
}

static void insert_feature(void *context, const PlanFeature *feature) {
    Writer *writer = context;
    int layer = layer_of(feature);
    if (!writer->failed && !writer->inserts[layer])
        make_layer(writer, layer);
    write_geometry(writer, feature, layer);
    writer->links.size = 0;
    if (feature->lists_links)
        write_link_ids(&writer->links, writer->export->instance, feature);
    if ((writer->failed |=
         writer->positions.failed || writer->geometry.failed || writer->links.failed))
        return;
    sqlite3_stmt *insert = writer->inserts[layer];
    sqlite3_clear_bindings(insert);
    for (int i = 0; i < feature->property_count; i++)
        bind_property(writer, insert, &feature->properties[i]);
    if (feature->lists_links)
        bind_property(writer, insert, &(Property){"links", writer->links.bytes});
    writer->failed |= sqlite3_bind_blob64(insert, 1, writer->geometry.bytes, writer->geometry.size,
                                          SQLITE_STATIC) != SQLITE_OK ||
                      sqlite3_step(insert) != SQLITE_DONE;
    sqlite3_reset(insert);
}

/* Only layers with features are made, but for the first: a file without any would not open. */
static void write_layers(Writer *writer) {
    execute(writer, sqlite3_mprintf("%s", SCHEMA));
    make_layer(writer, 0);
    visit_features(writer->export, insert_feature, writer);
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        if (writer->inserts[layer])
            list_layer(writer, layer);
        sqlite3_finalize(writer->inserts[layer]);
    }
    execute(writer, sqlite3_mprintf("COMMIT"));
}

void export_geopackage(Export *export) {
    Writer writer = {export};
    writer.failed = sqlite3_open(":memory:", &writer.database) != SQLITE_OK;
    if (!writer.failed)
        write_layers(&writer);
    sqlite3_int64 size = 0;
    unsigned char *bytes =
        writer.failed ? NULL : sqlite3_serialize(writer.database, "main", &size, 0);
    sqlite3_close(writer.database);
    export->out.failed |= !bytes;
    buffer_add(&export->out, bytes, (size_t)size);
    assert(export->out.failed || geopackage_size(export->out.bytes) == export->out.size);
    sqlite3_free(bytes);
    buffer_free(&writer.positions);
    buffer_free(&writer.geometry);
    buffer_free(&writer.links);
}

/* SQLite's header has the size of a page and their number, with the high bytes first. */
size_t geopackage_size(const char *file) {
    const unsigned char *at = (const unsigned char *)file;
    size_t page_size = at[16] << 8 | at[17];
    return page_size * ((size_t)at[28] << 24 | at[29] << 16 | at[30] << 8 | at[31]);
}
