#include "formats/maps/area.h"

#include <assert.h>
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

typedef struct {
    Position a, b;
    int polygon;
} Edge;

/* The area is cut into bands from south to north. Each lists the edges that reach into it, polygon
 * by polygon, so that a boundary of thousands of corners costs a street only a few of them. */
struct Area {
    Edge *edges;
    size_t edge_count, band_count;
    double south, north;
    size_t *starts, *members; /* by band: where its edges' numbers begin among the members */
};

/* On average an edge is listed in at most so many bands. */
enum { BANDS_AN_EDGE = 4 };

/* Only counts the edges if there is no room for them yet. */
static void add_edges(Area *area, const json_t *polygons) {
    area->edge_count = 0;
    for (size_t polygon = 0; polygon < json_array_size(polygons); polygon++) {
        const json_t *rings = json_array_get(polygons, polygon);
        for (size_t i = 0; i < json_array_size(rings); i++) {
            const json_t *ring = json_array_get(rings, i);
            size_t count = json_array_size(ring);
            for (size_t j = 0; area->edges && j < count; j++)
                area->edges[area->edge_count + j] =
                    (Edge){corner(ring, j), corner(ring, (j + 1) % count), (int)polygon};
            area->edge_count += count;
        }
    }
}

static size_t band_of(const Area *area, double y) {
    double share = (y - area->south) / (area->north - area->south);
    return (size_t)fmin(fmax(share * (double)area->band_count, 0), (double)area->band_count - 1);
}

static size_t first_band(const Area *area, const Edge *edge) {
    return band_of(area, fmin(edge->a.y, edge->b.y));
}

static size_t last_band(const Area *area, const Edge *edge) {
    return band_of(area, fmax(edge->a.y, edge->b.y));
}

static size_t count_members(const Area *area) {
    size_t count = 0;
    for (const Edge *edge = area->edges; edge < area->edges + area->edge_count; edge++)
        count += last_band(area, edge) - first_band(area, edge) + 1;
    return count;
}

static void fill_bands(Area *area, Arena *arena) {
    for (area->band_count = area->edge_count;
         count_members(area) > BANDS_AN_EDGE * area->edge_count;)
        area->band_count /= 2;
    size_t *starts = area->starts = ARENA_NEW(arena, size_t, area->band_count + 2);
    area->members = ARENA_NEW(arena, size_t, count_members(area));
    if (arena->failed)
        return;
    const Edge *past = area->edges + area->edge_count;
    for (const Edge *edge = area->edges; edge < past; edge++)
        for (size_t band = first_band(area, edge); band <= last_band(area, edge); band++)
            starts[band + 2]++;
    for (size_t band = 2; band < area->band_count + 2; band++)
        starts[band] += starts[band - 1];
    for (const Edge *edge = area->edges; edge < past; edge++)
        for (size_t band = first_band(area, edge); band <= last_band(area, edge); band++)
            area->members[starts[band + 1]++] = (size_t)(edge - area->edges);
}

const Area *area_index(Arena *arena, const json_t *polygons) {
    Area *area = polygons ? ARENA_NEW(arena, Area, 1) : NULL;
    if (!area)
        return NULL;
    add_edges(area, polygons);
    assert(area->edge_count > 0);
    if (!(area->edges = ARENA_NEW(arena, Edge, area->edge_count)))
        return NULL;
    add_edges(area, polygons);
    area->south = area->north = area->edges[0].a.y;
    for (const Edge *edge = area->edges; edge < area->edges + area->edge_count; edge++) {
        area->south = fmin(area->south, edge->a.y);
        area->north = fmax(area->north, edge->a.y);
    }
    fill_bands(area, arena);
    return arena->failed ? NULL : area;
}

static bool is_east_of(const Edge *edge, Position position) {
    Position a = edge->a;
    Position b = edge->b;
    return (a.y > position.y) != (b.y > position.y) &&
           position.x < a.x + (b.x - a.x) * (position.y - a.y) / (b.y - a.y);
}

/* The position is inside a polygon if a ray to the east crosses an odd number of its edges, which
 * also handles holes. */
bool area_holds(const Area *area, Position position) {
    if (!area)
        return true;
    size_t band = band_of(area, position.y);
    bool inside = false;
    int polygon = NONE;
    for (size_t i = area->starts[band]; i < area->starts[band + 1]; i++) {
        const Edge *edge = &area->edges[area->members[i]];
        if (edge->polygon != polygon && inside)
            return true;
        polygon = edge->polygon;
        inside ^= is_east_of(edge, position);
    }
    return inside;
}
