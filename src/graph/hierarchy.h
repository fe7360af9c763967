/* A contraction hierarchy (Geisberger, Sanders, Schultes and Delling 2008). Vertices are removed
 * one by one, and shortcuts keep the paths between the rest. Every least-cost path then has a form
 * that first rises in rank and then falls, which a search finds among a few hundred vertices. */
#pragma once

#include "base/deadline.h"
#include "graph/network.h"

/* A narrow leg in one number that compares and adds as legs do. */
typedef int64_t PackedLeg;

#define PACKED_NO_WAY (NARROW_NO_WAY << 32)

static inline Leg leg_unpack(PackedLeg packed) {
    return (Leg){packed >> 32, packed & UINT32_MAX};
}

typedef struct {
    int vertex; /* its other end */
    int via;    /* the vertex that it skips or, if negative, an arc of the graph: see below */
    PackedLeg leg;
} Shortcut;

/* Turns an arc's pass, which may be NONE, into its `via`, and back. */
static inline int shortcut_flip_pass(int pass) {
    return -2 - pass;
}

/* By rank: each vertex's shortcuts to, or from, the vertices of higher rank. */
typedef struct {
    int *first;
    Shortcut *items;
} Shortcuts;

/* Its shortcuts name vertices by rank. */
typedef struct {
    int vertex_count;
    int *ranks; /* by vertex: when it was contracted */
    Shortcuts up, down;
} Hierarchy;

/* NULL if memory runs out (then the arena has failed), if the run is cancelled, or if the network
 * is too unlike streets to contract. Its legs must be narrow. */
Hierarchy *hierarchy_build(Arena *arena, const Network *network, const Deadline *deadline);
