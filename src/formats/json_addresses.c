/* The addresses of instance JSON, read and written. Their demands are part of their links' already.
 * Ids may repeat, since a list may have a row for each of a house's bins. */
#include "formats/json_addresses.h"

#include "formats/json_out.h"

static void read_location(const JsonReader *reader, const Field *item, Address *address) {
    bool in_plane = reader->instance->coordinates == COORDINATES_PLANE;
    static const char *const keys[] = {"x", "y", "lon", "lat"};
    address->located =
        read_position(item, in_plane ? COORDINATES_PLANE : COORDINATES_LON_LAT, &address->position);
    for (int i = 0; i < 2; i++) {
        Field other = field_member(item, keys[2 * in_plane + i]);
        if (other.json)
            field_fail(&other, "an address has the same kind of coordinates as the nodes: %s",
                       in_plane ? "x and y" : "lon and lat");
    }
}

static void read_address(JsonReader *reader, const Field *item, bool is_placed, Address *address) {
    Instance *instance = reader->instance;
    Field given = field_member(item, "id");
    Field side = field_member(item, "side");
    Field along = field_member(item, "along");
    Field reason = field_member(item, "reason");
    IdText room;
    const char *id = field_id(&given, &room);
    address->label.id = id ? arena_text(&instance->arena, id)
                           : arena_format(&instance->arena, "%d", instance->address_count);
    read_name_and_meta(reader, item, &address->label.name, &address->label.meta);
    address->link = is_placed ? read_reference(reader, item, "link", LIST_LINKS) : NONE;
    address->side = (Direction)field_choice(&side, DIRECTION_NAMES, FORWARD);
    address->along = field_number(&along, 0, 1, 0);
    if (!is_placed && field_require(&reason))
        address->reason = (Unplaced)field_choice(&reason, UNPLACED_NAMES, 0);
    read_location(reader, item, address);
    read_amounts(reader, item, "demand", address->demand);
    address->bins = read_amount(item, "bins", 1);
}

void read_addresses(JsonReader *reader, const Field *root) {
    Instance *instance = reader->instance;
    Field lists[] = {field_member(root, "addresses"), field_member(root, "unplaced_addresses")};
    int counts[] = {field_length(&lists[0]), field_length(&lists[1])};
    if (counts[0] + counts[1] == 0 ||
        !builder_has_room(reader->builder, counts[0] + counts[1] - 1, ADDRESSES_PER_NODE,
                          "addresses") ||
        !(instance->addresses = ARENA_NEW(&instance->arena, Address, counts[0] + counts[1])))
        return;
    for (int list = 0; list < 2; list++) {
        for (int i = 0; i < counts[list]; i++) {
            Field item = field_item(&lists[list], i);
            if (field_is_object(&item, list == 0 ? ADDRESS_FIELDS : UNPLACED_FIELDS))
                read_address(reader, &item, list == 0,
                             &instance->addresses[instance->address_count++]);
        }
    }
}

static json_t *address_json(const Instance *instance, const Address *address) {
    bool in_plane = instance->coordinates == COORDINATES_PLANE;
    json_t *object = labelled(&address->label);
    if (address->link == NONE) {
        json_put(&object, "reason", json_string(UNPLACED_NAMES[address->reason]));
    } else {
        json_put(&object, "link", json_string(instance->links[address->link].label.id));
        json_put(&object, "side", json_string(DIRECTION_NAMES[address->side]));
        if (address->along > 0)
            json_put(&object, "along", json_amount(address->along));
    }
    if (address->located) {
        json_put(&object, in_plane ? "x" : "lon", json_amount(address->position.x));
        json_put(&object, in_plane ? "y" : "lat", json_amount(address->position.y));
    }
    json_put(&object, "demand", json_amounts(address->demand, instance->dimensions));
    if (address->bins != 1)
        json_put(&object, "bins", json_amount(address->bins));
    return object;
}

void put_addresses(json_t **object, const Instance *instance) {
    for (int first = 0, past = 0; first < instance->address_count; first = past) {
        bool is_placed = instance->addresses[first].link != NONE;
        json_t *list = json_array();
        while (past < instance->address_count &&
               (instance->addresses[past].link != NONE) == is_placed)
            json_push(&list, address_json(instance, &instance->addresses[past++]));
        json_put(object, is_placed ? "addresses" : "unplaced_addresses", list);
    }
}
