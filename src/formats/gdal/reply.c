#include "formats/gdal/reply.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/utf8.h"
#include "formats/gdal/code_page.h"
#include "formats/gdal/message.h"

enum { MAX_WARNINGS = 20 };

typedef struct {
    Layers *layers;
    Cursor cursor;
    CodePage page;
    const char **columns; /* of the present layer */
    int column_count;
} Reader;

static bool is_garbled(Faults *faults) {
    return fail(faults, STATUS_UNREADABLE, "GDAL's answer is cut off or garbled");
}

static bool pass_on_fault(Cursor *cursor, Faults *faults) {
    Status status = take_number(cursor, STATUS_INTERNAL);
    const char *text = take_text(cursor);
    bool is_known = status == STATUS_UNREADABLE || status == STATUS_INVALID ||
                    status == STATUS_TOO_LARGE || status == STATUS_INTERNAL;
    return cursor->failed || !is_known ? is_garbled(faults) : fail(faults, status, "%s", text);
}

static bool are_finite(const Position *positions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(positions[i].x) || !isfinite(positions[i].y))
            return false;
    return true;
}

bool read_positions_reply(const Buffer *reply, Position *positions, size_t count, Faults *faults) {
    Cursor cursor = {reply->bytes, reply->size};
    Record record = take_number(&cursor, RECORD_END);
    if (record == RECORD_FAULT)
        return pass_on_fault(&cursor, faults);
    size_t size = 0;
    const char *bytes = take_bytes(&cursor, &size);
    if (cursor.failed || record != RECORD_POSITIONS || size != count * sizeof *positions)
        return is_garbled(faults);
    if (size > 0)
        memcpy(positions, bytes, size);
    return are_finite(positions, count) || is_garbled(faults);
}

/* For the names of layers and systems, which end up in messages. NULL if it is empty. */
static const char *take_name(Reader *reader) {
    char *name = arena_text(&reader->layers->arena, take_text(&reader->cursor));
    if (name)
        utf8_make_printable(name);
    return name && *name ? name : NULL;
}

static const char *take_users_text(Reader *reader) {
    return code_page_text(&reader->page, take_text(&reader->cursor), &reader->layers->arena);
}

static bool is_sound(const Reader *reader) {
    return !reader->cursor.failed && !reader->layers->arena.failed;
}

static void read_values(Reader *reader, Tags *values) {
    int count = take_count(&reader->cursor);
    reader->cursor.failed |= count > reader->column_count;
    values->items = ARENA_NEW(&reader->layers->arena, Tag, is_sound(reader) ? count : 0);
    for (int i = 0; i < count && is_sound(reader); i++) {
        uint32_t column = take_number(&reader->cursor, (uint32_t)reader->column_count - 1);
        Tag value = {reader->columns[column], take_users_text(reader)};
        if (*value.value)
            values->items[values->count++] = value;
    }
}

static void read_part(Reader *reader, Part *part, const Part *previous) {
    size_t size = 0;
    part->kind = take_number(&reader->cursor, PART_HOLE);
    const char *bytes = take_bytes(&reader->cursor, &size);
    part->count = (int)(size / sizeof(Position));
    part->positions = ARENA_NEW(&reader->layers->arena, Position, part->count);
    if (!part->positions)
        return;
    memcpy(part->positions, bytes, (size_t)part->count * sizeof(Position));
    reader->cursor.failed |=
        part->count == 0 || !are_finite(part->positions, (size_t)part->count) ||
        (part->kind == PART_POINT && part->count > 1) ||
        (part->kind == PART_HOLE && (!previous || previous->kind < PART_OUTER_RING));
}

static void read_feature(Reader *reader, LayerFeature *feature) {
    const char *id = take_users_text(reader);
    feature->id = *id ? id : NULL;
    read_values(reader, &feature->values);
    int count = take_count(&reader->cursor);
    feature->parts = ARENA_NEW(&reader->layers->arena, Part, count);
    for (int i = 0; i < count && is_sound(reader); i++)
        read_part(reader, &feature->parts[feature->part_count++],
                  i ? &feature->parts[i - 1] : NULL);
}

