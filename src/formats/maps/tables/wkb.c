/* Well-known binary in hexadecimal, as PostGIS writes it into a CSV file. */
#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "formats/maps/tables/shape.h"

enum { WKB_POINT = 1, WKB_LINE, WKB_POLYGON, WKB_COLLECTION = 7 };

/* PostGIS sets these bits in the type, where ISO adds 1000 for a height and 2000 for a measure. */
#define HAS_HEIGHT 0x80000000U
#define HAS_MEASURE 0x40000000U
#define HAS_SRID 0x20000000U

typedef struct {
    const char *at;
    bool is_big_endian;
    bool failed;
} Cursor;

static unsigned take_digit(Cursor *cursor) {
    int digit = tolower((unsigned char)*cursor->at);
    cursor->failed |= !isxdigit(digit);
    if (cursor->failed)
        return 0;
    cursor->at++;
    return (unsigned)(isdigit(digit) ? digit - '0' : digit - 'a' + 10);
}

static uint64_t take_whole(Cursor *cursor, int size) {
    uint64_t whole = 0;
    for (int i = 0; i < size; i++) {
        uint64_t byte = take_digit(cursor) << 4;
        byte |= take_digit(cursor);
        whole |= byte << 8 * (cursor->is_big_endian ? size - 1 - i : i);
    }
    return whole;
}

static Position take_position(Cursor *cursor, int dimensions) {
    double numbers[4] = {0};
    for (int i = 0; i < dimensions && i < 4; i++) {
        uint64_t bits = take_whole(cursor, sizeof bits);
        memcpy(&numbers[i], &bits, sizeof bits);
    }
    return (Position){numbers[0], numbers[1]};
}

/* A count is never trusted: the loop ends with the text. Without a shape the positions are
 * skipped. */
static void take_positions(Cursor *cursor, int dimensions, Shape *shape) {
    for (uint64_t left = take_whole(cursor, 4); left > 0 && !cursor->failed; left--) {
        Position position = take_position(cursor, dimensions);
        cursor->failed |= shape && !shape_add_position(shape, position);
    }
}

static void take_geometry(Cursor *cursor, Shape *shape, int depth) {
    uint64_t order = take_whole(cursor, 1);
    cursor->is_big_endian = order == 0;
    uint64_t word = take_whole(cursor, 4);
    uint64_t code = word & ~(HAS_HEIGHT | HAS_MEASURE | HAS_SRID);
    uint64_t type = code % 1000;
    int dimensions =
        2 + (word & HAS_HEIGHT || code / 1000 % 2) + (word & HAS_MEASURE || code > 2000);
    uint64_t srid = word & HAS_SRID ? take_whole(cursor, 4) : 0;
    if (srid > 0 && srid <= INT_MAX)
        shape->srid = (int)srid;
    if (order > 1 || code > 4000 || type < WKB_POINT || type > WKB_COLLECTION ||
        depth > DEEPEST_SHAPE) {
        cursor->failed = true;
    } else if (type == WKB_POINT) {
        Position position = take_position(cursor, dimensions);
        shape_add_part(shape, PART_POINT);
        /* An empty point is written as two NaNs. */
        cursor->failed |= !isnan(position.x) && !shape_add_position(shape, position);
    } else if (type == WKB_LINE) {
        shape_add_part(shape, PART_LINE);
        take_positions(cursor, dimensions, shape);
    } else if (type == WKB_POLYGON) {
        shape_add_part(shape, PART_OUTER_RING);
        for (uint64_t ring = 0, rings = take_whole(cursor, 4); ring < rings && !cursor->failed;
             ring++)
            take_positions(cursor, dimensions, ring == 0 ? shape : NULL);
    } else {
        for (uint64_t parts = take_whole(cursor, 4); parts > 0 && !cursor->failed; parts--)
            take_geometry(cursor, shape, depth + 1);
    }
}

bool wkb_read(const char *hex, Shape *shape) {
    Cursor cursor = {hex + (strncmp(hex, "\\x", 2) == 0 ? 2 : 0)};
    take_geometry(&cursor, shape, 0);
    return !cursor.failed && !*cursor.at;
}
