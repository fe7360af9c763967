/* What `inspect` says of the layers and their columns. */
#include "formats/json_out.h"
#include "formats/maps/tables/reading.h"

enum { MOST_LAYERS = 100, MOST_COLUMNS = 300, MOST_SAMPLES = 5 };

static json_t *text_or_null(const Table *table, const char *text) {
    return text ? json_string(table_text(table, "%.300s", text)) : json_null();
}

static json_t *describe_column(const Table *table, const Column *column) {
    json_t *json = json_object();
    json_t *samples = json_array();
    for (int i = 0; i < column->value_count && i < MOST_SAMPLES; i++)
        json_push(&samples, json_string(excerpt(table, column->values[i].text)));
    json_put(&json, "name", text_or_null(table, column->heading));
    json_put(&json, "field", text_or_null(table, column->field));
    json_put(&json, "note", text_or_null(table, column->note));
    json_put(&json, "samples", samples);
    return json;
}

const char *geometry_name(int kinds) {
    static const char *const names[] = {"none", "lines", "points", "mixed", "polygons"};
    return kinds <= ROW_POLYGONS ? names[kinds] : "mixed";
}

static json_t *describe_layer(const Reading *reading) {
    Table *table = reading->table;
    json_t *json = json_object();
    json_t *columns = json_array();
    table_survey(table, ROW_ANY);
    for (int i = 0; i < table->column_count && i < MOST_COLUMNS; i++) {
        if (!reading->is_read)
            table->columns[i]->field = table->columns[i]->note = NULL;
        json_push(&columns, describe_column(table, table->columns[i]));
    }
    json_put(&json, "name", text_or_null(table, table->name ? table->name : "(unnamed)"));
    json_put(&json, "geometry", json_string(geometry_name(reading->kinds)));
    json_put(&json, "features", json_integer(table->row_count + table->unread_rows));
    json_put(&json, "crs", text_or_null(table, reading->crs ? reading->crs : table->crs));
    json_put(&json, "read", json_boolean(reading->is_read));
    json_put(&json, "columns", columns);
    return json;
}

void report_layers(Builder *builder, const char *key, const Reading *readings, int count) {
    json_t *layers = json_array();
    for (int i = 0; i < count && i < MOST_LAYERS; i++)
        json_push(&layers, describe_layer(&readings[i]));
    builder->scratch.failed |= json_object_set_new(builder->report, key, layers) != 0;
}
