#include "formats/maps/area.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json_guard.h"
#include "formats/json_out.h"

#define DIVIDERS " ,;\t\n"

static void add_numbers_in(json_t **numbers, const char *text) {
    for (char *end = NULL; *numbers && *(text += strspn(text, DIVIDERS)); text = end) {
        double number = strtod(text, &end);
        bool whole_word = end > text && (!*end || strchr(DIVIDERS, *end));
        json_push(numbers, whole_word ? json_real(number) : NULL);
    }
}

/* Flattens numbers, strings of numbers and lists of them. Anything else sets *numbers to NULL. */
static void add_numbers(json_t **numbers, const json_t *given) {
    for (size_t i = 0; i < json_array_size(given); i++)
        add_numbers(numbers, json_array_get(given, i));
    if (json_is_string(given))
        add_numbers_in(numbers, json_string_value(given));
    else if (!json_is_array(given))
        json_push(numbers, json_is_number(given) ? json_real(json_number_value(given)) : NULL);
}

json_t *positions_from_json(const json_t *given) {
    json_t *numbers = json_array();
    add_numbers(&numbers, given);
    size_t count = json_array_size(numbers);
    json_t *pairs = count > 0 && count % 2 == 0 ? json_array() : NULL;
    for (size_t i = 0; pairs && i < count; i += 2) {
        double x = json_real_value(json_array_get(numbers, i));
        double y = json_real_value(json_array_get(numbers, i + 1));
        json_push(&pairs, fmax(fabs(x), fabs(y)) <= MAX_NUMBER ? json_pack("[ff]", x, y) : NULL);
    }
    json_decref(numbers);
    return pairs;
}

static Position corner(const json_t *ring, size_t index) {
    const json_t *pair = json_array_get(ring, index);
    return (Position){json_number_value(json_array_get(pair, 0)),
                      json_number_value(json_array_get(pair, 1))};
}

static bool is_polygon(const json_t *rings) {
    for (size_t i = 0; i < json_array_size(rings); i++) {
        const json_t *ring = json_array_get(rings, i);
        if (json_array_size(ring) < 3)
            return false;
        for (size_t j = 0; j < json_array_size(ring); j++)
            if (!json_is_number(json_array_get(json_array_get(ring, j), 0)) ||
                !json_is_number(json_array_get(json_array_get(ring, j), 1)))
                return false;
    }
    return json_array_size(rings) > 0;
}

static void add_polygons(json_t **area, const json_t *given) {
    static const char *const holders[] = {"features", "geometry", "geometries", "coordinates"};
    if (is_polygon(given)) {
        json_push(area, json_deep_copy(given));
        return;
    }
    for (size_t i = 0; i < json_array_size(given); i++)
        add_polygons(area, json_array_get(given, i));
    const char *type = json_string_value(json_object_get(given, "type"));
    for (size_t i = 0; type && !strstr(type, "Line") && i < sizeof holders / sizeof *holders; i++)
        add_polygons(area, json_object_get(given, holders[i]));
}

static json_t *area_from_corners(const json_t *given) {
    json_t *ring = positions_from_json(given);
    Position a = corner(ring, 0);
    Position b = corner(ring, 1);
    json_t *area = NULL;
    if (json_array_size(ring) == 2)
        area = json_pack("[[[[ff][ff][ff][ff]]]]", a.x, a.y, b.x, a.y, b.x, b.y, a.x, b.y);
    else if (json_array_size(ring) > 2)
        area = json_pack("[[O]]", ring);
    json_decref(ring);
    return area;
}

json_t *area_from_json(const json_t *given) {
    const char *text = json_string_value(given);
    errno = 0;
    json_t *parsed = text ? json_parse(text, 0, NULL) : NULL;
    json_t *area = json_array();
    add_polygons(&area, parsed ? parsed : given);
    if (area && json_array_size(area) == 0) {
        json_decref(area);
        area = errno == ENOMEM ? NULL : area_from_corners(parsed ? parsed : given);
    }
    json_decref(parsed);
    return area;
}

/* Ray casting: the position is inside if a ray to the east crosses an odd number of edges, which
 * also handles holes. */
static bool polygon_holds(const json_t *rings, Position position) {
    bool inside = false;
    for (size_t i = 0; i < json_array_size(rings); i++) {
        const json_t *ring = json_array_get(rings, i);
        Position a = corner(ring, json_array_size(ring) - 1);
        for (size_t j = 0; j < json_array_size(ring); j++) {
            Position b = corner(ring, j);
            if ((a.y > position.y) != (b.y > position.y) &&
                position.x < a.x + (b.x - a.x) * (position.y - a.y) / (b.y - a.y))
                inside = !inside;
            a = b;
        }
    }
    return inside;
}

bool area_holds(const json_t *area, Position position) {
    for (size_t i = 0; i < json_array_size(area); i++)
        if (polygon_holds(json_array_get(area, i), position))
            return true;
    return !area;
}
