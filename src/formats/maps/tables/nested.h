/* Values that hold more values: lists, and the tags that exports pack into one column. */
#pragma once

#include "formats/maps/tables/table.h"

/* Both add a value to the table's last row. A list becomes its items with semicolons between them,
 * as in OpenStreetMap, and packed tags become cells of their own. The column may be NULL. */
void table_add_text(Table *table, Column *column, const char *text);
void table_add_json(Table *table, Column *column, const json_t *value);

/* Adds each member of an object under its key. */
void table_add_members(Table *table, const json_t *object);

/* NULL if the text is not JSON, and when memory runs out, which the arena then records. */
json_t *json_in_cell(Table *table, const char *text);

/* Adds what one of Overture's nested columns says, as OpenStreetMap's tags. Returns whether that
 * was all of it. */
bool add_overture_tags(Table *table, const char *heading, const json_t *value);
#define OVERTURE_COLUMNS "names access_restrictions speed_limits level_rules road_flags"
