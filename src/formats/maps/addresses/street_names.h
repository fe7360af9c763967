/* Tells which of a map's streets an address names, however it is spelt. */
#pragma once

#include "formats/maps/map.h"

typedef struct {
    Ids by_key;
    int *of_way; /* a number that the ways of one name share, or NONE for a way without */
} StreetNames;

/* False when memory runs out. The caller frees the names either way. */
bool street_names_init(StreetNames *names, const Map *map);
void street_names_free(StreetNames *names);

/* The number of the street in a text such as "High St", "Hauptstr. 5" or "12 High Street,
 * Millbrook"; NONE if the map has none of that name. */
int street_named(const StreetNames *names, const char *text);
