/* The curves of Esri JSON, as short straight pieces. */
#pragma once

#include "base/buffer.h"
#include "model/instance.h"

/* Each appends the Positions between the curve's ends, without those. */

void add_arc_through(Buffer *positions, Position from, Position through, Position to);
void add_arc_around(Buffer *positions, Position from, Position centre, Position to, bool clockwise);
void add_bezier(Buffer *positions, Position from, Position first, Position second, Position to);
