/* OpenStreetMap PBF: a sequence of deflated blocks, which protobuf-c decodes according to
 * pbf.proto. */
#include <string.h>
#include <zlib.h>

#include "base/utf8.h"
#include "base/words.h"
#include "formats/maps/osm.h"
#include "formats/maps/readers.h"
#include "pbf.pb-c.h"

/* LARGEST_BLOCK is the format's limit in bytes, and BLOCK_MEMORY limits the memory for decoding one
 * block. */
enum { LARGEST_BLOCK = 32 << 20, BLOCK_MEMORY = 256 << 20 };

typedef struct {
    Osm osm;
    Faults *faults;
    const uint8_t *start, *at, *end;
    size_t max_size, unpacked;

    /* The block at hand. */
    Arena arena;
    size_t allocated;
    const Pbf__Block *block;
    const char **texts;
} Reader;

bool osm_pbf_recognises(const void *bytes, size_t size) {
    static const char kind[] = "\x0A\x09OSMHeader";
    return size > 4 && *(const char *)bytes == 0 &&
           memmem(bytes, size < 64 ? size : 64, kind, sizeof kind - 1);
}

static void *allocate(void *context, size_t size) {
    Reader *reader = context;
    reader->allocated += size < BLOCK_MEMORY ? size + 16 : BLOCK_MEMORY;
    return reader->allocated < BLOCK_MEMORY ? arena_array(&reader->arena, size, 1) : NULL;
}

static void free_nothing(void *context, void *memory) {
    (void)context;
    (void)memory;
}

#define UNPACK(reader, message, bytes, size) \
    pbf__##message##__unpack(&(ProtobufCAllocator){allocate, free_nothing, (reader)}, (size), \
                             (bytes))

