/* The network of instance JSON: nodes, links, and travel without links. */
#include <math.h>

#include "formats/efforts.h"
#include "formats/json_reader.h"
#include "model/geometry.h"

static Label *read_node(JsonReader *reader, const Field *item, const char *id) {
    Instance *instance = reader->instance;
    Node *node = builder_add_node(reader->builder, id);
    for (Coordinates kind = COORDINATES_PLANE; node && kind <= COORDINATES_LON_LAT; kind++) {
        if (!read_position(item, kind, &node->position))
            continue;
        node->located = true;
        if (instance->coordinates == COORDINATES_NONE)
            instance->coordinates = kind;
        else if (instance->coordinates != kind)
            field_fail(item, "nodes have either lon and lat or x and y, not a mix of both");
    }
    return node ? &node->label : NULL;
}

static int read_end(JsonReader *reader, const Field *link, const char *key) {
    if (reader->nodes_listed)
        return read_reference(reader, link, key, LIST_NODES);
    Field field = field_member(link, key);
    IdText room;
    const char *id = field_require(&field) ? field_id(&field, &room) : NULL;
    return id ? builder_node(reader->builder, id) : NONE;
}

static void read_geometry(JsonReader *reader, const Field *item, Link *link) {
    Field field = field_member(item, "geometry");
    int count = field_length(&field);
    if (count == 1)
        field_fail(&field, "geometry needs at least two points: the link's ends");
    link->geometry = count ? ARENA_NEW(&reader->instance->arena, Position, count) : NULL;
    for (int i = 0; link->geometry && i < count; i++) {
        Field point = field_item(&field, i);
        Field x = field_item(&point, 0);
        Field y = field_item(&point, 1);
        if (!x.json || !y.json || json_array_size(point.json) > 3)
            field_fail(&point, "a point must be a list of two numbers, such as [lon, lat]");
        link->geometry[link->geometry_count++] =
            position_from(&x, &y, reader->instance->coordinates);
    }
}

/* Returns NAN if the link has no coordinates to measure it by. */
static double link_length(const Instance *instance, const Link *link) {
    if (instance->coordinates != COORDINATES_NONE && link->geometry_count) {
        double length = 0;
        for (int i = 1; i < link->geometry_count; i++)
            length +=
                position_distance(instance->coordinates, link->geometry[i - 1], link->geometry[i]);
        return length;
    }
    const Node *from = &instance->nodes[link->from];
    const Node *to = &instance->nodes[link->to];
    return from->located && to->located
               ? position_distance(instance->coordinates, from->position, to->position)
               : NAN;
}

static void read_efforts(const JsonReader *reader, const Field *item, Link *link) {
    GivenEfforts given;
    for (int field = 0; field < EFFORT_FIELDS; field++)
        given.of[field] = read_amount(item, EFFORT_NAMES[field], NAN);
    Field cost = field_member(item, "cost");
    if (!cost.json && link->from != NONE && link->to != NONE) {
        given.of[EFFORT_COST] = link_length(reader->instance, link);
        if (isnan(given.of[EFFORT_COST]))
            field_fail(
                &cost,
                "cost is missing, and the link's nodes have no coordinates to measure it by");
        else if (given.of[EFFORT_COST] > MAX_NUMBER)
            field_fail(&cost, "the link is longer than %g", MAX_NUMBER);
    }
    link_set_efforts(link, &given);
}

static void read_reverse_demand(JsonReader *reader, const Field *item, Link *link) {
    Field field = field_member(item, "reverse_demand");
    link->has_reverse_demand = field.json != NULL;
    read_amounts(reader, item, field.key, link->reverse_demand);
    if (field.json && link->service != SERVICE_BOTH)
        field_fail(&field, "reverse_demand is for a link with \"service\": \"both\"");
}

static bool has_service_rules(const Link *link) {
    const Need *need = &link->need;
    return need->optional || need->skills || need->windows.count || need->priority || need->route ||
           link->passes > 1;
}

static void read_service(JsonReader *reader, const Field *item, Link *link) {
    Field service = field_member(item, "service");
    Field required = field_member(item, "required");
    read_need(reader, item, &link->need);
    link->service = (Service)field_choice(&service, SERVICE_NAMES, SERVICE_EITHER);
    if (link->oneway && link->service >= SERVICE_BACKWARD)
        field_fail(&service, "a one-way link cannot be served \"%s\"",
                   SERVICE_NAMES[link->service]);
    read_reverse_demand(reader, item, link);
    link->passes = read_whole(item, "passes", MAX_PASSES, 1);
    link->required = field_boolean(&required, link_has_demand(link));
    if (has_service_rules(link) && !link->required && !required.json)
        builder_warn(reader->builder,
                     arena_format(&reader->instance->arena,
                                  "Link %s has rules for its service, but no demand and no "
                                  "\"required\": true, so it is not served.",
                                  link->label.id));
}

