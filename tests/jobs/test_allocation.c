/* Fails each allocation in turn. The linker sends the program's calls to the wrappers here. */
#include <criterion/criterion.h>
#include <errno.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "jobs/deliver.h"
#include "jobs/solve.h"

static _Thread_local long countdown; /* the allocation that takes it to 0 fails */

static bool fails(void) {
    if (countdown <= 0 || --countdown > 0)
        return false;
    errno = ENOMEM;
    return true;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size),
    *__wrap_realloc(void *old, size_t size);

__attribute__((used)) void *__wrap_malloc(size_t size) {
    return fails() ? NULL : __real_malloc(size);
}

__attribute__((used)) void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}

__attribute__((used)) void *__wrap_realloc(void *old, size_t size) {
    return fails() ? NULL : __real_realloc(old, size);
}

// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* From the bytes to the output, as `solve` goes. Returns the instance as it was read: the plan may
 * differ, since the search can do without some of its tables. */
static char *plan(const Buffer *file, const json_t *settings, Format format, Faults *faults) {
    Document document;
    Request request = {0};
    Solution *solution = document_read(&document, file->bytes, file->size, 1 << 20, faults) &&
                                 request_read(&request, &document, settings, 1, faults)
                             ? solve(&request, &(SolveControl){0}, faults)
                             : NULL;
    char *text = solution ? deliver(request.instance, solution, &(Delivery){format}, faults) : NULL;
    json_t *read = text ? instance_to_json(request.instance) : NULL;
    bool delivered = text != NULL;
    free(text);
    if (!(text = json_to_text(read, NULL)) && delivered)
        fail_memory(faults);
    json_decref(read);
    solution_free(solution);
    request_free(&request);
    document_free(&document);
    return text;
}

static void fail_each(const char *path, const char *options, Format format) {
    char bytes[8192];
    FILE *stream = fopen(path, "rb");
    cr_assert(stream, "%s", path);
    Buffer file = {bytes, fread(bytes, 1, sizeof bytes, stream)};
    fclose(stream);
    json_t *settings = json_loads(options, 0, NULL);
    json_object_set_new(settings, "max_iterations", json_integer(3));
    char *expected = plan(&file, settings, format, &(Faults){0});
    cr_assert(expected, "%s", path);

    for (long nth = 1, left = 0; left == 0; nth++) {
        Faults faults = {0};
        countdown = nth;
        char *text = plan(&file, settings, format, &faults);
        left = countdown;
        countdown = 0;
        if (text)
            cr_assert_str_eq(text, expected, "%s: allocation %ld gives %s", path, nth, text);
        else
            cr_assert_eq(faults.status, STATUS_NO_MEMORY, "%s: allocation %ld: %s", path, nth,
                         faults.items[0].message);
        free(text);
    }
    free(expected);
    json_decref(settings);
}

#define SAMPLES "tests/formats/samples/"
#define SEEDS "tests/fuzz/seeds/"

Test(allocation, instance_json) {
    fail_each("examples/riverside.json", "{\"compactness\": 0.5}", FORMAT_JSON);
    fail_each("tests/cases/no-left-turn.json", "{}", FORMAT_SVG);
}

Test(allocation, benchmark_files) {
    fail_each(SAMPLES "carplib.dat", "{\"depots\": \"1,3\"}", FORMAT_SVG);
    fail_each(SAMPLES "turns.dat", "{}", FORMAT_CSV);
    fail_each(SAMPLES "cordeau.txt", "{}", FORMAT_JSON);
    fail_each(SAMPLES "windows.vrp", "{}", FORMAT_JSON);
    fail_each(SAMPLES "solomon.txt", "{}", FORMAT_JSON);
    fail_each(SAMPLES "vroom.json", "{}", FORMAT_CSV);
}

Test(allocation, rules_of_an_operation) {
    static const char options[] =
        "{\"break\": \"60,0,30\", \"shift\": [0, \"9:00\"], \"overtime\": \"0:01,2\", "
        "\"facility_hours\": [\"0:00-1:00\", \"2:00-8:00\"], \"open_end\": true}";
    for (Format format = FORMAT_GEOJSON; format <= FORMAT_SVG; format++)
        fail_each(SEEDS "rules.csv", options, format);
}

Test(allocation, maps) {
    static const char options[] =
        "{\"depot_at\": \"0,0\", \"area\": \"-1,-1,2,2\", \"serve\": \"all\"}";
    fail_each(SAMPLES "crossing.osm", options, FORMAT_GPX);
    fail_each(SEEDS "crossing.pbf", options, FORMAT_JSON);
    fail_each(SEEDS "overpass.json", options, FORMAT_JSON);
    fail_each(SEEDS "layer.geojson", "{}", FORMAT_GEOJSON);
    fail_each(SEEDS "shapes.csv", "{}", FORMAT_CSV);
    fail_each("examples/stops.csv", "{}", FORMAT_JSON);
}

Test(allocation, tables) {
    static const char options[] = "{\"depot_at\": \"0,0\"}";
    fail_each(SEEDS "wkb.csv", options, FORMAT_JSON);
    fail_each(SEEDS "tags.csv", options, FORMAT_JSON);
    fail_each(SEEDS "council.csv",
              "{\"depot_at\": \"0,0\", \"column\": \"exclude=ROADCLASS:Trail\"}", FORMAT_JSON);
    fail_each(SEEDS "nested.geojson", "{\"depot_at\": \"1,1\"}", FORMAT_JSON);
}

Test(allocation, gis_files) {
    static const char options[] = "{\"depot_at\": \"0,0\"}";
    fail_each(SEEDS "layer.kmz", "{}", FORMAT_GPKG);
    fail_each(SEEDS "esri.json", "{}", FORMAT_JSON);
    fail_each(SEEDS "lines.geojsonl", "{}", FORMAT_JSON);
    fail_each(SEEDS "crossing.osm.bz2", options, FORMAT_JSON);
    fail_each(SEEDS "stops.zip", "{}", FORMAT_JSON);
}

/* Each round starts a process, so this stops at the layers. */
Test(allocation, layers_from_gdal) {
    char bytes[2048];
    FILE *stream = fopen(SEEDS "block.shp.zip", "rb");
    cr_assert(stream);
    size_t size = fread(bytes, 1, sizeof bytes, stream);
    fclose(stream);
    for (long nth = 1, left = 0; left == 0; nth++) {
        Faults faults = {0};
        Document document;
        Layers layers = {0};
        countdown = nth;
        bool is_read = document_read(&document, bytes, size, 1 << 20, &faults) &&
                       document_layers(&document, NULL, NULL, &layers, &faults);
        left = countdown;
        countdown = 0;
        if (is_read)
            cr_assert_str_eq(tag(&layers.items[0].features[3].values, "ST_NAME"), "Well Row");
        else
            cr_assert_eq(faults.status, STATUS_NO_MEMORY, "allocation %ld: %s", nth,
                         faults.items[0].message);
        layers_free(&layers);
        document_free(&document);
    }
}
