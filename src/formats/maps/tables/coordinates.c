/* Which coordinate system a table is in, and the way from there to WGS 84. */
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/gdal/gdal.h"
#include "formats/maps/tables/reading.h"

/* Longitudes and latitudes on datums that lie within about two metres of WGS 84: its own, ETRS89,
 * NAD83, GDA, NZGD2000, SIRGAS, JGD, CGCS2000, Hartebeesthoek94 and their national forms. */
#define LIKE_WGS84 \
    "wgs84 crs84 crs83 4326 4979 4258 4937 4171 4619 4151 6706 4269 4152 4759 6318 4617 4283 " \
    "7844 " \
    "4167 4674 4170 4686 4612 6668 4490 4148 4737"

/* Projected coordinates are at least this far from their origin, as a drawing's seldom are. */
#define FAR_FROM_ORIGIN 1e5

/* Degrees. Coordinates that a transformation moves further were not in a system of degrees. */
#define FURTHEST_SHIFT 3.0

typedef struct {
    size_t count;
    Position low, high;
    bool has_fractions;
    const Row *stray; /* the first with a position that is not on the earth */
    Position stray_position;
} Extent;

static void widen(Extent *extent, const Row *row, Position at) {
    extent->count++;
    extent->low = (Position){fmin(extent->low.x, at.x), fmin(extent->low.y, at.y)};
    extent->high = (Position){fmax(extent->high.x, at.x), fmax(extent->high.y, at.y)};
    extent->has_fractions |= at.x != floor(at.x) || at.y != floor(at.y);
    if (!extent->stray && why_not_on_earth(at)) {
        extent->stray = row;
        extent->stray_position = at;
    }
}

/* With `positions`, also copies them all there, or with `writes` back from there. */
static Extent visit(const Table *table, Position *positions, bool writes) {
    Extent extent = {0, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
        for (int i = 0; i < row->part_count; i++) {
            const Part *part = &row->parts[i];
            for (int at = 0; part->kind <= PART_LINE && at < part->count; at++) {
                if (positions && writes)
                    part->positions[at] = positions[extent.count];
                else if (positions)
                    positions[extent.count] = part->positions[at];
                widen(&extent, row, part->positions[at]);
            }
        }
    }
    return extent;
}

static double span_of(const Extent *extent) {
    return fmax(extent->high.x - extent->low.x, extent->high.y - extent->low.y);
}

static bool is_like_wgs84(const char *crs) {
    const char *code = crs + strlen(crs);
    while (code > crs && !strchr(":/#", code[-1]))
        code--;
    return !strpbrk(crs, "[+") && code_in(code, LIKE_WGS84);
}

/* Returns false after a fault. */
static bool transform(Reading *reading, Extent *extent) {
    Table *table = reading->table;
    Extent given = *extent;
    Position *positions = ARENA_NEW(table->arena, Position, given.count);
    if (!positions)
        return false;
    visit(table, positions, false);
    if (!gdal_to_wgs84(reading->crs, positions, given.count, table->builder->faults))
        return false;
    /* Beside a list of addresses, the option crs may be meant for that alone. */
    if (reading->map->options.addresses && !table->crs && !given.stray &&
        (fabs(positions->x - given.low.x) > FURTHEST_SHIFT ||
         fabs(positions->y - given.low.y) > FURTHEST_SHIFT)) {
        reading->crs = NULL;
        return true;
    }
    *extent = visit(table, positions, true);
    /* Degrees that are taken for metres shrink a town to a speck. */
    return given.stray || span_of(&given) > 1 || span_of(extent) >= span_of(&given) / 1000 ||
           table_fail(table, NULL, NULL,
                      "the coordinate system %s is projected, but the coordinates look like "
                      "degrees; if they are, give the option crs as EPSG:4326",
                      excerpt(table, reading->crs));
}

static void refuse_stray(Reading *reading, const Extent *extent) {
    Position at = extent->stray_position;
    bool looks_swapped = !why_not_on_earth((Position){at.y, at.x});
    table_fail(reading->table, extent->stray, NULL, "%.9g,%.9g is not on the earth: %s", at.x, at.y,
               looks_swapped ? why_not_on_earth(at)
                             : "the coordinates look projected; name their system with the option "
                               "crs, such as EPSG:27700");
}

/* GIS programs also label longitude and latitude as x and y. In the plane they would make a town a
 * hundredth of a metre wide. */
static Coordinates judge_plane(const Table *table, const Extent *extent) {
    double span = span_of(extent);
    double nearest = fmin(fabs(extent->low.x), fabs(extent->low.y));
    double furthest = fmax(fabs(extent->low.x), fabs(extent->low.y));
    if (!extent->stray && span > 0 && span < 1 && furthest > 1) {
        table_warn(table, "x and y look like degrees, and are read as longitude and latitude. If "
                          "they are not, give the option crs as plane.");
        return COORDINATES_LON_LAT;
    }
    if (!extent->stray && extent->has_fractions && span < 10 && furthest > span)
        table_warn(table, "x and y may be degrees, but are read as a plane. If they are longitude "
                          "and latitude, give the option crs as EPSG:4326.");
    else if (nearest > FAR_FROM_ORIGIN)
        table_warn(table, "x and y look projected, and are read as a plane. To place them on the "
                          "earth, name their system with the option crs, such as EPSG:27700.");
    return COORDINATES_PLANE;
}

void place_on_earth(Reading *reading) {
    Table *table = reading->table;
    const char *given = reading->map->options.crs;
    Extent extent = visit(table, NULL, false);
    /* Columns that are headed lon and lat are what they say, beside a layer that needs the
     * option. */
    bool is_settled = reading->source == NO_FIELD ? table->is_in_wgs84
                                                  : reading->source == FIELD_LON && !extent.stray;
    is_settled |=
        reading->map->options.addresses && table->crs && is_like_wgs84(table->crs) && !extent.stray;
    reading->crs = given && !is_settled ? given : table->crs;
    if (!reading->crs && reading->srid)
        reading->crs = table_text(table, "EPSG:%d", reading->srid);
    if (extent.count == 0)
        reading->coordinates = COORDINATES_NONE;
    else if (word_in(reading->crs, "plane"))
        reading->coordinates = COORDINATES_PLANE;
    else if (!reading->crs && reading->source == FIELD_X)
        reading->coordinates = judge_plane(table, &extent);
    else
        reading->coordinates = COORDINATES_LON_LAT;
    if (reading->coordinates != COORDINATES_LON_LAT)
        return;
    bool is_projected = reading->crs && !is_settled && !is_like_wgs84(reading->crs);
    if ((!is_projected || transform(reading, &extent)) && extent.stray)
        refuse_stray(reading, &extent);
}
