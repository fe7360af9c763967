/* The lists `addresses` and `unplaced_addresses` of instance JSON. */
#pragma once

#include "formats/json_reader.h"

/* The links must have been read. */
void read_addresses(JsonReader *reader, const Field *root);

void put_addresses(json_t **object, const Instance *instance);

/* An item's id, name and meta as an object, from instance_to_json.c. */
json_t *labelled(const Label *label);
