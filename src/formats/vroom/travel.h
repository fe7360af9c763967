/* Where VROOM's jobs and vehicles are, and what travel between them costs. */
#pragma once

#include "formats/json_reader.h"

/* Sets the instance's travel from the matrices, with a node for each row. Without matrices,
 * vehicles go in straight lines. */
void vroom_read_travel(JsonReader *reader, const Field *root);

/* The node of a place, which is given as a position under `key`, or as a row of the matrices under
 * `index_key`. NONE after a fault. */
int vroom_read_place(JsonReader *reader, const Field *item, const char *key, const char *index_key);

/* Gives each vehicle its speed and its costs. Call it once all of them have been added. */
void vroom_read_costs(JsonReader *reader, const Field *root);
