/* OpenStreetMap XML, as the API, editors and Overpass write it. */
#include <errno.h>
#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/osm.h"
#include "formats/maps/readers.h"

enum { SLICE = 1 << 20, DEEPEST = 32 };

typedef struct {
    Osm osm;
    XML_Parser parser;
    int depth;
    bool in_remark;
    Buffer remark;

    /* The node, way or relation at hand. */
    int type; /* or NONE */
    OsmVersion version;
    Position position;
    Arena texts;
    Buffer tags, refs, members;
} Reader;

bool osm_xml_recognises(const char *text) {
    return text[strspn(text, " \t\n")] == '<' && memmem(text, strnlen(text, 4096), "<osm", 4);
}

static void refuse(Reader *reader, const char *why) {
    fail_at(reader->osm.map.builder->faults, STATUS_UNREADABLE, NULL,
            (int)XML_GetCurrentLineNumber(reader->parser), "%s", why);
    XML_StopParser(reader->parser, XML_FALSE);
}

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

static int64_t read_id(Reader *reader, const char *text) {
    char *end = NULL;
    errno = 0;
    int64_t id = strtoll(text, &end, 10);
    if (end == text || *end || errno)
        refuse(reader, "an id is missing, or is no whole number");
    return id;
}

static double read_degrees(const char *text) {
    char *end = NULL;
    double degrees = strtod(text, &end);
    return end == text || *end ? NAN : degrees;
}

static Position read_position(const char **attributes, const char *lon, const char *lat) {
    return (Position){read_degrees(attribute(attributes, lon)),
                      read_degrees(attribute(attributes, lat))};
}

static int type_named(const char *name) {
    static const char *const names[] = {"node", "way", "relation"};
    for (int type = OSM_NODE; type <= OSM_RELATION; type++)
        if (strcmp(name, names[type]) == 0)
            return type;
    return NONE;
}

static void add_node(Reader *reader, OsmVersion version, Position position, const Tags *tags) {
    if (!osm_add_node(&reader->osm, version, position, tags))
        refuse(reader, "a node needs a lon from -180 to 180 and a lat from -90 to 90");
}

/* An editor marks what its user has deleted with an action. */
static OsmVersion read_version(Reader *reader, const char **attributes) {
    long number = strtol(attribute(attributes, "version"), NULL, 10);
    return (OsmVersion){read_id(reader, attribute(attributes, "id")),
                        number > 0 && number <= INT32_MAX ? (int)number : 0,
                        word_in(attribute(attributes, "action"), "delete") ||
                            word_in(attribute(attributes, "visible"), "false")};
}

static void begin_element(Reader *reader, const char *name, const char **attributes) {
    reader->type = type_named(name);
    reader->in_remark = strcmp(name, "remark") == 0;
    reader->tags.size = reader->refs.size = reader->members.size = 0;
    if (reader->type != NONE) {
        reader->version = read_version(reader, attributes);
        reader->position = read_position(attributes, "lon", "lat");
    } else if (strcmp(name, "bounds") == 0) {
        osm_add_bounds(&reader->osm, (Box){read_position(attributes, "minlon", "minlat"),
                                           read_position(attributes, "maxlon", "maxlat")});
    }
}

static const char *kept(Reader *reader, const char **attributes, const char *name) {
    const char *text = arena_text(&reader->texts, attribute(attributes, name));
    reader->osm.map.arena->failed |= !text;
    return text ? text : "";
}

static void add_child(Reader *reader, const char *name, const char **attributes) {
    if (strcmp(name, "tag") == 0) {
        Tag tag = {kept(reader, attributes, "k"), kept(reader, attributes, "v")};
        buffer_add(&reader->tags, &tag, sizeof tag);
    } else if (strcmp(name, "nd") == 0) {
        int64_t ref = read_id(reader, attribute(attributes, "ref"));
        buffer_add(&reader->refs, &ref, sizeof ref);
        if (*attribute(attributes, "lon"))
            add_node(reader, (OsmVersion){ref}, read_position(attributes, "lon", "lat"),
                     &(Tags){0});
    } else if (strcmp(name, "member") == 0) {
        OsmMember member = {(OsmType)type_named(attribute(attributes, "type")),
                            read_id(reader, attribute(attributes, "ref")),
                            kept(reader, attributes, "role")};
        buffer_add(&reader->members, &member, sizeof member);
    }
}

