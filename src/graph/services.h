/* The passes and stops of an earlier solution, as lists by task slot. */
#pragma once

#include "model/days.h"
#include "model/solution.h"

typedef struct {
    int route, day;
    bool locked;
    int next; /* the task's next entry, plus one */
} EarlierPass;

typedef struct {
    int *first; /* by task slot: an entry, plus one */
    EarlierPass *entries;
} Services;

/* The solution may be NULL. False when memory runs out. */
bool services_list(Services *services, Arena *arena, const Instance *instance,
                   const Solution *earlier);

/* A task's passes come in the order of their routes, and end in NULL. */
static inline const EarlierPass *services_first(const Services *services, size_t slot) {
    return services->first[slot] ? &services->entries[services->first[slot] - 1] : NULL;
}

static inline const EarlierPass *services_next(const Services *services, const EarlierPass *pass) {
    return pass->next ? &services->entries[pass->next - 1] : NULL;
}

/* The days on which a task was served, by any route or only by locked ones. */
Days services_days(const Services *services, size_t slot, bool only_locked);
