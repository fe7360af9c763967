/* Who may pass along a way or through a node, up to what size, and who may not turn. */
#pragma once

#include "formats/maps/qualifiers.h"
#include "formats/maps/remarks.h"

/* From the strictest. ACCESS_LOCAL is for reaching a place, and not for passing through. */
typedef enum { ACCESS_NO, ACCESS_PRIVATE, ACCESS_LOCAL, ACCESS_YES } Access;

typedef struct {
    Access access;
    const Tag *cause;            /* the tag that gave the access, or NULL */
    const Tag *too_low;          /* a limit that stops the vehicle as through traffic, or NULL */
    double max_size[SIZE_KINDS]; /* INFINITY where there is no limit */
} Passage;

/* `by_default` says whether the class of road is open to the profile where no tag says otherwise.
 */
Passage way_passage(const Tags *tags, const MapOptions *options, Direction direction,
                    bool by_default, Remarks *remarks);

Passage node_passage(const Tags *tags, const MapOptions *options, Remarks *remarks);

/* Whether a node with these tags blocks the way for the profile, whatever the vehicle's size. */
bool is_barrier(const Tags *tags, Profile profile);

/* The value, such as "no_left_turn", of a relation that binds the vehicle. It has no tag if the
 * relation does not. */
Ruling restriction_from_tags(const Tags *tags, const MapOptions *options);

bool has_size_limit(const double *max_size);

/* Whether the vehicle keeps all of these limits. */
bool vehicle_fits(const MapOptions *options, const double *max_size);

/* Lowers each limit to the other's, where that is lower. */
void tighten_limits(double *max_size, const double *other);
