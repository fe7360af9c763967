/* The rules that a feature's properties or a row's cells give to a street or a place. */
#pragma once

#include "formats/field.h"
#include "formats/maps/map.h"

typedef struct {
    Tags tags;
    const Field *properties; /* of a feature; NULL for a row */
    int line;                /* of a row */
} Attributes;

/* Reads all but the amounts, since each format writes those in its own way. The way's service and
 * reverse demand must have been read. */
void read_street_rules(Map *map, const Attributes *attributes, Way *way);

void read_place_rules(Map *map, const Attributes *attributes, Place *place);
