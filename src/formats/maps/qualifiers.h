/* OpenStreetMap qualifies a key by vehicle, direction and condition, as in
 * maxweight:hgv:forward:conditional. This finds the one tag that binds the profile's vehicle. */
#pragma once

#include "formats/maps/options.h"
#include "formats/maps/tags.h"

typedef struct {
    const MapOptions *options;
    Direction direction;
    bool has_business; /* it serves the street or a place on it, and is no through traffic */
} Journey;

typedef struct {
    const Tag *tag; /* NULL if none applies */
    char value[64]; /* without its condition */
    bool names_vehicle;
    const Tag *undecided; /* would overrule it at some times, or at some sizes; or NULL */
} Ruling;

/* The most specific tag of the key wins: by vehicle first, then by direction, then by condition.
 * For the key "access", a vehicle alone is a key too. */
Ruling find_ruling(const Tags *tags, const char *key, Journey journey);

typedef enum { NEVER, SOMETIMES, ALWAYS } Holds;

/* Whether a condition such as "(weight > 7.5 AND 22:00-06:00)" holds for the journey. */
Holds condition_holds(const char *condition, Journey journey);
