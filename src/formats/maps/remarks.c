/* One warning for each kind of tag that the instance does not follow to the letter. */
#include <inttypes.h>

#include "base/buffer.h"
#include "formats/maps/network.h"

/* By RemarkKind: how its warning begins, and how many ways and nodes it names. */
static const struct {
    const char *text;
    int most_named;
} WARNINGS[REMARK_KINDS] = {
    {"These size limits give no usable figure, and are not honoured; check them on the ground",
     100},
    {"These access values are not known, and are taken to close the road", 20},
    {"These values of oneway are not known, and are ignored", 20},
    {"These tags depend on the time, or on a size that is not given, and are not honoured", 10},
    {"These tags may keep a truck out, and are not honoured", 10},
    {"These streets to serve are closed to the vehicle, so a plan lists them as unserved", 10},
    {"These private roads are neither served nor driven", 10},
    {"These streets are for access only; the work needs them, so any route may drive them", 5},
    {"No tag says that these ferries take trucks, so they are not used", 10},
    {"These ferries have no readable duration, and are taken to go at 10 km/h", 10},
};

enum { MOST_RELATIONS_NAMED = 100 };

typedef struct {
    Buffer names;
    int count;
} Examples;

/* Counts one more, and returns whether the caller is to name it. */
static bool add_example(Examples *examples, int most_named) {
    if (++examples->count > 1 && examples->count <= most_named)
        buffer_add_text(&examples->names, ", ");
    return examples->count <= most_named;
}

static void warn(Map *map, const char *text, Examples *examples, int most_named) {
    if (examples->count > most_named)
        buffer_format(&examples->names, " and %d more", examples->count - most_named);
    map->arena->failed |= examples->names.failed;
    if (examples->count > 0 && !examples->names.failed)
        map_warn(map, "%s: %s.", text, examples->names.bytes);
    buffer_free(&examples->names);
}

static void name_element(Examples *examples, RemarkKind kind, const char *type, const char *id,
                         const char *name, const Remarks *remarks) {
    const Tag *cause = &remarks->tags[kind];
    if (cause->key && add_example(examples, WARNINGS[kind].most_named))
        buffer_format(&examples->names, "%s %s (%s%s%s=%s)", type, id, name ? name : "",
                      name ? ", " : "", cause->key, cause->value);
}

static bool is_local_and_driven(const Network *network, int pass) {
    return network->legal[pass] && network->local[pass];
}

/* A driveway that no route can use needs no warning, and nor does a closed road that is no work. */
static bool piece_concerns_routes(const Network *network, int index, RemarkKind kind) {
    const Piece *piece = &network->pieces[index];
    const Road *road = &network->map->ways[piece->way].road;
    switch (kind) {
    case REMARK_BANNED:
        return piece->link != NONE;
    case REMARK_PRIVATE:
        return piece->link == NONE && piece->required;
    case REMARK_ACCESS_ONLY:
        return is_local_and_driven(network, 2 * index) ||
               is_local_and_driven(network, 2 * index + 1);
    default:
        return piece->link != NONE || (!road->open && !road->is_driveway);
    }
}

static bool concerns_routes(const Network *network, int way, RemarkKind kind) {
    for (int i = network->first_piece[way]; i < network->first_piece[way + 1]; i++)
        if (piece_concerns_routes(network, i, kind))
            return true;
    return false;
}

static void warn_of_kind(const Network *network, RemarkKind kind) {
    Map *map = network->map;
    Examples examples = {0};
    for (int i = 0; i < map->way_count; i++) {
        const Way *way = &map->ways[i];
        if (way->remarks && concerns_routes(network, i, kind))
            name_element(&examples, kind, way->osm_id ? "way" : "street", way->id, way->name,
                         way->remarks);
    }
    for (int i = 0; i < map->point_count; i++) {
        const MapPoint *point = &map->points[i];
        if (point->rules && point->rules->remarks)
            name_element(&examples, kind, "node",
                         point->id ? point->id : position_name(point->position).text, NULL,
                         point->rules->remarks);
    }
    warn(map, WARNINGS[kind].text, &examples, WARNINGS[kind].most_named);
}

static void warn_of_restrictions(Map *map) {
    Examples ignored = {0};
    Examples conditional = {0};
    for (int i = 0; i < map->restriction_count; i++) {
        const Restriction *rule = &map->restrictions[i];
        Examples *examples = rule->is_ignored ? &ignored : &conditional;
        if ((rule->is_ignored || rule->is_conditional) &&
            add_example(examples, MOST_RELATIONS_NAMED))
            buffer_format(&examples->names, "%s%" PRId64,
                          examples->count == 1 ? "OpenStreetMap relations " : "", rule->osm_id);
    }
    warn(map, "These turn restrictions do not fit the map, and are not honoured", &ignored,
         MOST_RELATIONS_NAMED);
    warn(map, "These turn restrictions have a condition, and are taken to hold always",
         &conditional, MOST_RELATIONS_NAMED);
}

void warn_of_remarks(const Network *network) {
    for (RemarkKind kind = 0; kind < REMARK_KINDS; kind++)
        warn_of_kind(network, kind);
    warn_of_restrictions(network->map);
}
