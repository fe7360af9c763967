/* A subset of 0 to size - 1 with constant-time changes, whose members can be listed. */
#pragma once

#include "base/arena.h"

typedef struct {
    int *items; /* the members first, then all the others */
    int *places;
    int count, size;
} Subset;

/* Empties the subset and resets the order of the items, so that later results do not depend on
 * earlier use. */
static inline void subset_clear(Subset *subset) {
    subset->count = 0;
    for (int item = 0; item < subset->size; item++)
        subset->items[item] = subset->places[item] = item;
}

static inline bool subset_init(Subset *subset, Arena *arena, int size) {
    *subset = (Subset){ARENA_NEW(arena, int, size), ARENA_NEW(arena, int, size), 0, size};
    if (!subset->items || !subset->places)
        return false;
    subset_clear(subset);
    return true;
}

static inline bool subset_has(const Subset *subset, int item) {
    return subset->places[item] < subset->count;
}

/* Returns an item that is not a member. The subset must not be full. */
static inline int subset_outsider(const Subset *subset) {
    return subset->items[subset->count];
}

static inline void subset_move(Subset *subset, int item, int place) {
    int other = subset->items[place];
    subset->items[subset->places[item]] = other;
    subset->places[other] = subset->places[item];
    subset->items[place] = item;
    subset->places[item] = place;
}

static inline void subset_add(Subset *subset, int item) {
    subset_move(subset, item, subset->count++);
}

static inline void subset_remove(Subset *subset, int item) {
    subset_move(subset, item, --subset->count);
}
