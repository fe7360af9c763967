/* Shortest paths over real lengths, rounded so that no distance is overstated. */
#pragma once

#include <stdbool.h>

typedef struct {
    int tail, head;
    double length; /* not negative; INFINITY stands for no arc */
} RealArc;

/* Lowers the labels until none exceeds another by more than the length of an arc from that one. A
 * label is not negative, and INFINITY until a path reaches it. Labels come back as multiples of a
 * power of two, so their differences are exact. False when memory runs out. */
bool lower_labels(double *labels, int vertex_count, const RealArc *arcs, int arc_count);
