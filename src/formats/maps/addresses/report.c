/* The addresses as the instance lists them, and what is said of those that are not as asked. */
#include "base/utf8.h"
#include "formats/json_out.h"
#include "formats/maps/addresses/loads.h"
#include "model/days.h"

#define list_fail(map, ...) \
    fail_at((map)->builder->faults, STATUS_INVALID, "/addresses", 0, __VA_ARGS__)

const char *short_text(const Map *map, const char *text) {
    char *copy = arena_format(map->arena, "%.60s", text);
    if (copy)
        utf8_make_printable(copy);
    return copy ? copy : "";
}

const char *mention_text(const Map *map, const Mention *some, const char *singular,
                         const char *plural) {
    const char *id = short_text(map, some->first->address.label.id);
    const char *text =
        some->count == 1
            ? arena_format(map->arena, "The address \"%s\" %s", id, singular)
            : arena_format(map->arena, "%d addresses, such as \"%s\", %s", some->count, id, plural);
    return text ? text : "";
}

/* Geocoders write 0,0 for an address that they did not find. */
static bool check_positions(Map *map, AddressList *list) {
    Mention strays = {0};
    int located = 0;
    for (int i = 0; i < list->count; i++) {
        Address *address = &list->items[i].address;
        bool is_stray = address->located && why_not_on_earth(address->position);
        if (is_stray)
            mention(&strays, &list->items[i]);
        address->located &= !is_stray && (address->position.x != 0 || address->position.y != 0);
        located += address->located;
    }
    if (strays.count <= located)
        return true;
    Position at = strays.first->address.position;
    return list_fail(map, "the addresses are not on the earth, as %.9g,%.9g shows: %s", at.x, at.y,
                     why_not_on_earth((Position){at.y, at.x})
                         ? "they look projected; name their system with the option address_crs, "
                           "such as EPSG:27700"
                         : why_not_on_earth(at));
}

bool check_address_list(Map *map) {
    AddressList *list = map->options.addresses;
    if (map->way_count == 0 || map->coordinates == COORDINATES_NONE)
        return list_fail(map, "addresses need a map of streets with coordinates, and the file %s",
                         map->way_count ? "gives its streets none" : "has no streets");
    if (list->count == 0)
        return list_fail(map, "addresses=osm needs an OpenStreetMap extract with buildings or "
                              "addr:housenumber, and the file has neither; give a list instead");
    if (map->coordinates == COORDINATES_LON_LAT)
        return check_positions(map, list);
    return list->coordinates != COORDINATES_LON_LAT ||
           list_fail(map, "the addresses are on the earth, and the streets in a plane; name the "
                          "streets' system with the option crs");
}

void refuse_unplaced_list(Map *map, const SegmentIndex *streets) {
    const AddressList *list = map->options.addresses;
    const Address *far = NULL;
    bool has_position = false;
    for (int i = list->count - 1; i >= 0; i--) {
        const Address *address = &list->items[i].address;
        has_position |= address->located;
        far = address->reason == UNPLACED_FAR_FROM_STREETS ? address : far;
    }
    if (!far) {
        list_fail(map, "none of the addresses %s",
                  has_position ? "is in the area; its corners are longitude, then latitude"
                               : "has a position");
        return;
    }
    Position at = far->position;
    double distance = segment_index_nearest(streets, at).distance;
    if (isinf(distance))
        list_fail(map, "the map has no street to serve near the addresses; see the option serve");
    else
        list_fail(map, "none of the addresses is near a street; %.9g,%.9g is %.1f km from one%s",
                  at.x, at.y, distance / 1000,
                  segment_index_nearest(streets, (Position){at.y, at.x}).distance < distance / 10
                      ? ", and would be near with longitude and latitude swapped"
                      : "; check the map, and the option address_crs");
}

static void warn_of_unplaced(Map *map, const AddressList *list) {
    static const char *const causes[UNPLACED_REASONS][2] = {
        {"has no position", "have no position"},
        {"is far from any street to serve", "are far from any street to serve"},
        {"is outside the area", "are outside the area"}};
    for (Unplaced reason = 0; reason < UNPLACED_REASONS; reason++) {
        Mention some = {0};
        double demand = 0;
        for (int i = 0; i < list->count; i++) {
            const Address *address = &list->items[i].address;
            if (address->link == NONE && address->reason == reason) {
                mention(&some, &list->items[i]);
                demand += address->demand[0];
            }
        }
        if (some.count)
            map_warn(map, "%s, which leaves out a demand of %.15g. The format addresses lists all.",
                     mention_text(map, &some, causes[reason][0], causes[reason][1]),
                     tidy_sum(demand));
    }
}

static void warn_of_extra_visits(Map *map, const AddressList *list) {
    Mention some = {0};
    for (int i = 0; i < list->count; i++) {
        const MapAddress *own = &list->items[i];
        if (own->address.link != NONE &&
            need_most_days(&map->builder->instance->links[own->address.link].need) >
                visits_of(map, own).frequency)
            mention(&some, own);
    }
    if (some.count)
        map_warn(map,
                 "%s served on more days than asked, since neighbours on the same link need other "
                 "days. Each of those visits counts the whole link's demand.",
                 mention_text(map, &some, "is", "are"));
}

void map_list_addresses(Map *map) {
    const AddressList *list = map->options.addresses;
    Instance *instance = map->builder->instance;
    if (!(instance->addresses = ARENA_NEW(&instance->arena, Address, list->count)))
        return;
    for (int round = 0; round < 2; round++)
        for (int i = 0; i < list->count; i++)
            if ((list->items[i].address.link == NONE) == round)
                instance->addresses[instance->address_count++] = list->items[i].address;
    warn_of_unplaced(map, list);
    warn_of_extra_visits(map, list);
}