static void on_start(void *context, const char *name, const char **attributes) {
    Reader *reader = context;
    if (++reader->depth == 1 && strcmp(name, "osm") != 0)
        refuse(reader, "the XML is no OpenStreetMap extract: it does not begin with <osm>");
    else if (reader->depth == 2)
        begin_element(reader, name, attributes);
    else if (reader->depth == 3 && reader->type != NONE)
        add_child(reader, name, attributes);
    else if (reader->depth > DEEPEST)
        refuse(reader, "the XML is nested too deeply");
}

static void on_end(void *context, const char *name) {
    (void)name;
    Reader *reader = context;
    if (reader->depth-- != 2 || !builder_is_sound(reader->osm.map.builder))
        return;
    Tags tags = {(Tag *)reader->tags.bytes, (int)(reader->tags.size / sizeof(Tag))};
    if (reader->type == OSM_NODE)
        add_node(reader, reader->version, reader->position, &tags);
    else if (reader->type == OSM_WAY)
        osm_add_way(&reader->osm, reader->version, (const int64_t *)reader->refs.bytes,
                    (int)(reader->refs.size / sizeof(int64_t)), &tags);
    else if (reader->type == OSM_RELATION)
        osm_add_relation(&reader->osm, reader->version, (const OsmMember *)reader->members.bytes,
                         (int)(reader->members.size / sizeof(OsmMember)), &tags);
    if (reader->remark.size && strstr(reader->remark.bytes, "error"))
        refuse(reader, "Overpass stopped with an error, so the extract is cut off");
    reader->in_remark = false;
    reader->remark.size = 0;
    arena_free(&reader->texts);
}

static void on_text(void *context, const char *text, int length) {
    Reader *reader = context;
    if (reader->in_remark)
        buffer_add(&reader->remark, text, (size_t)length);
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name;
    (void)system;
    (void)public;
    if (has_subset)
        refuse(context, "OpenStreetMap XML has no definitions in its DOCTYPE");
}

static void parse(Reader *reader, const char *text) {
    Builder *builder = reader->osm.map.builder;
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    bool parsed = true;
    for (size_t length = SLICE; parsed && length > 0; text += length) {
        length = strnlen(text, SLICE);
        parsed = XML_Parse(reader->parser, text, (int)length, length == 0) == XML_STATUS_OK;
    }
    enum XML_Error error = XML_GetErrorCode(reader->parser);
    builder->scratch.failed |= error == XML_ERROR_NO_MEMORY;
    if (!parsed && builder_is_sound(builder))
        fail_at(builder->faults, STATUS_UNREADABLE, NULL,
                (int)XML_GetCurrentLineNumber(reader->parser), "the XML is cut off or damaged: %s",
                XML_ErrorString(error));
}

void osm_xml_read(Builder *builder, const MapOptions *options, const char *text) {
    /* The text is UTF-8 by now, whatever it declares. */
    Reader reader = {.parser = XML_ParserCreate("UTF-8")};
    osm_init(&reader.osm, builder, options);
    builder->scratch.failed |= !reader.parser;
    if (reader.parser)
        parse(&reader, text + strspn(text, " \t\n"));
    XML_ParserFree(reader.parser);
    Buffer *buffers[] = {&reader.tags, &reader.refs, &reader.members, &reader.remark};
    for (size_t i = 0; i < sizeof buffers / sizeof buffers[0]; i++) {
        builder->scratch.failed |= buffers[i]->failed;
        buffer_free(buffers[i]);
    }
    arena_free(&reader.texts);
    osm_finish(&reader.osm);
}
