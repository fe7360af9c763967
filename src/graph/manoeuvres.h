/* Recognises the turns by way of links as a vehicle passes over one link after another. A state is
 * the longest run of links just passed that begins some manoeuvre (Aho and Corasick 1975). */
#pragma once

#include "model/instance.h"

typedef struct {
    int link, length; /* the run's last link, and how many it has */
    int first_child, next_sibling;
    int fallback; /* the longest shorter run that ends this one and is a state */
    bool forbidden;
    Effort effort; /* of all the manoeuvres that end this run */
} ManoeuvreState;

/* State 0 is the empty run, and stands for "none" in the lists. */
typedef struct {
    ManoeuvreState *states;
    int state_count;
    int *first_states; /* by link: the state of the run that is that link alone */
} ManoeuvreMatcher;

bool manoeuvres_index(ManoeuvreMatcher *matcher, Arena *arena, const Instance *instance);

/* The state after one more link. */
int manoeuvres_advance(const ManoeuvreMatcher *matcher, int state, int link);

/* The state without the links that can no longer become part of a manoeuvre. */
int manoeuvres_shorten(const ManoeuvreMatcher *matcher, int state);
