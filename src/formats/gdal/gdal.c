#include "formats/gdal/gdal.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "formats/gdal/process.h"
#include "formats/gdal/reply.h"
#include "formats/xml.h"

/* Room in a reply for a fault, warnings and the names of layers. */
enum { REPLY_SLACK = 1 << 20 };

bool gdal_to_wgs84(const char *crs, Position *positions, size_t count, Faults *faults) {
    size_t size = count * sizeof *positions;
    Limits limits = limits_for(size, size + REPLY_SLACK);
    Buffer request = {0};
    Buffer reply = {0};
    begin_request(&request, &limits, TASK_TRANSFORM);
    pack_text(&request, crs);
    pack_bytes(&request, positions, size);
    bool done = ask_child(&request, &limits, &reply, faults) &&
                read_positions_reply(&reply, positions, count, faults);
    buffer_free(&request);
    buffer_free(&reply);
    return done;
}

static void pack_data_set(Buffer *request, const Files *files, const File *data_set) {
    const File *past = files->items + files->count;
    char *name = data_set_name(files, data_set);
    request->failed |= !name;
    pack_number(request, data_set->format);
    pack_text(request, name);
    free(name);
    uint32_t count = 0;
    for (const File *file = files->items; file < past; file++)
        count += is_part_of(file, data_set);
    pack_number(request, count);
    for (const File *file = files->items; file < past; file++) {
        if (!is_part_of(file, data_set))
            continue;
        /* GML is in UTF-8 by now, whatever it declares. */
        const char *start =
            file->format == GIS_GML ? xml_body(file->content.bytes) : file->content.bytes;
        pack_text(request, path_base(file->path));
        pack_bytes(request, start, file->content.size - (size_t)(start - file->content.bytes));
    }
}

static void pack_reading(Buffer *request, const Files *files, const LayerOptions *options) {
    pack_text(request, options->crs);
    pack_number(request, (uint32_t)json_array_size(options->names));
    for (size_t i = 0; i < json_array_size(options->names); i++)
        pack_text(request, json_string_value(json_array_get(options->names, i)));
    uint32_t count = 0;
    for (int i = 0; i < files->count; i++)
        count += is_for_gdal(files->items[i].format);
    pack_number(request, count);
    for (int i = 0; i < files->count; i++)
        if (is_for_gdal(files->items[i].format))
            pack_data_set(request, files, &files->items[i]);
}

/* Features take more room than in their file where that is compact or has curves. */
static size_t reply_limit(size_t size, size_t max_size) {
    return (size_t)fmin(16.0 * (double)size + 32.0 * REPLY_SLACK,
                        4.0 * (double)max_size + REPLY_SLACK);
}

bool gdal_read(const Files *files, size_t max_size, const LayerOptions *options, Layers *layers,
               Faults *faults) {
    assert(!layers->reply.bytes);
    Limits limits = limits_for(files->unpacked, reply_limit(files->unpacked, max_size));
    Buffer request = {0};
    begin_request(&request, &limits, TASK_READ);
    pack_reading(&request, files, options);
    bool answered = ask_child(&request, &limits, &layers->reply, faults);
    buffer_free(&request);
    return answered && read_layers_reply(layers, options->encoding, faults);
}
