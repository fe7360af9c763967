/* libFuzzer's entry into every parser. FUZZ_TARGET is "solution", "options", "reply", "multipart",
 * or anything else for a file, whose format is then told by its content. scripts/fuzz gives each
 * format its seeds. */
#include <stdlib.h>
#include <string.h>

#include "api/multipart.h"
#include "base/embed.h"
#include "formats/gdal/reply.h"
#include "formats/maps/readers.h"
#include "formats/solution_json.h"
#include "jobs/deliver.h"
#include "jobs/solve.h"

EMBED_TEXT(RIVERSIDE, "examples/riverside.json");
EMBED_TEXT(CROSSING, "tests/formats/samples/crossing.osm");

enum { MAX_SIZE = 1 << 20, SMALL = 40 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void expect(bool holds, const Faults *faults) {
    if (!holds) {
        fprintf(stderr, "%s: %s\n", faults->items[0].pointer, faults->items[0].message);
        abort();
    }
}

static void deliver_all(const Instance *instance, const Solution *solution) {
    for (Format format = FORMAT_JSON; format <= FORMAT_GPKG; format++)
        free(deliver(instance, solution, &(Delivery){format, 0, true}, &(Faults){0}));
}

/* What was accepted must read back as the store keeps it, and if it is small be solved too. */
static void follow_up(const Instance *instance, bool solves) {
    Faults faults = {0};
    Document stored = {instance_to_json(instance)};
    json_t *settings = json_pack("{si}", "max_iterations", 20);
    Request request;
    expect(request_read(&request, &stored, settings, 1, &faults), &faults);
    if (solves && instance->node_count + instance->link_count + instance->stop_count < SMALL) {
        Solution *solution = solve(&request, &(SolveControl){0}, &faults);
        expect(solution || faults.status < STATUS_NO_MEMORY, &faults);
        if (solution)
            deliver_all(request.instance, solution);
        solution_free(solution);
    }
    request_free(&request);
    json_decref(settings);
    document_free(&stored);
}

static Instance *read_file(const void *bytes, size_t size, bool limited) {
    Faults faults = {0};
    Document document;
    /* A low limit stops a reader at any place. */
    Intake intake = {MAX_SIZE, 100, limited ? (int)size / 16 % 8 : 0};
    Instance *instance = document_take(&document, bytes, size, &intake, &faults)
                             ? request_read_instance(&document, NULL, &faults)
                             : NULL;
    expect(instance || (faults.count > 0 && faults.status < STATUS_NO_MEMORY), &faults);
    document_free(&document);
    return instance;
}

static void read_solution(const uint8_t *bytes, size_t size) {
    static Instance *instance;
    if (!instance)
        instance = read_file(RIVERSIDE, strlen(RIVERSIDE), false);
    Document document;
    if (!document_read(&document, bytes, size, MAX_SIZE, &(Faults){0}))
        return;
    json_decref(solution_check(instance, document.json, "", &(Faults){0}));
    free(deliver_json(instance, document.json, &(Delivery){FORMAT_GEOJSON + size % 4},
                      &(Faults){0}));
    Faults faults = {0};
    Request request = {instance,
                       SOLVERS[0],
                       {INFINITY, false, 5, 1, 1},
                       1,
                       solution_salvage(instance, document.json, "", &(Faults){0})};
    Solution *solution = request.start ? solve(&request, &(SolveControl){0}, &faults) : NULL;
    expect(solution || !request.start, &faults);
    solution_free(solution);
    solution_free(request.start);
    document_free(&document);
}

/* Lines of name=value, as a query or the flags give them. */
static void read_options(const uint8_t *bytes, size_t size) {
    char *text = strndup((const char *)bytes, size);
    json_t *settings = json_object();
    for (char *rest = text; rest;) {
        char *value = strsep(&rest, "\n");
        const char *name = strsep(&value, "=");
        settings_add(settings, name, value, &(Faults){0});
        read_start_clock(value, &(Faults){0});
    }
    Document document;
    Request request;
    document_read(&document, CROSSING, strlen(CROSSING), MAX_SIZE, &(Faults){0});
    if (request_read(&request, &document, settings, 1, &(Faults){0}))
        follow_up(request.instance, size % 4 == 0);
    request_free(&request);
    document_free(&document);
    json_decref(settings);
    free(text);
}

/* What GDAL's child may answer once a file has taken it over. */
static void read_reply(const uint8_t *bytes, size_t size) {
    Faults faults = {0};
    Layers layers = {0};
    Builder builder;
    buffer_add(&layers.reply, bytes, size);
    read_positions_reply(&layers.reply, (Position[2]){0}, 2, &(Faults){0});
    if (read_layers_reply(&layers, NULL, &faults) && builder_init(&builder, &faults)) {
        MapOptions options = NO_MAP_OPTIONS;
        options.adds_default_depot = true;
        layers_read(&builder, &options, layers.items, layers.count);
        Instance *instance = builder_finish(&builder);
        if (instance)
            follow_up(instance, false);
        instance_free(instance);
    }
    expect(faults.status != STATUS_NO_MEMORY, &faults);
    layers_free(&layers);
}

/* The first line is the Content-Type, and the rest is the body. */
static void read_form(const char *text, size_t size) {
    const char *line_end = memchr(text, '\n', size);
    char *type = line_end ? strndup(text, (size_t)(line_end - text)) : NULL;
    Faults faults = {0};
    Multipart form;
    FormPart part;
    if (is_multipart(type) &&
        multipart_open(&form, type, line_end + 1, (size_t)(text + size - line_end - 1), &faults))
        while (multipart_next(&form, &part, &faults))
            expect(part.bytes > line_end && part.bytes + part.size <= text + size, &faults);
    free(type);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    if (target && strcmp(target, "solution") == 0) {
        read_solution(bytes, size);
    } else if (target && strcmp(target, "options") == 0) {
        read_options(bytes, size);
    } else if (target && strcmp(target, "reply") == 0) {
        read_reply(bytes, size);
    } else if (target && strcmp(target, "multipart") == 0) {
        read_form((const char *)bytes, size);
    } else {
        Instance *instance = read_file(bytes, size, size % 16 == 1);
        if (instance)
            follow_up(instance, size % 4 == 0);
        instance_free(instance);
    }
    return 0;
}
