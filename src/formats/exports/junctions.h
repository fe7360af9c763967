/* What a driver sees at a junction: the streets that meet there, and roundabouts. */
#pragma once

#include "formats/exports/export.h"

/* The others need this first. False when memory runs out. */
bool index_junctions(Export *export);

/* How many link ends meet at the node. */
int junction_degree(const Export *export, int node);

/* The name of a street at the node that is not `name`, which may be NULL; or NULL. */
const char *other_street_at(const Export *export, int node, const char *name);

/* Whether the link is part of a small, round ring of one-way links. Its shape tells, because few
 * files say so. */
bool is_on_roundabout(const Export *export, int link);

/* Whether a vehicle can leave a roundabout at the node. */
bool has_exit(const Export *export, int node);