static bool next_is_feature(Cursor *cursor) {
    Cursor ahead = *cursor;
    bool found = take_number(&ahead, RECORD_END) == RECORD_FEATURE;
    *cursor = found ? ahead : *cursor;
    return found;
}

static void read_content(Reader *reader, Layer *layer, Record record) {
    if (record == RECORD_SHEET) {
        layer->sheet = take_users_text(reader);
        layer->feature_count = (int)take_number(&reader->cursor, INT_MAX);
        return;
    }
    reader->column_count = take_count(&reader->cursor);
    reader->columns = ARENA_NEW(&reader->layers->arena, const char *, reader->column_count);
    for (int i = 0; i < reader->column_count && is_sound(reader); i++)
        reader->columns[i] = take_users_text(reader);
    layer->features = NULL;
    layer->feature_count = 0;
    for (int capacity = 0; is_sound(reader) && next_is_feature(&reader->cursor);) {
        LayerFeature *feature = layer_add_feature(reader->layers, layer, &capacity);
        if (feature)
            read_feature(reader, feature);
    }
}

/* The user knows better than the file, whose encoding is often only a program's default. */
static void choose_code_page(Reader *reader, const char *given, const char *declared) {
    Arena *arena = &reader->layers->arena;
    if (code_page_open(&reader->page, given ? given : declared, arena))
        return;
    reader->layers->encoding_is_guessed = true;
    arena->failed |= !code_page_open(&reader->page, "WINDOWS-1252", arena);
}

/* A layer is read as UTF-8, and again in its code page if that proves wrong. */
static bool read_layer(Reader *reader, Layer *layer, Record record, const char *encoding,
                       Faults *faults) {
    const char *declared = take_text(&reader->cursor);
    Cursor start = reader->cursor;
    read_content(reader, layer, record);
    if (is_sound(reader) && !seems_utf8(&reader->page)) {
        choose_code_page(reader, encoding, declared);
        reader->cursor = start;
        read_content(reader, layer, record);
    }
    bool decoded = !is_sound(reader) || reader->page.invalid == 0 ||
                   fail(faults, STATUS_UNREADABLE,
                        "the text of layer \"%.100s\" is not in UTF-8 or %.40s; the option "
                        "encoding names another",
                        layer->name, reader->page.name);
    code_page_close(&reader->page);
    return decoded;
}

static bool read_record(Reader *reader, Record record, const char *encoding, Faults *faults) {
    Layers *layers = reader->layers;
    if (record == RECORD_FAULT)
        return pass_on_fault(&reader->cursor, faults);
    if (record != RECORD_LAYER && record != RECORD_SHEET && record != RECORD_SKIPPED &&
        record != RECORD_WARNING)
        return is_garbled(faults);
    const char *name = take_name(reader);
    if (record == RECORD_WARNING) {
        layers_warn(layers, layers->warning_count < MAX_WARNINGS ? name : NULL);
        return true;
    }
    Layer *layer = layers_add(layers, name ? name : "features");
    if (!layer)
        return fail_memory(faults);
    layer->crs = take_name(reader);
    layer->is_read = record != RECORD_SKIPPED;
    if (!layer->is_read)
        layer->feature_count = (int)take_number(&reader->cursor, INT_MAX);
    return !layer->is_read || read_layer(reader, layer, record, encoding, faults);
}

bool read_layers_reply(Layers *layers, const char *encoding, Faults *faults) {
    Reader reader = {layers, {layers->reply.bytes, layers->reply.size}};
    for (Record record = 0; (record = take_number(&reader.cursor, RECORD_END)) != RECORD_END;) {
        if (layers->arena.failed)
            break;
        if (!read_record(&reader, record, encoding, faults))
            return false;
    }
    return !layers->arena.failed || fail_memory(faults);
}
