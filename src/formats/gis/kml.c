#include "formats/gis/kml.h"

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/gis/html_table.h"
#include "formats/xml.h"

#define BLANKS " \t\n"

enum { MAX_DEPTH = 100 };

typedef enum {
    IN_OTHER,
    IN_FOLDER,
    IN_PLACEMARK,
    IN_POINT,
    IN_LINE,
    IN_OUTER,
    IN_INNER,
    IN_DATA
} Role;

/* An element that is open. */
typedef struct {
    Role role;
    const char *name;    /* of a folder, or of a field */
    int layer, capacity; /* a folder's layer, or NONE until it has a placemark */
} Element;

typedef struct {
    XML_Parser parser;
    const LayerOptions *options;
    Layers *layers;
    Faults *faults;
    bool refused;
    Element open[MAX_DEPTH];
    int depth;
    Buffer text;                     /* since the last tag */
    Buffer tags, parts, positions;   /* of the placemark */
    const char *title, *description; /* of the placemark */
    int links, tracks;
} Reader;

static void refuse(Reader *reader, const char *problem, const char *quoted) {
    if (!reader->refused)
        fail_at(reader->faults, STATUS_UNREADABLE, NULL,
                (int)XML_GetCurrentLineNumber(reader->parser), "%s%.40s", problem, quoted);
    reader->refused = true;
    XML_StopParser(reader->parser, false);
}

static const char *without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static const char *attribute(Reader *reader, const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, name) == 0)
            return arena_text(&reader->layers->arena, attributes[1]);
    return NULL;
}

/* The innermost open element that has a role. The first of all stands for the file. */
static Element *enclosing(Reader *reader) {
    Element *element = &reader->open[reader->depth];
    while (element->role == IN_OTHER)
        element--;
    return element;
}

static bool read_number(const char **at, double *number) {
    char *end = NULL;
    *number = strtod(*at, &end);
    bool found = end > *at && isfinite(*number);
    *at = end;
    return found;
}

static bool skip_comma(const char **at) {
    const char *next = *at + strspn(*at, BLANKS);
    if (*next == ',')
        *at = next + 1;
    return *next == ',';
}

/* Google Earth allows spaces around the commas, so people's files have them. */
static bool read_position(const char **at, Position *position) {
    double height = 0;
    return read_number(at, &position->x) && skip_comma(at) && read_number(at, &position->y) &&
           (!skip_comma(at) || read_number(at, &height)) && strchr(BLANKS, **at);
}

static void add_part(Reader *reader, PartKind kind, const char *at) {
    for (Position position; *(at += strspn(at, BLANKS));) {
        const char *start = at;
        if (!read_position(&at, &position)) {
            refuse(reader, "coordinates must be lon,lat or lon,lat,height, not: ", start);
            return;
        }
        buffer_add(&reader->positions, &position, sizeof position);
    }
    int count = (int)(reader->positions.size / sizeof(Position));
    Part part = {kind, layers_keep(reader->layers, &reader->positions), count};
    if (kind == PART_POINT && count > 1)
        refuse(reader, "a point has more than one position", "");
    else if (count > 0)
        buffer_add(&reader->parts, &part, sizeof part);
}

static void add_value(Reader *reader, const char *key, const char *value) {
    if (key && value && *value)
        buffer_add(&reader->tags, &(Tag){key, value}, sizeof(Tag));
}

static Tags tags_so_far(const Reader *reader) {
    return (Tags){(Tag *)reader->tags.bytes, (int)(reader->tags.size / sizeof(Tag))};
}

/* A table in the description repeats the placemark's fields, if it has any. */
static void add_own_values(Reader *reader) {
    Arena *arena = &reader->layers->arena;
    Buffer table = {0};
    bool is_table = reader->description && read_html_table(reader->description, arena, &table);
    if (reader->tags.size == 0)
        buffer_add(&reader->tags, table.bytes, table.size);
    arena->failed |= table.failed;
    buffer_free(&table);
    Tags tags = tags_so_far(reader);
    if (!arena->failed && !tag(&tags, "name"))
        add_value(reader, "name", reader->title);
    if (!is_table)
        add_value(reader, "description", reader->description);
}

static Layer *layer_of(Reader *reader, Element *folder) {
    Layers *layers = reader->layers;
    if (folder->layer == NONE) {
        Layer *layer = layers_add(layers, folder->name);
        if (!layer)
            return NULL;
        layer->is_read = layer_is_wanted(reader->options, layer->name);
        folder->layer = layers->count - 1;
    }
    return &layers->items[folder->layer];
}

/* A folder that the option layer names takes in the folders inside it. */
static Element *folder_of_placemark(Reader *reader) {
    Element *own = enclosing(reader);
    for (int i = reader->depth; json_array_size(reader->options->names) && i >= 0; i--) {
        Element *folder = &reader->open[i];
        if (folder->role == IN_FOLDER && folder->name &&
            layer_is_wanted(reader->options, folder->name))
            return folder;
    }
    return own;
}

static void add_placemark(Reader *reader) {
    if (enclosing(reader)->role != IN_FOLDER) {
        refuse(reader, "a placemark is inside another", "");
        return;
    }
    add_own_values(reader);
    Element *folder = folder_of_placemark(reader);
    Layer *layer = layer_of(reader, folder);
    LayerFeature *feature =
        layer ? layer_add_feature(reader->layers, layer, &folder->capacity) : NULL;
    if (!feature)
        return;
    feature->values = tags_so_far(reader);
    feature->values.items = layers_keep(reader->layers, &reader->tags);
    feature->part_count = (int)(reader->parts.size / sizeof(Part));
    feature->parts = layers_keep(reader->layers, &reader->parts);
}

