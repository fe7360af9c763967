/* The parent trusts nothing that GDAL's child answers. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "base/random.h"
#include "base/utf8.h"
#include "formats/gdal/reply.h"

/* A layer in Windows-1251 with a line, a point and a polygon; a sheet; a skipped layer; a warning.
 */
static Layers sample(void) {
    char bytes[1024];
    FILE *stream = fopen("tests/fuzz/seeds/reply.bin", "rb");
    cr_assert(stream);
    Layers layers = {0};
    buffer_add(&layers.reply, bytes, fread(bytes, 1, sizeof bytes, stream));
    fclose(stream);
    return layers;
}

static bool is_utf8(const char *text) {
    return !text || !text[utf8_valid_length(text)];
}

static bool is_sound(const LayerFeature *feature) {
    bool sound = is_utf8(feature->id);
    for (const Tag *value = feature->values.items;
         value < feature->values.items + feature->values.count; value++)
        sound &= is_utf8(value->key) && is_utf8(value->value) && *value->value;
    for (const Part *part = feature->parts; part < feature->parts + feature->part_count; part++) {
        sound &= part->count > 0 && part->kind <= PART_HOLE;
        for (int i = 0; i < part->count; i++)
            sound &= isfinite(part->positions[i].x) && isfinite(part->positions[i].y);
    }
    return sound;
}

Test(reply, a_whole_reply_gives_its_layers) {
    Layers layers = sample();
    cr_assert(read_layers_reply(&layers, NULL, &(Faults){0}));
    cr_assert_eq(layers.count, 3);
    const LayerFeature *features = layers.items[0].features;
    cr_expect_str_eq(tag(&features[0].values, "name"), "Улица");
    cr_expect_str_eq(features[0].id, "7");
    cr_expect_eq(features[0].parts[0].positions[1].x, 0.002);
    cr_expect_eq(features[2].parts[1].kind, PART_HOLE);
    cr_expect_str_eq(layers.items[1].sheet, "a,b\n1,2\n");
    cr_expect(!layers.items[2].is_read && layers.items[2].feature_count == 9);
    cr_expect_str_eq(layers.warnings[0], "A warning.");
    layers_free(&layers);
}

Test(reply, a_reply_cut_anywhere_is_refused) {
    for (size_t lost = 1, size = 1; size > 0; lost++) {
        Layers layers = sample();
        Faults faults = {0};
        size = layers.reply.size -= lost;
        cr_assert_not(read_layers_reply(&layers, NULL, &faults), "%zu bytes", size);
        cr_assert_eq(faults.status, STATUS_UNREADABLE);
        layers_free(&layers);
    }
}

Test(reply, a_changed_reply_is_refused_or_gives_sound_layers) {
    Random random = {1};
    int accepted = 0;
    for (int round = 0; round < 3000; round++) {
        Layers layers = sample();
        for (int i = 0; i <= round % 3; i++)
            layers.reply.bytes[random_below(&random, (int)layers.reply.size)] =
                (char)random_below(&random, round % 2 ? 256 : 8);
        bool sound = true;
        bool is_read = read_layers_reply(&layers, NULL, &(Faults){0});
        for (const Layer *layer = layers.items; is_read && layer < layers.items + layers.count;
             layer++) {
            sound &= is_utf8(layer->name) && is_utf8(layer->crs) && is_utf8(layer->sheet);
            for (int i = 0; layer->features && i < layer->feature_count; i++)
                sound &= is_sound(&layer->features[i]);
        }
        cr_assert(sound, "round %d", round);
        accepted += is_read;
        layers_free(&layers);
    }
    cr_expect(accepted > 100 && accepted < 2900, "%d", accepted);
}