static Label *read_link(JsonReader *reader, const Field *item, const char *id) {
    Link *link = builder_add_link(reader->builder, id);
    if (!link)
        return NULL;
    link->from = read_end(reader, item, "from");
    link->to = read_end(reader, item, "to");
    link->oneway = read_flag(item, "oneway");
    link->closed = read_flag(item, "closed");
    for (int kind = 0; kind < SIZE_KINDS; kind++)
        link->max_size[kind] = read_amount(item, MAX_SIZE_NAMES[kind], INFINITY);
    read_geometry(reader, item, link);
    read_efforts(reader, item, link);
    read_service(reader, item, link);
    return &link->label;
}

static bool has_one_for_each_node(const Field *field, int nodes, const char *what) {
    return (json_is_array(field->json) && json_array_size(field->json) == (size_t)nodes) ||
           field_fail(field, "this must be a list of %d %s, one for each node", nodes, what);
}

double *read_matrix(JsonReader *reader, const Field *matrix) {
    int nodes = reader->instance->node_count;
    bool square = has_one_for_each_node(matrix, nodes, "rows");
    for (int from = 0, rows = square ? nodes : 0; from < rows; from++) {
        Field row = field_item(matrix, from);
        square &= has_one_for_each_node(&row, nodes, "numbers");
    }
    double *cells =
        square ? ARENA_NEW(&reader->instance->arena, double, (size_t)nodes *(size_t)nodes) : NULL;
    for (int from = 0; cells && from < nodes; from++) {
        Field row = field_item(matrix, from);
        for (int to = 0; to < nodes; to++) {
            Field cell = field_item(&row, to);
            cells[(size_t)from * (size_t)nodes + (size_t)to] =
                field_number(&cell, 0, MAX_NUMBER, INFINITY);
        }
    }
    return cells;
}

void require_positions(const JsonReader *reader, const Field *root, const char *purpose) {
    Field nodes = field_member(root, "nodes");
    for (int i = 0; i < reader->instance->node_count; i++) {
        Field node = field_item(&nodes, i);
        if (!reader->instance->nodes[i].located)
            field_fail(&node, "node \"%s\" has no coordinates, which %s",
                       reader->instance->nodes[i].label.id, purpose);
    }
}

static void read_metric(JsonReader *reader, const Field *root, const Field *travel) {
    Instance *instance = reader->instance;
    Field metric = field_member(travel, "metric");
    Field speed = field_member(travel, "speed");
    Field times = field_member(travel, "times");
    if (!metric.json || times.json)
        field_fail(travel, "travel needs either a metric, or costs with or without times");
    instance->travel.kind = TRAVEL_EUCLIDEAN + field_choice(&metric, METRIC_NAMES, 0);
    instance->travel.speed = field_number(&speed, 1e-9, 1e9, 1);
    if (instance->travel.kind == TRAVEL_HAVERSINE && instance->coordinates == COORDINATES_PLANE)
        field_fail(&metric, "haversine needs nodes with lon and lat, not x and y");
    require_positions(reader, root, "a metric needs");
}

static void read_travel(JsonReader *reader, const Field *root) {
    Instance *instance = reader->instance;
    Field travel = field_member(root, "travel");
    Field links = field_member(root, "links");
    if (!travel.json && json_array_size(links.json) == 0)
        field_fail(&links, "an instance needs links, or else \"travel\" with a metric or a matrix");
    if (!travel.json || !field_is_object(&travel, TRAVEL_FIELDS))
        return;
    if (instance->link_count)
        field_fail(&travel, "travel is for instances without links");
    Field costs = field_member(&travel, "costs");
    Field times = field_member(&travel, "times");
    if (!costs.json) {
        read_metric(reader, root, &travel);
        return;
    }
    if (field_member(&travel, "metric").json || field_member(&travel, "speed").json)
        field_fail(&travel, "travel has either a metric and a speed, or costs and times, not both");
    instance->travel.kind = TRAVEL_MATRIX;
    instance->travel.costs = read_matrix(reader, &costs);
    instance->travel.times = times.json ? read_matrix(reader, &times) : NULL;
}

void read_network(JsonReader *reader, const Field *root) {
    read_list(reader, root, LIST_NODES, read_node);
    reader->nodes_listed = reader->instance->node_count > 0 || field_member(root, "travel").json;
    read_list(reader, root, LIST_LINKS, read_link);
    read_travel(reader, root);
}
