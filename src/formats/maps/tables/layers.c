#include "formats/maps/tables/layers.h"

#include <string.h>

#include "formats/maps/readers.h"
#include "formats/maps/tables/nested.h"
#include "formats/maps/tables/reading.h"
#include "formats/maps/tables/segments.h"

static void refuse_empty(Reading *reading) {
    Table *table = reading->table;
    const char *list = "";
    for (int i = 0; i < table->column_count && strlen(list) < 120; i++)
        list = list_with(table, list, table->columns[i]->heading);
    if (table->is_sheet && !table->is_named)
        fail_at(table->builder->faults, STATUS_UNREADABLE, NULL, table->header_line,
                "none of the columns %s says where a street or a stop is; the header needs from "
                "and to, lon and lat, x and y, or wkt, or the option column must name them, as "
                "from=COLUMN",
                list);
    else
        table_fail(table, NULL, NULL, "there are no lines for streets and no points for stops%s",
                   table->is_sheet
                       ? "; a sheet needs a header with from and to, lon and lat, x and "
                         "y, or wkt"
                       : "");
}

/* A stop that lacks its coordinates is a slip, whereas exports often hold a few features without
 * a geometry. */
static void note_rows_without_use(Reading *reading) {
    const Table *table = reading->table;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
        if (row->kinds & (ROW_LINES | ROW_POINTS) || row->is_refused)
            continue;
        take_row(reading, row);
        if (reading->source < FIELD_GEOMETRY && table->is_sheet)
            table_fail(reading->table, row, NULL, "the row has no coordinates");
        else
            ignore_row(reading);
    }
    take_row(reading, NULL);
}

/* Everything that is decided from all of a table's rows at once. */
static void locate(Reading *reading) {
    Table *table = reading->table;
    table->holds_faults = false;
    if (table->held && !table->arena->failed)
        fail(table->builder->faults, STATUS_INVALID, "%s", table->held);
    place_on_earth(reading);
    judge_nodes(reading);
    if (reading->kinds & (ROW_LINES | ROW_POINTS))
        note_rows_without_use(reading);
    else if (builder_is_sound(table->builder))
        refuse_empty(reading);
}

/* The streets decide what the map is like, and the other layers must fit them. */
static void shape_map(Map *map, Reading *readings, int count) {
    const Reading *main = NULL;
    for (const Reading *reading = readings; reading < readings + count; reading++)
        if (reading->is_read && (!main || (reading->kinds & ~main->kinds & ROW_LINES)))
            main = reading;
    if (!main)
        return;
    map->coordinates = main->coordinates;
    map->is_graph = main->is_graph;
    for (Reading *reading = readings; reading < readings + count; reading++) {
        bool has_lines = reading->kinds & ROW_LINES;
        if (reading->is_read && (reading->coordinates != main->coordinates ||
                                 (has_lines && reading->is_graph != main->is_graph)))
            table_fail(
                reading->table, NULL, NULL,
                "its coordinates or nodes are of another kind than those of \"%s\"; give the "
                "option crs, or choose one with the option layer",
                excerpt(main->table, main->table->name));
    }
    Instance *instance = map->builder->instance;
    if (main->table->name && !main->table->is_sheet)
        instance->name = arena_text(&instance->arena, main->table->name);
}

static void read_features(Map *map, Reading *readings, int count) {
    for (Reading *reading = readings; reading < readings + count; reading++) {
        if (!reading->is_read)
            continue;
        if (reading->kinds & ROW_LINES)
            read_streets(reading);
        if (reading->kinds & ROW_POINTS)
            read_points(reading);
        warn_of_table(reading);
    }
    if (builder_is_sound(map->builder) && map->way_count + map->place_count == 0)
        fail(map->builder->faults, STATUS_INVALID,
             "the file has no lines for streets and no points for stops");
}

static bool check_options(const Map *map, const Reading *readings, int count) {
    Table **tables = ARENA_NEW(map->arena, Table *, count);
    int read = 0;
    for (int i = 0; tables && i < count; i++)
        if (readings[i].is_read)
            tables[read++] = readings[i].table;
    return read > 0 && check_choices(&map->options, tables, read);
}

static void read_tables(Map *map, Reading *readings, int count) {
    for (int i = 0; i < count; i++)
        find_geometry(&readings[i]);
    if (map->arena->failed || !select_layers(readings, count) ||
        !check_options(map, readings, count))
        return;
    for (int i = 0; i < count; i++)
        if (readings[i].is_read)
            locate(&readings[i]);
    shape_map(map, readings, count);
    read_features(map, readings, count);
    if (map->is_graph)
        warn_of_similar_nodes(map);
    else
        map_join_loose_ends(map);
}

void tables_read(Builder *builder, const MapOptions *options, Table *tables, int count) {
    Map map;
    map_init(&map, builder, options);
    Reading *readings = ARENA_NEW(map.arena, Reading, count);
    for (int i = 0; readings && i < count; i++)
        readings[i] = (Reading){&tables[i], &map};
    if (readings && !map.arena->failed && !builder->is_full)
        read_tables(&map, readings, count);
    find_crossings(&map);
    if (readings && builder->report && !map.arena->failed)
        report_layers(builder, "layers", readings, count);
    for (int i = 0; i < count; i++) {
        if (tables[i].credit)
            builder->instance->attribution =
                arena_text(&builder->instance->arena, tables[i].credit);
        if (readings)
            buffer_free(&readings[i].tags);
        table_free(&tables[i]);
    }
    map_finish(&map);
}

static void table_from_layer(Table *table, const MapOptions *options, const Layer *layer) {
    table->name = layer->name;
    table->crs = layer->crs;
    table->is_named = table->holds_faults = true;
    table->is_in_wgs84 = layer->crs;
    table->is_left_out = !layer->is_read;
    if (!layer->is_read)
        table->unread_rows = layer->feature_count;
    else if (layer->sheet)
        table_from_csv(table, options, layer->sheet);
    for (int i = 0; layer->is_read && !layer->sheet && i < layer->feature_count; i++) {
        const LayerFeature *feature = &layer->features[i];
        Row *row = table_add_row(table);
        if (!row)
            return;
        *row = (Row){.parts = feature->parts, feature->part_count, .id = feature->id};
        for (int at = 0; at < feature->values.count; at++)
            table_add_text(table, table_column(table, feature->values.items[at].key),
                           feature->values.items[at].value);
    }
}

Table *tables_from_layers(Builder *builder, const MapOptions *options, const Layer *layers,
                          int count) {
    Table *tables = ARENA_NEW(&builder->scratch, Table, count);
    for (int i = 0; tables && i < count; i++) {
        table_init(&tables[i], builder);
        table_from_layer(&tables[i], options, &layers[i]);
    }
    return tables;
}

void layers_read(Builder *builder, const MapOptions *options, const Layer *layers, int count) {
    Table *tables = tables_from_layers(builder, options, layers, count);
    if (count == 0)
        fail(builder->faults, STATUS_INVALID, "the file has no layers");
    else if (tables)
        tables_read(builder, options, tables, count);
}
