#include "formats/maps/tables/shape.h"

#include <string.h>
#include <strings.h>

#include "base/words.h"
#include "formats/maps/values.h"

static int count_parts(const Shape *shape) {
    return shape->parts.failed || shape->positions.failed ? 0
                                                          : (int)(shape->parts.size / sizeof(Part));
}

void shape_clear(Shape *shape) {
    shape->parts.size = shape->positions.size = 0;
    shape->srid = 0;
}

bool shape_free(Shape *shape) {
    bool had_memory = !shape->parts.failed && !shape->positions.failed;
    buffer_free(&shape->parts);
    buffer_free(&shape->positions);
    return had_memory;
}

void shape_add_part(Shape *shape, PartKind kind) {
    buffer_add(&shape->parts, &(Part){kind}, sizeof(Part));
}

bool shape_add_position(Shape *shape, Position position) {
    buffer_add(&shape->positions, &position, sizeof position);
    if (count_parts(shape) > 0)
        ((Part *)shape->parts.bytes)[count_parts(shape) - 1].count++;
    return fabs(position.x) <= MAX_NUMBER && fabs(position.y) <= MAX_NUMBER;
}

void shape_join_lines(Shape *shape) {
    Part *parts = (Part *)shape->parts.bytes;
    const Position *first = (const Position *)shape->positions.bytes;
    int kept = 0;
    for (int i = 0, at = 0, count = count_parts(shape); i < count; i++) {
        Part part = parts[i];
        Part *last = kept ? &parts[kept - 1] : NULL;
        if (last && last->kind == PART_LINE && part.kind == PART_LINE && last->count &&
            part.count && first[at - 1].x == first[at].x && first[at - 1].y == first[at].y)
            last->count += part.count;
        else
            parts[kept++] = part;
        at += part.count;
    }
    shape->parts.size = (size_t)kept * sizeof *parts;
}

/* Leaves out each position that repeats the one before it, but keeps two of a line. */
static int copy_positions(Position *copy, const Position *positions, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!kept || positions[i].x != copy[kept - 1].x || positions[i].y != copy[kept - 1].y ||
            (kept == 1 && i == count - 1))
            copy[kept++] = positions[i];
    return kept;
}

int shape_keep(const Shape *shape, Arena *arena, Part **parts) {
    const Part *given = (const Part *)shape->parts.bytes;
    Position *positions = ARENA_NEW(arena, Position, shape->positions.size / sizeof(Position));
    *parts = ARENA_NEW(arena, Part, count_parts(shape));

    int kept = 0;
    for (int i = 0, at = 0; positions && *parts && i < count_parts(shape); at += given[i++].count) {
        Part part = {given[i].kind, positions + at};
        if (given[i].count)
            part.count = copy_positions(
                part.positions, (const Position *)shape->positions.bytes + at, given[i].count);
        if (part.count || part.kind == PART_OUTER_RING)
            (*parts)[kept++] = part;
    }
    return kept;
}

bool looks_like_geometry(const char *text) {
    enum { SHORTEST_WKB = 42 };
    size_t word = strcspn(text, " (");
    const char *rest = text + word + strspn(text + word, " ZMzm");
    const char *hex = text + (strncmp(text, "\\x", 2) == 0 ? 2 : 0);
    if (*text == '{')
        return strstr(text, "\"coordinates\"");
    /* The byte order comes first, and then a type whose third byte from the low end is 0. */
    if (*hex == '0')
        return strspn(hex, "0123456789abcdefABCDEF") >= SHORTEST_WKB && strchr("01", hex[1]) &&
               strncmp(hex + (hex[1] == '1' ? 6 : 4), "00", 2) == 0;
    return strncasecmp(text, "SRID=", 5) == 0 ||
           (*rest == '(' && strpbrk(rest, "0123456789") &&
            word_in(code_of_part(text, word).text,
                    "point pointz multipoint linestring linestringz linestringm "
                    "multilinestring multilinestringz multilinestringm polygon "
                    "multipolygon geometrycollection"));
}