static Role role_of(const char *name, Role outer) {
    if (word_in(name, "Document Folder") && outer == IN_FOLDER)
        return IN_FOLDER;
    if (word_in(name, "Placemark"))
        return IN_PLACEMARK;
    if (outer != IN_PLACEMARK)
        return IN_OTHER;
    if (word_in(name, "Point"))
        return IN_POINT;
    if (word_in(name, "LineString LinearRing"))
        return IN_LINE;
    if (word_in(name, "outerBoundaryIs innerBoundaryIs"))
        return word_in(name, "outerBoundaryIs") ? IN_OUTER : IN_INNER;
    return word_in(name, "Data SimpleData") ? IN_DATA : IN_OTHER;
}

static void on_start(void *context, const char *name, const char **attributes) {
    Reader *reader = context;
    if (reader->depth == MAX_DEPTH - 1)
        refuse(reader, "the KML is nested too deeply", "");
    if (reader->refused)
        return;
    name = without_prefix(name);
    const Element *outer = enclosing(reader);
    Element element = {role_of(name, outer->role), outer->name, NONE};
    if (element.role == IN_DATA)
        element.name = attribute(reader, attributes, "name");
    if (element.role == IN_PLACEMARK)
        reader->title = reader->description = NULL;
    reader->links += word_in(name, "NetworkLink");
    reader->tracks += word_in(name, "Track");
    reader->open[++reader->depth] = element;
    reader->text.size = 0;
}

/* An element that is only text has ended inside `outer`. */
static void take_text(Reader *reader, const char *name, Element *outer, const char *text) {
    static const PartKind kinds[] = {[IN_POINT] = PART_POINT,
                                     [IN_LINE] = PART_LINE,
                                     [IN_OUTER] = PART_OUTER_RING,
                                     [IN_INNER] = PART_HOLE};
    Arena *arena = &reader->layers->arena;
    bool is_child = outer == &reader->open[reader->depth];
    if (outer->role >= IN_POINT && outer->role <= IN_INNER && word_in(name, "coordinates"))
        add_part(reader, kinds[outer->role], text);
    else if (outer->role == IN_DATA && word_in(name, "value"))
        add_value(reader, outer->name, arena_text(arena, text));
    else if (is_child && outer->role == IN_FOLDER && word_in(name, "name"))
        outer->name = arena_text(arena, text);
    else if (is_child && outer->role == IN_PLACEMARK && word_in(name, "name"))
        reader->title = arena_text(arena, text);
    else if (is_child && outer->role == IN_PLACEMARK && word_in(name, "description"))
        reader->description = arena_text(arena, text);
}

static void on_end(void *context, const char *name) {
    Reader *reader = context;
    if (reader->refused)
        return;
    name = without_prefix(name);
    Element element = reader->open[reader->depth--];
    const char *text = reader->text.size ? trim_spaces(reader->text.bytes) : "";
    if (element.role == IN_PLACEMARK)
        add_placemark(reader);
    else if (element.role == IN_DATA && word_in(name, "SimpleData"))
        add_value(reader, element.name, arena_text(&reader->layers->arena, text));
    else if (element.role == IN_OTHER && *text)
        take_text(reader, name, enclosing(reader), text);
    reader->text.size = 0;
}

static void on_text(void *context, const char *text, int length) {
    buffer_add(&((Reader *)context)->text, text, (size_t)length);
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name;
    (void)public;
    if (has_subset || system)
        refuse(context, "KML has no definitions in its DOCTYPE, and entities are not read", "");
}

static void parse(Reader *reader, const char *text) {
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    enum XML_Error error = xml_parse(reader->parser, text);
    if (error == XML_ERROR_NO_MEMORY)
        reader->layers->arena.failed = true;
    else if (error != XML_ERROR_NONE)
        refuse(reader, "the KML is cut off or damaged: ", XML_ErrorString(error));
}

static void warn_of_the_unread(Reader *reader) {
    Arena *arena = &reader->layers->arena;
    if (reader->links)
        layers_warn(reader->layers,
                    arena_format(arena,
                                 "The KML's network links (%d) are not followed. To read what "
                                 "they link to, open it in Google Earth and save that.",
                                 reader->links));
    if (reader->tracks)
        layers_warn(reader->layers,
                    arena_format(arena, "The KML's GPS tracks (%d) are not read as streets.",
                                 reader->tracks));
}

bool kml_read(const char *text, const char *name, const LayerOptions *options, Layers *layers,
              Faults *faults) {
    int first = layers->count;
    /* The text is UTF-8 by now, whatever it declares. */
    Reader reader = {XML_ParserCreate("UTF-8"), options, layers, faults,
                     .open = {{IN_FOLDER, arena_text(&layers->arena, name), NONE}}};
    layers->arena.failed |= !reader.parser;
    if (reader.parser)
        parse(&reader, text);
    XML_ParserFree(reader.parser);
    Buffer *buffers[] = {&reader.text, &reader.tags, &reader.parts, &reader.positions};
    for (size_t i = 0; i < sizeof buffers / sizeof buffers[0]; i++) {
        layers->arena.failed |= buffers[i]->failed;
        buffer_free(buffers[i]);
    }
    warn_of_the_unread(&reader);
    if (layers->arena.failed)
        return fail_memory(faults);
    return !reader.refused &&
           layers_transform(layers, first, options->crs ? options->crs : "EPSG:4326", faults);
}
