#include "formats/formats.h"

#include "formats/benchmarks.h"
#include "formats/json_reader.h"

typedef struct {
    bool (*recognises)(Lines *lines);
    void (*read)(Lines *lines);
    int within; /* the telling line is among the first so many */
} TextFormat;

/* The first that recognises a file reads it, so a dialect comes before its parent. */
static const TextFormat TEXT_FORMATS[] = {
    {nearp_turns_recognises, nearp_turns_read, 100}, {nearp_recognises, nearp_read, 100},
    {vrplib_recognises, vrplib_read, 100},           {carplib_recognises, carplib_read, 100},
    {cordeau_recognises, cordeau_read, 4},
};

static bool recognises(const TextFormat *format, Builder *builder, const char *text) {
    Lines lines;
    lines_open(&lines, builder, text);
    bool found = false;
    for (int seen = 0; !found && seen < format->within && lines_next(&lines); seen++)
        found = format->recognises(&lines);
    lines_close(&lines);
    return found;
}

static void read_text(Builder *builder, const char *text) {
    for (size_t i = 0; i < sizeof TEXT_FORMATS / sizeof *TEXT_FORMATS; i++) {
        if (!recognises(&TEXT_FORMATS[i], builder, text))
            continue;
        Lines lines;
        lines_open(&lines, builder, text);
        TEXT_FORMATS[i].read(&lines);
        lines_close(&lines);
        return;
    }
    fail_at(builder->faults, STATUS_UNREADABLE, NULL, 1,
            "the file is cut off, or in no format that arcroute reads: instance JSON, CARPLIB, "
            "NEARP, Cordeau or VRPLIB");
}

Instance *instance_read(const Document *document, const ReadOptions *options, Faults *faults) {
    const char *depots = options ? options->depots : NULL;
    Builder builder;
    if (!builder_init(&builder, faults))
        return NULL;
    builder.needs_depots = !depots;
    if (document->json) {
        const json_t *wrapped = json_object_get(document->json, "instance");
        Field root =
            field_root(wrapped ? wrapped : document->json, wrapped ? "/instance" : "", faults);
        instance_from_json(&builder, &root);
    } else {
        read_text(&builder, document->text);
    }
    if (depots && builder_is_sound(&builder))
        builder_replace_depots(&builder, depots);
    return builder_finish(&builder);
}
