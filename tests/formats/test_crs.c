#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "formats/gdal/gdal.h"

static void expect_place(const char *crs, Position position, double lon, double lat,
                         double within) {
    Faults faults = {0};
    cr_assert(gdal_to_wgs84(crs, &position, 1, &faults), "%s: %s", crs, faults.items[0].message);
    cr_expect(fabs(position.x - lon) <= within && fabs(position.y - lat) <= within,
              "%s gives %.9f,%.9f", crs, position.x, position.y);
}

static void expect_fault(const char *crs, Position position, const char *words) {
    Faults faults = {0};
    cr_assert_not(gdal_to_wgs84(crs, &position, 1, &faults), "%s", crs);
    cr_expect_eq(faults.status, STATUS_INVALID);
    cr_expect(strstr(faults.items[0].message, words), "%s", faults.items[0].message);
}

/* On the equator, the middle of UTM's zone 31 is at 3 degrees east. */
Test(crs, every_spelling_of_a_system) {
    static const char *const spellings[] = {
        "EPSG:32631",
        "epsg: 32631",
        "32631",
        "urn:ogc:def:crs:EPSG::32631",
        "urn:x-ogc:def:crs:EPSG:6.6:32631",
        "http://www.opengis.net/def/crs/EPSG/0/32631",
        "+proj=utm +zone=31 +datum=WGS84",
        ("PROJCS[\"WGS_1984_UTM_Zone_31N\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\","
         "SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],PRIMEM[\"Greenwich\",0.0],"
         "UNIT[\"Degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],"
         "PARAMETER[\"False_Easting\",500000.0],PARAMETER[\"False_Northing\",0.0],"
         "PARAMETER[\"Central_Meridian\",3.0],PARAMETER[\"Scale_Factor\",0.9996],"
         "PARAMETER[\"Latitude_Of_Origin\",0.0],UNIT[\"Meter\",1.0]]"),
    };
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        expect_place(spellings[i], (Position){500000, 0}, 3, 0, 0);
}

Test(crs, east_comes_first_whatever_the_registry_says) {
    expect_place("EPSG:4326", (Position){15.6, 48.4}, 15.6, 48.4, 0);
    expect_place("urn:ogc:def:crs:OGC:1.3:CRS84", (Position){15.6, 48.4}, 15.6, 48.4, 0);
    expect_place("EPSG:3035", (Position){4321000, 3210000}, 10, 52, 1e-8);
}

Test(crs, a_height_system_is_dropped_and_the_datum_is_shifted) {
    /* The origin of the British grid is at 2 W, 49 N on its own datum, some 120 m from ours. */
    expect_place("EPSG:7405", (Position){400000, 100000}, -2.0014, 50.7996, 1e-4);
}

Test(crs, many_positions_agree_with_the_formula_of_web_mercator) {
    enum { COUNT = 50000 };
    static Position positions[COUNT];
    static Position expected[COUNT];
    for (int i = 0; i < COUNT; i++) {
        expected[i] = (Position){-170 + 340.0 * i / COUNT, 80 * sin(i)};
        positions[i] = (Position){6378137 * expected[i].x * M_PI / 180,
                                  6378137 * asinh(tan(expected[i].y * M_PI / 180))};
    }
    cr_assert(gdal_to_wgs84("102100", positions, COUNT, &(Faults){0}));
    for (int i = 0; i < COUNT; i++)
        if (hypot(positions[i].x - expected[i].x, positions[i].y - expected[i].y) > 1e-7)
            cr_assert_fail("position %d", i);
}

Test(crs, faults_say_what_to_do) {
    expect_fault("EPSG:1", (Position){0, 0}, "\"EPSG:1\" is not known");
    expect_fault("README.md", (Position){0, 0}, "not as a file");
    expect_fault("EPSG:5701", (Position){0, 0}, "cannot be turned into longitude");
    expect_fault("EPSG:4326", (Position){400000, 100000}, "400000,100000 is no position");
}
