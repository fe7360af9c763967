/* A route as directions for a crew: consecutive links of one street form one stretch. */
#pragma once

#include "formats/exports/export.h"

typedef struct {
    const Step *first, *last;
    /* Of the street, stop or facility; NULL for a street without one. A break has the name of
     * where it is taken. */
    const char *name;
    const char *turn;  /* into it; NULL where the vehicle has no heading */
    const char *until; /* a street that it ends at, or NULL */
    double distance;   /* metres between longitudes and latitudes; else the links' costs */
    int pass, passes;  /* both 0 unless it serves links that take several passes */
    bool is_roundabout;
    int exits;        /* of a roundabout, those that it reaches, the one at its end included */
    const char *keep; /* "left" or "right" where going straight on leads to a fork; else NULL */
} Stretch;

/* Advances `stretch`, which starts as {0}, to the route's next stretch. Returns false after the
 * last. */
bool next_stretch(Export *export, const Route *route, Stretch *stretch);

/* Which of its task's passes the step is, from 1; 0 if there is only one, or memory runs out. */
int step_pass(Export *export, const Route *route, const Step *step);

/* "serve", "drive", "stop", "break", "unload" or "load". */
const char *stretch_action(const Export *export, const Stretch *stretch);