/* Wraps round instead of overflowing: a damaged file may hold any number. */
static int64_t wrapping_add(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

/* NULL if the block has no such text. */
static const char *text_at(const Reader *reader, uint32_t index) {
    return index < reader->block->texts->n_items ? reader->texts[index] : NULL;
}

static bool read_tags(Reader *reader, const uint32_t *keys, const uint32_t *values, size_t count,
                      size_t stride, Tags *tags) {
    *tags = (Tags){count ? allocate(reader, count * sizeof(Tag)) : NULL, (int)count};
    for (size_t i = 0; tags->items && i < count; i++) {
        tags->items[i] =
            (Tag){text_at(reader, keys[i * stride]), text_at(reader, values[i * stride])};
        if (!tags->items[i].key || !tags->items[i].value)
            return false;
    }
    return tags->items || count == 0;
}

#define READ_TAGS(reader, item, tags) \
    ((item)->n_keys == (item)->n_values && \
     read_tags((reader), (item)->keys, (item)->values, (item)->n_keys, 1, (tags)))

static OsmVersion version_of(int64_t id, const Pbf__Version *version) {
    return version ? (OsmVersion){id, version->number, !version->visible} : (OsmVersion){id};
}

static OsmVersion dense_version_of(int64_t id, const Pbf__DenseVersions *versions, size_t i) {
    return (OsmVersion){id, versions && i < versions->n_numbers ? versions->numbers[i] : 0,
                        versions && i < versions->n_visible && !versions->visible[i]};
}

static bool add_node(Reader *reader, OsmVersion version, int64_t lon, int64_t lat,
                     const Tags *tags) {
    const Pbf__Block *block = reader->block;
    Position position = {((double)block->base_lon + (double)lon * block->step) / 1e9,
                         ((double)block->base_lat + (double)lat * block->step) / 1e9};
    return osm_add_node(&reader->osm, version, position, tags);
}

static bool read_dense(Reader *reader, const Pbf__Dense *dense) {
    int64_t id = 0;
    int64_t lon = 0;
    int64_t lat = 0;
    size_t at = 0;
    bool sound = dense->n_lats == dense->n_ids && dense->n_lons == dense->n_ids;
    for (size_t i = 0; sound && i < dense->n_ids; i++) {
        size_t first = at;
        while (at + 1 < dense->n_tags && dense->tags[at] != 0)
            at += 2;
        Tags tags = {0};
        id = wrapping_add(id, dense->ids[i]);
        lon = wrapping_add(lon, dense->lons[i]);
        lat = wrapping_add(lat, dense->lats[i]);
        sound = (at == first || read_tags(reader, &dense->tags[first], &dense->tags[first + 1],
                                          (at - first) / 2, 2, &tags)) &&
                add_node(reader, dense_version_of(id, dense->versions, i), lon, lat, &tags);
        at++;
    }
    return sound;
}

static void decode_deltas(int64_t *changes, size_t count) {
    for (size_t i = 1; i < count; i++)
        changes[i] = wrapping_add(changes[i - 1], changes[i]);
}

static bool read_way(Reader *reader, Pbf__Way *way) {
    Tags tags;
    if (!READ_TAGS(reader, way, &tags))
        return false;
    decode_deltas(way->nodes, way->n_nodes);
    decode_deltas(way->lons, way->n_lons);
    decode_deltas(way->lats, way->n_lats);
    osm_add_way(&reader->osm, version_of(way->id, way->version), way->nodes, (int)way->n_nodes,
                &tags);
    /* A way may carry its nodes' positions. A missing position is then out of range, so failures of
     * add_node are ignored. */
    for (size_t i = 0; i < way->n_nodes && i < way->n_lons && i < way->n_lats; i++)
        add_node(reader, (OsmVersion){way->nodes[i]}, way->lons[i], way->lats[i], &(Tags){0});
    return true;
}

static bool read_relation(Reader *reader, Pbf__Relation *relation) {
    size_t count = relation->n_members;
    OsmMember *members = allocate(reader, count * sizeof *members);
    Tags tags;
    if (!members || relation->n_roles != count || relation->n_types != count ||
        !READ_TAGS(reader, relation, &tags))
        return false;
    decode_deltas(relation->members, count);
    for (size_t i = 0; i < count; i++) {
        members[i] = (OsmMember){(OsmType)relation->types[i], relation->members[i],
                                 text_at(reader, relation->roles[i])};
        if (!members[i].role)
            return false;
    }
    osm_add_relation(&reader->osm, version_of(relation->id, relation->version), members, (int)count,
                     &tags);
    return true;
}

static bool read_group(Reader *reader, const Pbf__Group *group) {
    bool sound = !group->dense || read_dense(reader, group->dense);
    for (size_t i = 0; sound && i < group->n_nodes; i++) {
        const Pbf__Node *node = group->nodes[i];
        Tags tags;
        sound = READ_TAGS(reader, node, &tags) &&
                add_node(reader, version_of(node->id, node->version), node->lon, node->lat, &tags);
    }
    for (size_t i = 0; sound && i < group->n_ways; i++)
        sound = read_way(reader, group->ways[i]);
    for (size_t i = 0; sound && i < group->n_relations; i++)
        sound = read_relation(reader, group->relations[i]);
    return sound;
}

static bool read_data(Reader *reader, ProtobufCBinaryData bytes) {
    const Pbf__Block *block = reader->block = UNPACK(reader, block, bytes.data, bytes.len);
    if (!block || !(reader->texts = allocate(reader, block->texts->n_items * sizeof(char *))))
        return false;
    for (size_t i = 0; i < block->texts->n_items; i++) {
        ProtobufCBinaryData item = block->texts->items[i];
        char *text = allocate(reader, item.len + 1);
        if (!text)
            return false;
        if (item.len)
            memcpy(text, item.data, item.len);
        utf8_make_printable(text);
        reader->texts[i] = text;
    }
    bool sound = true;
    for (size_t i = 0; sound && i < block->n_groups; i++)
        sound = read_group(reader, block->groups[i]);
    return sound;
}

static bool read_heading(Reader *reader, ProtobufCBinaryData bytes) {
    const Pbf__Heading *heading = UNPACK(reader, heading, bytes.data, bytes.len);
    for (size_t i = 0; heading && i < heading->n_needs; i++)
        if (!word_in(heading->needs[i], "OsmSchema-V0.6 DenseNodes HistoricalInformation"))
            return fail(reader->faults, STATUS_UNREADABLE,
                        "the PBF file needs \"%s\", which arcroute does not read",
                        heading->needs[i]);
    const Pbf__Bounds *bounds = heading ? heading->bounds : NULL;
    if (bounds)
        osm_add_bounds(&reader->osm,
                       (Box){{(double)bounds->west / 1e9, (double)bounds->south / 1e9},
                             {(double)bounds->east / 1e9, (double)bounds->north / 1e9}});
    return heading != NULL;
}

static bool inflate_blob(Reader *reader, const Pbf__Blob *blob, ProtobufCBinaryData *plain) {
    if (!blob->has_plain && !blob->has_deflated)
        return fail(reader->faults, STATUS_UNREADABLE,
                    "the PBF file is damaged, or compressed by another method than zlib");
    uLongf size = blob->has_plain ? blob->plain.len : (uLongf)blob->plain_size;
    if (size > LARGEST_BLOCK)
        return false;
    if ((reader->unpacked += size) > reader->max_size)
        return fail(reader->faults, STATUS_TOO_LARGE,
                    "the file holds more than the limit of %zu bytes", reader->max_size);
    *plain = blob->has_plain ? blob->plain : (ProtobufCBinaryData){size, allocate(reader, size)};
    if (blob->has_plain || !plain->data)
        return blob->has_plain;
    int result = uncompress(plain->data, &size, blob->deflated.data, blob->deflated.len);
    reader->arena.failed |= result == Z_MEM_ERROR;
    return result == Z_OK && size == plain->len;
}

/* Consumes the next `size` bytes of the file. Returns NULL if fewer remain. */
static const uint8_t *take(Reader *reader, size_t size) {
    if (size > (size_t)(reader->end - reader->at))
        return NULL;
    reader->at += size;
    return reader->at - size;
}

static bool read_block(Reader *reader) {
    const uint8_t *bytes = take(reader, 4);
    size_t size = 0;
    for (int i = 0; bytes && i < 4; i++)
        size = size << 8 | bytes[i];
    bytes = bytes ? take(reader, size) : NULL;
    const Pbf__Envelope *envelope = bytes ? UNPACK(reader, envelope, bytes, size) : NULL;
    bytes = envelope ? take(reader, (size_t)envelope->size) : NULL;
    const Pbf__Blob *blob = bytes ? UNPACK(reader, blob, bytes, (size_t)envelope->size) : NULL;
    ProtobufCBinaryData plain = {0};
    if (!blob || !inflate_blob(reader, blob, &plain))
        return false;
    if (strcmp(envelope->kind, "OSMHeader") == 0)
        return read_heading(reader, plain);
    return strcmp(envelope->kind, "OSMData") == 0 && read_data(reader, plain);
}

/* The format has no end marker, so a file that is cut off between blocks cannot be told from one
 * that was filtered. Either lacks its relations. */
static void check_ending(Reader *reader) {
    if (reader->osm.relations.size == 0 && reader->osm.ways.size > 0)
        map_warn(&reader->osm.map,
                 "The PBF file has no relations, and so no turn restrictions. If it was not "
                 "filtered, it is cut off.");
}

void osm_pbf_read(Builder *builder, const MapOptions *options, const void *bytes, size_t size,
                  size_t max_size) {
    Reader reader = {
        .faults = builder->faults, bytes, bytes, (const uint8_t *)bytes + size, max_size};
    osm_init(&reader.osm, builder, options);
    while (reader.at < reader.end && builder_is_sound(builder)) {
        size_t offset = (size_t)(reader.at - reader.start);
        bool sound = read_block(&reader);
        builder->scratch.failed |= reader.arena.failed;
        if (!sound && builder_is_sound(builder))
            fail(reader.faults, STATUS_UNREADABLE,
                 "the PBF file is cut off or damaged, in the block at byte %zu", offset);
        arena_free(&reader.arena);
        reader.allocated = 0;
    }
    if (builder_is_sound(builder))
        check_ending(&reader);
    osm_finish(&reader.osm);
}
