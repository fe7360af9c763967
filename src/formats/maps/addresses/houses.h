/* The option addresses=osm: OpenStreetMap's address points and buildings, with each house once. */
#pragma once

#include "base/buffer.h"
#include "formats/maps/map.h"

/* Its texts are in the map's arena, and any but the id may be NULL. */
typedef struct {
    const char *id, *street, *number;
    bool is_building;
    Position *outline; /* a node has one position */
    int count;
} House;

/* Whether the tags are those of an address, or of a building in which someone may live or work. If
 * so, fills in what they say. */
bool house_from_tags(House *house, Arena *arena, const Tags *tags);

/* Adds to the map's addresses those of the houses that repeat no other. */
void add_houses(Map *map, const House *houses, int count);
