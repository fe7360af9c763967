/* From ids to positions in a list. jansson's objects are the hash table: they are seeded at random,
 * so no file can make them slow. */
#pragma once

#include <jansson.h>

#include "model/instance.h"

/* Starts as {0}. `failed` stays set once memory has run out. */
typedef struct {
    json_t *positions;
    bool failed;
} Ids;

static inline int ids_find(const Ids *ids, const char *id) {
    const json_t *position = json_object_get(ids->positions, id);
    return position ? (int)json_integer_value(position) : NONE;
}

static inline void ids_add(Ids *ids, const char *id, int position) {
    if (!ids->positions)
        ids->positions = json_object();
    ids->failed |= json_object_set_new_nocheck(ids->positions, id, json_integer(position)) != 0;
}

static inline void ids_free(Ids *ids) {
    json_decref(ids->positions);
    *ids = (Ids){0};
}
