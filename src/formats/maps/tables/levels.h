/* Many layers cut their lines wherever they cross, and say by levels which of them really meet. */
#pragma once

#include "formats/maps/map.h"

typedef struct {
    int from, to; /* NO_LEVEL where the layer gives none */
} EndLevels;

/* Starts as {map, map->way_count}. */
typedef struct {
    Map *map;
    int first_way;
    EndLevels *ends; /* by way, from the first; NULL until a level is given */
    int count, room;
} Levels;

/* Notes the levels at the ends of the line whose parts are the map's ways from `first` on. A level
 * is a number or a letter, and either may be NULL. */
void levels_add(Levels *levels, int first, const char *from, const char *to);

/* Gives the ways a point of their own on each level where they only pass over one another. With
 * `by_layers`, a bridge, a tunnel or a layer is a level for a way that has none at its ends. */
void levels_part(Levels *levels, bool by_layers);
