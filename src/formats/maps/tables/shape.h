/* A geometry as the formats write it, read into parts. */
#pragma once

#include "base/buffer.h"
#include "formats/field.h"
#include "formats/maps/layer.h"

/* Starts as {0}. A polygon is one part without positions, since none is ever a street or a
 * place. */
typedef struct {
    Buffer parts;     /* of Part, whose positions are not set */
    Buffer positions; /* of all the parts, in order */
    int srid;         /* or 0 */
} Shape;

/* Collections may be nested this deep. */
enum { DEEPEST_SHAPE = 8 };

void shape_clear(Shape *shape);

/* Returns false if memory ran out while the shape was in use. */
bool shape_free(Shape *shape);

void shape_add_part(Shape *shape, PartKind kind);

/* Adds to the last part. False if a number is too large, or is none. */
bool shape_add_position(Shape *shape, Position position);

/* Makes one line of each run of lines in which one begins where the last ended. */
void shape_join_lines(Shape *shape);

/* Copies the parts that are not empty into the arena, and returns how many there are. */
int shape_keep(const Shape *shape, Arena *arena, Part **parts);

/* Each adds to the shape, and returns false if the text is no such geometry. Heights and measures
 * are dropped. The first two also read PostGIS's extended forms. */
bool wkt_read(const char *text, Shape *shape);
bool wkb_read(const char *hex, Shape *shape);
bool geojson_geometry_read(const Field *geometry, Shape *shape);

/* Whether the text begins as one of these three does. */
bool looks_like_geometry(const char *text);
