#include "formats/maps/wkt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool skip(const char **at, const char *word) {
    *at += strspn(*at, " \t");
    bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

/* A height and a measure may follow. */
static bool read_position(const char **at, Position *position) {
    double numbers[4];
    int count = 0;
    for (char *end = NULL; count < 4; *at = end, count++) {
        numbers[count] = strtod(*at, &end);
        if (end == *at || !(fabs(numbers[count]) <= MAX_NUMBER))
            break;
    }
    *position = count >= 2 ? (Position){numbers[0], numbers[1]} : (Position){0};
    return count >= 2;
}

static bool read_part(const char **at, Buffer *positions) {
    bool sound = skip(at, "(");
    for (bool first = true; sound && (first || skip(at, ",")); first = false) {
        Position position;
        sound = read_position(at, &position);
        const Position *last =
            positions->size ? (const Position *)(positions->bytes + positions->size) - 1 : NULL;
        if (!last || last->x != position.x || last->y != position.y) {
            sound &= !(first && last);
            buffer_add(positions, &position, sizeof position);
        }
    }
    return sound && skip(at, ")");
}

bool wkt_read(const char *text, Buffer *positions) {
    if (skip(&text, "SRID=") && strchr(text, ';'))
        text = strchr(text, ';') + 1;
    bool has_parts = skip(&text, "MULTI");
    if (!skip(&text, "LINESTRING") && !skip(&text, "POINT"))
        return false;
    text += strspn(text, " ZMzm");
    bool sound = (!has_parts || skip(&text, "(")) && read_part(&text, positions);
    while (sound && has_parts && skip(&text, ","))
        sound = read_part(&text, positions);
    return sound && (!has_parts || skip(&text, ")")) && !*text;
}
