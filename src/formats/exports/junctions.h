/* What a driver sees at a junction: the streets that meet there, and roundabouts. */
#pragma once

#include "formats/exports/export.h"

/* What the readers of maps call a roundabout that has no name. */
#define ROUNDABOUT_NAME "roundabout"

/* The others need this first. False when memory runs out. */
bool index_junctions(Export *export);

/* How many link ends meet at the node. */
int junction_degree(const Export *export, int node);

/* The name of a street at the node that is not `name`, which may be NULL; or NULL. */
const char *other_street_at(const Export *export, int node, const char *name);

/* Whether the link is part of a small, round ring of one-way links. Its shape tells, because few
 * files say so and an instance has no field for it. */
bool is_on_roundabout(const Export *export, int link);

/* Whether a vehicle can leave a roundabout at the node. */
bool has_exit(const Export *export, int node);

/* "left" or "right" if another road goes on about as straight as the step `out`, and the names do
 * not tell which to take; else NULL. Both steps are on links. */
const char *side_to_keep(const Export *export, const Step *in, const Step *out);
