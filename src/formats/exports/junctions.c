#include "formats/exports/junctions.h"

#include <math.h>
#include <string.h>

#include "model/geometry.h"
#include "model/link_ends.h"

struct Junctions {
    LinkEnds ends;
    const char **names; /* two different ones for each node */
    bool *is_judged, *is_on_roundabout;
};

static bool same_name(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

bool index_junctions(Export *export) {
    const Instance *instance = export->instance;
    Arena *arena = &export->arena;
    if (export->junctions)
        return true;
    Junctions *index = ARENA_NEW(arena, Junctions, 1);
    if (!index)
        return false;
    *index = (Junctions){.names = ARENA_NEW(arena, const char *, 2 * (size_t)instance->node_count),
                         ARENA_NEW(arena, bool, instance->link_count),
                         ARENA_NEW(arena, bool, instance->link_count)};
    if (!link_ends_index(&index->ends, arena, instance))
        return false;
    for (int end = 0; end < 2 * instance->link_count; end++) {
        const Link *link = &instance->links[pass_link(end)];
        int node = link_tail(link, pass_direction(end));
        const char **names = &index->names[2 * (size_t)node];
        if (link->label.name && !same_name(names[0], link->label.name))
            names[names[0] != NULL] = link->label.name;
    }
    export->junctions = index;
    return true;
}

int junction_degree(const Export *export, int node) {
    return export->junctions->ends.degrees[node];
}

const char *other_street_at(const Export *export, int node, const char *name) {
    const char **names = &export->junctions->names[2 * (size_t)node];
    return names[same_name(names[0], name)];
}

/* The search gives up after so many link ends, so that no network can make it slow. */
enum { MOST_CORNERS = 128, MOST_TRIES = 400, LONGEST_RING = 400 /* metres */ };

/* The area as a share of the circle's with the same outline. A square block has 0.79. */
#define LEAST_ROUNDNESS 0.9

typedef struct {
    const Export *export;
    int start, tries;
    Position corners[MOST_CORNERS];
} Ring;

/* Whether one-way links from this one on close the ring, which has so many corners and metres. */
static bool closes_ring(Ring *ring, int link, int count, double metres) {
    const Export *export = ring->export;
    const Junctions *index = export->junctions;
    Step step = step_over(export->instance, link);
    int points = step_point_count(export, &step);
    if (!export->instance->links[link].oneway || count + points > MOST_CORNERS)
        return false;
    for (int i = 1; i < points; i++) {
        ring->corners[count] = step_point(export, &step, i);
        metres += position_distance(COORDINATES_LON_LAT, step_point(export, &step, i - 1),
                                    ring->corners[count++]);
    }
    if (metres > LONGEST_RING)
        return false;
    if (step.to == ring->start)
        return 4 * M_PI * fabs(ring_area(COORDINATES_LON_LAT, ring->corners, count)) >
               LEAST_ROUNDNESS * metres * metres;
    for (int end = index->ends.first[step.to]; end != NONE && ring->tries++ < MOST_TRIES;
         end = index->ends.next[end])
        if (pass_direction(end) == FORWARD && closes_ring(ring, pass_link(end), count, metres))
            return true;
    return false;
}

bool is_on_roundabout(const Export *export, int link) {
    const Instance *instance = export->instance;
    Junctions *index = export->junctions;
    if (instance->coordinates != COORDINATES_LON_LAT || !instance->links[link].oneway)
        return false;
    if (!index->is_judged[link])
        index->is_on_roundabout[link] =
            same_name(instance->links[link].label.name, ROUNDABOUT_NAME) ||
            closes_ring(&(Ring){export, instance->links[link].from}, link, 0, 0);
    index->is_judged[link] = true;
    return index->is_on_roundabout[link];
}

bool has_exit(const Export *export, int node) {
    const Junctions *index = export->junctions;
    for (int end = index->ends.first[node]; end != NONE; end = index->ends.next[end])
        if ((pass_direction(end) == FORWARD || !export->instance->links[pass_link(end)].oneway) &&
            !is_on_roundabout(export, pass_link(end)))
            return true;
    return false;
}

/* Roads that part at a shallow angle begin with almost the same bearing, so this looks further. */
enum { LOOK_AHEAD = 25 /* metres */, WIDEST_FORK = 35 /* degrees */ };

static double bearing_of(const Export *export, int link, Direction direction) {
    const Link *own = &export->instance->links[link];
    Step step = {STEP_DRIVE, link, link_tail(own, direction), link_head(own, direction), direction};
    Position start = step_point(export, &step, 0);
    Position ahead = start;
    for (int i = 1; i < step_point_count(export, &step) &&
                    position_distance(COORDINATES_LON_LAT, start, ahead) < LOOK_AHEAD;
         i++)
        ahead = step_point(export, &step, i);
    return position_bearing(COORDINATES_LON_LAT, start, ahead);
}

const char *side_to_keep(const Export *export, const Step *in, const Step *out) {
    const Instance *instance = export->instance;
    const Junctions *index = export->junctions;
    if (instance->coordinates != COORDINATES_LON_LAT || index->ends.degrees[out->from] < 3)
        return NULL;
    const char *name = instance->links[out->item].label.name;
    bool stays_on_street = same_name(name, instance->links[in->item].label.name);
    int tries = 0;
    for (int end = index->ends.first[out->from]; end != NONE && tries++ < MOST_TRIES;
         end = index->ends.next[end]) {
        const Link *other = &instance->links[pass_link(end)];
        if (pass_link(end) == in->item || pass_link(end) == out->item ||
            (other->oneway && pass_direction(end) != FORWARD) ||
            (stays_on_street && !same_name(name, other->label.name)))
            continue;
        double angle = remainder(bearing_of(export, out->item, out->direction) -
                                     bearing_of(export, pass_link(end), pass_direction(end)),
                                 360);
        if (fabs(angle) <= WIDEST_FORK)
            return angle > 0 ? "left" : "right";
    }
    return NULL;
}
