/* From tables to the instance. */
#pragma once

#include "formats/field.h"
#include "formats/maps/options.h"
#include "formats/maps/tables/table.h"

/* Decides which of the tables are streets and places, reads those, and frees them all. */
void tables_read(Builder *builder, const MapOptions *options, Table *tables, int count);

/* Fills an empty table from a spreadsheet's text. It stays empty if the text has no header. */
void table_from_csv(Table *table, const MapOptions *options, const char *text);

void table_from_geojson(Table *table, const Field *root);

/* A table for each layer, which the caller frees; NULL when memory runs out. */
Table *tables_from_layers(Builder *builder, const MapOptions *options, const Layer *layers,
                          int count);
