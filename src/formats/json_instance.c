/* Instance JSON: its top level and its places. */
#include "formats/json_addresses.h"
#include "formats/json_reader.h"

enum { LONG_SNAP_METRES = 100 };

/* When travel is by a metric, a position needs no snapping and becomes a node of its own. */
int node_at(JsonReader *reader, const Field *item, Position position) {
    Instance *instance = reader->instance;
    const char *id = arena_format(&reader->builder->scratch, "%.15g,%.15g", position.x, position.y);
    int node = id ? builder_node(reader->builder, id) : NONE;
    if (instance->coordinates == COORDINATES_PLANE)
        field_fail(item, "lon and lat do not go with nodes that have x and y; give a node");
    else
        instance->coordinates = COORDINATES_LON_LAT;
    if (node != NONE) {
        instance->nodes[node].located = true;
        instance->nodes[node].position = position;
    }
    return node;
}

static int snapped(JsonReader *reader, const Field *item, const char *kind, const char *id,
                   Position position) {
    Instance *instance = reader->instance;
    /* A network with faults cannot be searched, and the instance is refused anyway. */
    if (reader->network_is_sound && !reader->snapper.items)
        reader->network_is_sound =
            snapper_init_nodes(&reader->snapper, &reader->builder->scratch, instance);
    if (!reader->network_is_sound)
        return NONE;
    double metres = 0;
    int node = snap(&reader->snapper, position, &metres);
    if (node == NONE)
        field_fail(item, "lon and lat need nodes with lon and lat to snap to; give a node");
    else if (metres > LONG_SNAP_METRES)
        builder_warn(reader->builder,
                     arena_format(&instance->arena,
                                  "%s %s was moved %.0f m to the nearest usable node, %s.", kind,
                                  id, metres, instance->nodes[node].label.id));
    return node;
}

static int read_place(JsonReader *reader, const Field *item, const char *kind, const char *id) {
    Position position;
    bool located = read_position(item, COORDINATES_LON_LAT, &position);
    if (located && field_member(item, "node").json)
        field_fail(item, "give either a node or lon and lat, not both");
    if (!located)
        return read_reference(reader, item, "node", LIST_NODES);
    TravelKind travel = reader->instance->travel.kind;
    return travel == TRAVEL_LINKS || travel == TRAVEL_MATRIX
               ? snapped(reader, item, kind, id, position)
               : node_at(reader, item, position);
}

static Label *read_stop(JsonReader *reader, const Field *item, const char *id) {
    Stop *stop = builder_add_stop(reader->builder, id);
    if (!stop)
        return NULL;
    stop->node = read_place(reader, item, "Stop", id);
    stop->serve = read_effort(item, "service_cost", "service_time");
    read_need(reader, item, &stop->need);
    return &stop->label;
}

static Label *read_depot(JsonReader *reader, const Field *item, const char *id) {
    Depot *depot = builder_add_depot(reader->builder, id);
    if (!depot)
        return NULL;
    depot->node = read_place(reader, item, "Depot", id);
    read_amounts(reader, item, "capacity", depot->capacity);
    return &depot->label;
}

static Label *read_facility(JsonReader *reader, const Field *item, const char *id) {
    Facility *facility = builder_add_facility(reader->builder, id);
    if (!facility)
        return NULL;
    facility->node = read_place(reader, item, "Facility", id);
    facility->visit = read_effort(item, "cost", "time");
    facility->windows = read_windows(reader, item, "time_window");
    return &facility->label;
}

static void read_places(JsonReader *reader, const Field *root) {
    read_list(reader, root, LIST_STOPS, read_stop);
    read_list(reader, root, LIST_DEPOTS, read_depot);
    read_list(reader, root, LIST_FACILITIES, read_facility);
    Field depots = field_member(root, "depots");
    if (reader->builder->needs_depots && reader->instance->depot_count == 0)
        field_fail(&depots, "an instance needs at least one depot");
}

void instance_from_json(Builder *builder, const Field *root) {
    static const char *const flows[] = {"collect", "deliver", NULL};
    Instance *instance = builder->instance;
    JsonReader reader = {.builder = builder, .instance = instance};
    if (!field_is_object(root, INSTANCE_FIELDS))
        return;
    Field flow = field_member(root, "flow");
    instance->flow = (Flow)field_choice(&flow, flows, FLOW_COLLECT);
    read_name_and_meta(&reader, root, &instance->name, &instance->meta);
    Field attribution = field_member(root, "attribution");
    if (field_string(&attribution))
        instance->attribution = arena_text(&instance->arena, field_string(&attribution));
    read_cycle(&reader, root);
    read_network(&reader, root);
    read_turns(&reader, root);
    reader.network_is_sound = builder_is_sound(builder);
    read_places(&reader, root);
    read_vehicles(&reader, root);
    read_addresses(&reader, root);
    builder->scratch.failed |= reader.turns.failed;
    ids_free(&reader.turns);
}
