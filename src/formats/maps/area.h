/* The area to serve, as the coordinates of a GeoJSON MultiPolygon. */
#pragma once

#include <jansson.h>

#include "model/instance.h"

/* Accepts GeoJSON that holds polygons, a list of corners, or text: "lon,lat,lon,lat,..." or the two
 * corners of a box. Returns NULL for anything else, or when memory runs out. */
json_t *area_from_json(const json_t *given);

/* From "lon,lat", [lon, lat] or a list of either, to a list of [lon, lat]; NULL as above. */
json_t *positions_from_json(const json_t *given);

typedef struct Area Area;

/* Makes what area_from_json gave quick to search. NULL if `polygons` is, or when memory runs out.
 */
const Area *area_index(Arena *arena, const json_t *polygons);

/* A NULL area holds everything. */
bool area_holds(const Area *area, Position position);
