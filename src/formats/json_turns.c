/* The turns of instance JSON: at a node, by way of links, and by their angle. */
#include <stdio.h>

#include "base/minmax.h"
#include "formats/json_reader.h"

static void check_meeting(const JsonReader *reader, const Field *item, const char *key, int index,
                          int via) {
    const Link *link = &reader->instance->links[index];
    Field field = field_member(item, key);
    if (link->from != via && link->to != via)
        field_fail(&field, "link \"%s\" does not meet node \"%s\"", link->label.id,
                   reader->instance->nodes[via].label.id);
}

static void read_ban_or_effort(const Field *item, bool *forbidden, Effort *effort) {
    *forbidden = read_flag(item, "forbidden");
    *effort = read_effort(item, "cost", "time");
    if (*forbidden && (effort->cost > 0 || effort->time > 0))
        field_fail(item, "a turn is either forbidden or has a cost and a time, not both");
}

static Label *read_turn(JsonReader *reader, const Field *item, const char *id) {
    Turn *turn = builder_add_turn(reader->builder, id);
    if (!turn)
        return NULL;
    turn->from_link = read_reference(reader, item, "from_link", LIST_LINKS);
    turn->via = read_reference(reader, item, "via", LIST_NODES);
    turn->to_link = read_reference(reader, item, "to_link", LIST_LINKS);
    read_ban_or_effort(item, &turn->forbidden, &turn->effort);
    if (turn->from_link == NONE || turn->via == NONE || turn->to_link == NONE)
        return &turn->label;
    check_meeting(reader, item, "from_link", turn->from_link, turn->via);
    check_meeting(reader, item, "to_link", turn->to_link, turn->via);
    char key[48];
    snprintf(key, sizeof key, "%d %d %d", turn->from_link, turn->via, turn->to_link);
    int earlier = ids_find(&reader->turns, key);
    if (earlier != NONE)
        field_fail(item, "the same turn is already given at position %d", earlier);
    ids_add(&reader->turns, key, item->index);
    return &turn->label;
}

/* The node that a vehicle reaches over the link from `node`; NONE if the link is not there. */
static int other_end(const Link *link, int node) {
    if (link->from == node)
        return link->to;
    return link->to == node ? link->from : NONE;
}

/* How many of the links a vehicle can pass in a row, if it passes the first in this direction. As
 * with a turn at a node, going against a one-way link is no fault: such a turn just never applies.
 */
static int count_passable(const Instance *instance, const Manoeuvre *manoeuvre,
                          Direction direction) {
    int node = link_head(&instance->links[manoeuvre->links[0]], direction);
    int count = 1;
    while (count < manoeuvre->link_count &&
           (node = other_end(&instance->links[manoeuvre->links[count]], node)) != NONE)
        count++;
    return count;
}

static void check_sequence(const Instance *instance, const Field *item,
                           const Manoeuvre *manoeuvre) {
    const int *links = manoeuvre->links;
    for (int i = 0; i < manoeuvre->link_count; i++)
        if (links[i] == NONE || instance->links[links[i]].from == NONE ||
            instance->links[links[i]].to == NONE)
            return;
    int passable = max_int(count_passable(instance, manoeuvre, FORWARD),
                           count_passable(instance, manoeuvre, BACKWARD));
    if (passable == manoeuvre->link_count)
        return;
    Field via_links = field_member(item, "via_links");
    Field field = passable == manoeuvre->link_count - 1 ? field_member(item, "to_link")
                                                        : field_item(&via_links, passable - 1);
    field_fail(&field, "link \"%s\" does not begin where the way over link \"%s\" ends",
               instance->links[links[passable]].label.id,
               instance->links[links[passable - 1]].label.id);
}

/* Returns 0 after a fault. */
static int count_via_links(const Field *via_links) {
    int count = field_length(via_links);
    if (count == 0 && json_is_array(via_links->json))
        field_fail(via_links, "via_links is empty; for a turn at one node, give via");
    if (count <= MAX_VIA_LINKS)
        return count;
    field_fail(via_links, "via_links has %d links, and the limit is %d", count, MAX_VIA_LINKS);
    return 0;
}

static Label *read_manoeuvre(JsonReader *reader, const Field *item, const char *id) {
    Field via_links = field_member(item, "via_links");
    int count = count_via_links(&via_links);
    int *links = ARENA_NEW(&reader->instance->arena, int, count + 2);
    Manoeuvre *manoeuvre = links ? builder_add_manoeuvre(reader->builder, id) : NULL;
    if (!manoeuvre)
        return NULL;
    if (field_member(item, "via").json)
        field_fail(&via_links, "a turn has either via or via_links, not both");
    links[0] = read_reference(reader, item, "from_link", LIST_LINKS);
    for (int i = 0; i < count; i++) {
        Field link = field_item(&via_links, i);
        links[i + 1] = reference_from(reader, &link, LIST_LINKS);
    }
    links[count + 1] = read_reference(reader, item, "to_link", LIST_LINKS);
    manoeuvre->links = links;
    manoeuvre->link_count = count + 2;
    read_ban_or_effort(item, &manoeuvre->forbidden, &manoeuvre->effort);
    if (count > 0)
        check_sequence(reader->instance, item, manoeuvre);
    return &manoeuvre->label;
}

static Label *read_either_turn(JsonReader *reader, const Field *item, const char *id) {
    return field_member(item, "via_links").json ? read_manoeuvre(reader, item, id)
                                                : read_turn(reader, item, id);
}

static void read_turn_rules(JsonReader *reader, const Field *root) {
    static const char *const places[] = {"anywhere", "dead_ends", NULL};
    Instance *instance = reader->instance;
    double *costs = instance->turn_costs;
    Field field = field_member(root, "turn_costs");
    Field u_turns = field_member(root, "u_turns");
    instance->u_turns_at_dead_ends_only = field_choice(&u_turns, places, 0);
    if (instance->travel.kind != TRAVEL_LINKS &&
        (field.json || instance->u_turns_at_dead_ends_only))
        field_fail(field.json ? &field : &u_turns, "turn rules need an instance with links");
    if (!field.json || !field_is_object(&field, TURN_NAMES))
        return;
    for (int kind = 0; kind < TURN_KINDS; kind++)
        costs[kind] = read_amount(&field, TURN_NAMES[kind], 0);
    bool by_angle =
        (field_member(&field, "left").json && costs[TURN_LEFT] != costs[TURN_STRAIGHT]) ||
        (field_member(&field, "right").json && costs[TURN_RIGHT] != costs[TURN_STRAIGHT]);
    if (by_angle && instance->coordinates == COORDINATES_NONE)
        field_fail(&field, "costs for left and right turns need nodes with coordinates");
    else if (by_angle)
        require_positions(reader, root, "the angles of turn_costs need");
}

void read_turns(JsonReader *reader, const Field *root) {
    read_list(reader, root, LIST_TURNS, read_either_turn);
    read_turn_rules(reader, root);
}
