/* Well-known text. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/maps/tables/shape.h"

static bool skip(const char **at, const char *word) {
    *at += strspn(*at, " \t\n");
    bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

/* A height and a measure may follow. */
static bool read_position(const char **at, Shape *shape) {
    double numbers[4];
    int count = 0;
    for (char *end = NULL; count < 4; *at = end, count++) {
        numbers[count] = strtod(*at, &end);
        if (end == *at)
            break;
    }
    return count >= 2 && shape_add_position(shape, (Position){numbers[0], numbers[1]});
}

static bool read_line(const char **at, Shape *shape) {
    shape_add_part(shape, PART_LINE);
    bool sound = skip(at, "(") && read_position(at, shape);
    while (sound && skip(at, ","))
        sound = read_position(at, shape);
    return sound && skip(at, ")");
}

/* The points of a MULTIPOINT come with or without brackets. */
static bool read_point(const char **at, Shape *shape) {
    shape_add_part(shape, PART_POINT);
    bool is_bracketed = skip(at, "(");
    return read_position(at, shape) && (!is_bracketed || skip(at, ")"));
}

/* Only the outer ring is kept, as far as it can be read. */
static bool read_polygon(const char **at, Shape *shape) {
    shape_add_part(shape, PART_OUTER_RING);
    long open = skip(at, "(");
    bool is_bracketed = open;
    const char *ring = *at;
    for (bool has_more = skip(&ring, "("); has_more;)
        has_more = read_position(&ring, shape) && skip(&ring, ",");
    for (; open > 0 && **at; ++*at)
        open += (**at == '(') - (**at == ')');
    return is_bracketed && open == 0;
}

static bool read_geometry(const char **at, Shape *shape, int depth) {
    bool (*read_part)(const char **, Shape *) = NULL;
    bool has_parts = skip(at, "MULTI");
    if (skip(at, "POINT"))
        read_part = read_point;
    else if (skip(at, "LINESTRING"))
        read_part = read_line;
    else if (skip(at, "POLYGON"))
        read_part = read_polygon;
    else if (depth == DEEPEST_SHAPE || !skip(at, "GEOMETRYCOLLECTION"))
        return false;
    *at += strspn(*at, " ZMzm");
    if (skip(at, "EMPTY"))
        return true;
    if (read_part && !has_parts)
        return read_part(at, shape);
    bool sound = skip(at, "(");
    for (bool first = true; sound && (first || skip(at, ",")); first = false)
        sound = skip(at, "EMPTY") ||
                (read_part ? read_part(at, shape) : read_geometry(at, shape, depth + 1));
    return sound && skip(at, ")");
}

bool wkt_read(const char *text, Shape *shape) {
    if (skip(&text, "SRID=")) {
        char *end = NULL;
        long srid = strtol(text, &end, 10);
        shape->srid = srid > 0 && srid <= INT_MAX ? (int)srid : 0;
        text = end;
        if (!skip(&text, ";"))
            return false;
    }
    return read_geometry(&text, shape, 0) && !*text;
}
