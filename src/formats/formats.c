#include "formats/formats.h"

#include "base/minmax.h"
#include "formats/benchmarks.h"
#include "formats/json_reader.h"
#include "formats/maps/addresses/list.h"
#include "formats/maps/readers.h"
#include "formats/vroom/vroom.h"

typedef struct {
    bool (*recognises)(Lines *lines);
    void (*read)(Lines *lines);
    int within; /* how many lines at the start of the file are tested */
} TextFormat;

/* The first that recognises a file reads it, so a dialect comes before its parent. */
static const TextFormat TEXT_FORMATS[] = {
    {nearp_turns_recognises, nearp_turns_read, 100}, {nearp_recognises, nearp_read, 100},
    {solomon_recognises, solomon_read, 20},          {vrplib_recognises, vrplib_read, 100},
    {carplib_recognises, carplib_read, 100},
};

/* Cordeau's format is tried last, because any row of four numbers looks like its first line. */
static const TextFormat CORDEAU = {cordeau_recognises, cordeau_read, 4};

static bool recognises(const TextFormat *format, Builder *builder, const char *text) {
    Lines lines;
    lines_open(&lines, builder, text);
    bool found = false;
    for (int seen = 0; !found && seen < format->within && lines_next(&lines); seen++)
        found = format->recognises(&lines);
    lines_close(&lines);
    return found;
}

static void refuse_map_options(const MapOptions *options, Faults *faults) {
    if (options->given)
        fail_at(faults, STATUS_INVALID, pointer_to("", options->given).text, 0,
                "the option \"%s\" is for map files (OpenStreetMap, GIS layers, CSV); an instance "
                "holds its own fleet and tasks",
                options->given);
}

static bool read_benchmark(const TextFormat *format, Builder *builder, const char *text) {
    if (!recognises(format, builder, text))
        return false;
    Lines lines;
    lines_open(&lines, builder, text);
    format->read(&lines);
    lines_close(&lines);

    return true;
}

static void read_text(Builder *builder, const MapOptions *options, const char *text) {
    for (size_t i = 0; i < sizeof TEXT_FORMATS / sizeof *TEXT_FORMATS; i++)
        if (read_benchmark(&TEXT_FORMATS[i], builder, text))
            return;
    if (csv_recognises(builder, text))
        csv_read(builder, options, text);
    else if (!read_benchmark(&CORDEAU, builder, text))
        fail_at(builder->faults, STATUS_UNREADABLE, NULL, 1,
                "the file is cut off, or in no format that arcroute reads: instance JSON, "
                "OpenStreetMap, a GIS "
                "layer, a workbook, VROOM's JSON, CARPLIB, NEARP, Cordeau, Solomon, VRPLIB, or CSV "
                "with a header that "
                "has from and to, lon and lat, or wkt");
}

static void read_json(Builder *builder, const MapOptions *options, const json_t *json) {
    const json_t *wrapped = json_object_get(json, "instance");
    Field root = field_root(wrapped ? wrapped : json, wrapped ? "/instance" : "", builder->faults);
    if (geojson_recognises(root.json)) {
        geojson_read(builder, options, &root);
    } else if (overpass_recognises(root.json)) {
        overpass_read(builder, options, &root);
    } else if (vroom_recognises(root.json)) {
        vroom_read(builder, &root);
    } else {
        instance_from_json(builder, &root);
    }
}

/* Returns whether the encoding of a layer was guessed. */
static bool read_layers(Builder *builder, const MapOptions *options, const Document *document) {
    Layers layers;
    builder->instance->from_map = true;
    if (document_layers(document, options->crs, options->layers, &layers, builder->faults)) {
        for (int i = 0; i < layers.warning_count; i++)
            builder_warn(builder, arena_text(&builder->instance->arena, layers.warnings[i]));
        layers_read(builder, options, layers.items, layers.count);
        /* What the file's reader left out may be why the rest is refused. */
        for (int i = 0; i < layers.warning_count && !builder_is_sound(builder); i++)
            fail(builder->faults, STATUS_INVALID, "%s", layers.warnings[i]);
    }
    bool guessed = layers.encoding_is_guessed;
    layers_free(&layers);
    return guessed;
}

/* The addresses come first, since they may take up entries of the option `column`. Returns whether
 * the encoding was guessed. */
static bool read_document(Builder *builder, MapOptions options, const Document *document) {
    AddressList addresses = {0};
    if (options.address_file || options.addresses_from_osm)
        options.addresses = &addresses;
    if (options.address_file)
        read_address_file(builder, &options);
    bool encoding_is_guessed = document->encoding_is_guessed;
    if (document_has_layers(document))
        encoding_is_guessed |= read_layers(builder, &options, document);
    else if (document->json)
        read_json(builder, &options, document->json);
    else if (osm_pbf_recognises(document->text, document->size))
        osm_pbf_read(builder, &options, document->text, document->size, document->intake.max_size);
    else if (osm_xml_recognises(document->text))
        osm_xml_read(builder, &options, document->text);
    else
        read_text(builder, &options, document->text);
    return encoding_is_guessed;
}

Instance *instance_read(const Document *document, const ReadOptions *options, Faults *faults) {
    Builder builder;
    if (!builder_init(&builder, faults))
        return NULL;
    builder.report = options->report;
    builder.needs_depots = !options->depots;
    builder.max_nodes = document->intake.max_nodes;
    bool encoding_is_guessed = read_document(&builder, options->map, document);
    int tasks = instance_task_count(builder.instance);
    int limit =
        document->intake.max_tasks ? min_int(document->intake.max_tasks, MAX_TASKS) : MAX_TASKS;
    if (tasks > limit)
        fail(faults, STATUS_TOO_LARGE, "the instance has %d tasks, and the limit is %d", tasks,
             limit);
    bool from_map = builder.instance->from_map;
    if (document->unread)
        builder_warn(&builder,
                     arena_format(&builder.instance->arena,
                                  "These files of the zip are not read: %s.", document->unread));
    if (encoding_is_guessed)
        builder_warn(&builder, GUESSED_ENCODING_WARNING);
    if (options->depots && builder_is_sound(&builder))
        builder_replace_depots(&builder, options->depots);
    Instance *instance = builder_finish(&builder);
    if (!from_map && faults->status != STATUS_UNREADABLE)
        refuse_map_options(&options->map, faults);
    return instance;
}
