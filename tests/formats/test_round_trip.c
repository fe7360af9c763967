/* The service keeps an instance as JSON, so a field that the writer drops is a rule that is broken.
 */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "formats/json_fields.h"
#include "tests/support/fixtures.h"

#define LABEL(id) "'id':'" id "','name':'The " id "','meta':{'own':[#]}"
#define NEED "'demand':[#,#],'skills':['grit'],'penalty':#,'priority':%,'route':'north'"

/* Between them, these give every field a value that is not its default, in the form in which it is
 * written. Each # stands for a greater number than the last, and each % for a small whole one. */
// clang-format off
static const char *const PATTERNS[] = {
    "{'name':'All','meta':[#],'attribution':'Nobody','flow':'deliver','u_turns':'dead_ends',"
    "'turn_costs':{'straight':#,'left':#,'right':#,'u_turn':#},'days':['mon','wed','fri'],"
    "'nodes':[{" LABEL("a") ",'lon':1,'lat':2},{'id':'b','lon':3,'lat':4}],"
    "'links':[{" LABEL("ab") "," NEED ",'from':'a','to':'b','time_window':[[#,#],[#,null]],"
    "'cost':#,'time':#,'service_cost':#,'service_time':#,'reverse_cost':#,'reverse_time':#,"
    "'reverse_service_cost':#,'reverse_service_time':#,'service':'both','reverse_demand':[#,#],"
    "'passes':%,'max_height':#,'max_width':#,'max_length':#,'max_weight':#,"
    "'geometry':[[1,2],[2,2],[3,4]]},"
    "{'id':'ba','from':'b','to':'a','cost':#,'oneway':true,'closed':true,'demand':[0,0],"
    "'required':true,'frequency':2},"
    "{'id':'aa','from':'a','to':'a','cost':#,'demand':[0,0],'service':'both',"
    "'reverse_demand':[0,#],'required':false},"
    "{'id':'bb','from':'b','to':'b','cost':#,'demand':[#,0],'service':'both',"
    "'reverse_demand':[0,0],'day_patterns':[['wed','fri'],['mon','fri']]}],"
    "'stops':[{" LABEL("school") "," NEED ",'node':'b','time_window':[#,#],'service_cost':#,"
    "'service_time':#,'day_patterns':[['fri']]},"
    "{'id':'shop','lon':1,'lat':2,'demand':[#,#],'frequency':3}],"
    "'depots':[{" LABEL("yard") ",'node':'b','capacity':[#,null]},{'id':'home','lon':1,'lat':2}],"
    "'facilities':[{" LABEL("tip") ",'node':'a','cost':#,'time':#,'time_window':[[#,#],[#,#]]},"
    "{'id':'barn','lon':3,'lat':4}],"
    "'vehicles':[{" LABEL("truck") ",'depot':'yard','end_depot':'home','count':%,"
    "'capacity':[#,#],'max_duration':#,'fixed_cost':#,'shift':[#,#],'skills':['grit','plough'],"
    "'height':#,'width':#,'length':#,'weight':#,'cost_factor':#,'time_cost':#,'speed_factor':#,"
    "'overtime':{'after':#,'cost':#},'days':['mon','fri'],"
    "'breaks':[{'duration':%,'after':[#,#]},{'duration':%,'after':[#,#]}]},"
    "{'id':'walker','open_end':true,'cost_factor':0,'overtime':{'after':0,'cost':#}}],"
    "'turns':[{" LABEL("gap") ",'from_link':'ab','via_links':['bb','ba'],'to_link':'aa','cost':#,"
    "'time':#},"
    "{" LABEL("left") ",'from_link':'ab','via':'b','to_link':'ba','cost':#,'time':#},"
    "{'id':'back','from_link':'ab','via_links':['ba'],'to_link':'ab','forbidden':true},"
    "{'id':'right','from_link':'ba','via':'a','to_link':'ab','forbidden':true}],"
    "'addresses':[{" LABEL("1") ",'link':'ab','side':'backward','along':0.25,'lon':1,'lat':2,"
    "'demand':[#,#],'bins':%},{'id':'1','link':'ba','side':'forward','demand':[0,0]}],"
    "'unplaced_addresses':[{" LABEL("2") ",'reason':'outside_area','lon':5,'lat':6,'demand':[#,#],"
    "'bins':0},{'id':'3','reason':'no_position','demand':[#,0]}]}",

    "{'nodes':[{'id':'a','x':#,'y':#}],'links':[{'id':'aa','from':'a','to':'a','cost':#}],"
    "'depots':[{'id':'yard','node':'a'}],'vehicles':[{'id':'van'}],"
    "'addresses':[{'id':'1','link':'aa','side':'forward','x':#,'y':#,'demand':#}],"
    "'unplaced_addresses':[{'id':'2','reason':'far_from_streets','x':#,'y':#,'demand':#}]}",

    "{'nodes':[{'id':'a','x':#,'y':#}],'travel':{'metric':'euclidean_rounded','speed':#},"
    "'depots':[{'id':'yard','node':'a'}],'vehicles':[{'id':'van'}]}",

    "{'nodes':[{'id':'a'},{'id':'b'}],'travel':{'costs':[[0,#],[null,0]],'times':[[0,#],[#,0]]},"
    "'depots':[{'id':'yard','node':'a'}],'vehicles':[{'id':'van'}]}",
};
// clang-format on

enum { PATTERN_COUNT = sizeof PATTERNS / sizeof *PATTERNS };

static json_t *fill(const char *pattern, uint64_t seed) {
    Random random = {seed};
    Buffer text = {0};
    for (int number = 0; *pattern; pattern++) {
        if (*pattern == '#')
            buffer_format(&text, "%d.%d", number += 25 + random_below(&random, 1000),
                          1 + random_below(&random, 99999));
        else if (*pattern == '%')
            buffer_format(&text, "%d", 2 + random_below(&random, MAX_PASSES - 1));
        else
            buffer_add(&text, *pattern == '\'' ? "\"" : pattern, 1);
    }
    char *filled = buffer_take(&text, NULL);
    json_error_t error;
    json_t *json = json_loads(filled, JSON_REJECT_DUPLICATES, &error);
    cr_assert(json, "%s in %s", error.text, filled);
    free(filled);
    return json;
}

/* Whether the value, or any item of it if it is a list, has this member. */
static bool has_member(const json_t *json, const char *key) {
    bool found = json_object_get(json, key) != NULL;
    for (size_t i = 0; i < json_array_size(json); i++)
        found |= has_member(json_array_get(json, i), key);
    return found;
}

static void expect_all(const char *const *fields, const json_t *objects, const char *where) {
    for (; *fields; fields++)
        cr_expect(has_member(objects, *fields), "no pattern sets %s in %s", *fields, where);
}

/* The same for the member `key` of each object. */
static void expect_all_in(const char *const *fields, const json_t *objects, const char *key) {
    json_t *members = json_array();
    for (size_t i = 0; i < json_array_size(objects); i++)
        json_array_append(members, json_object_get(json_array_get(objects, i), key));
    expect_all(fields, members, key);
    json_decref(members);
}

Test(round_trip, the_patterns_set_every_field_that_the_reader_knows) {
    json_t *instances = json_array();
    for (int i = 0; i < PATTERN_COUNT; i++)
        json_array_append_new(instances, fill(PATTERNS[i], 1));
    const json_t *vehicles = json_object_get(json_array_get(instances, 0), "vehicles");
    expect_all(INSTANCE_FIELDS, instances, "the instance");
    for (List list = 0; list < LIST_COUNT; list++)
        expect_all_in(ITEM_FIELDS[list], instances, LIST_NAMES[list]);
    expect_all_in(ADDRESS_FIELDS, instances, "addresses");
    expect_all_in(UNPLACED_FIELDS, instances, "unplaced_addresses");
    expect_all_in(TRAVEL_FIELDS, instances, "travel");
    expect_all_in(TURN_NAMES, instances, "turn_costs");
    expect_all_in(OVERTIME_FIELDS, vehicles, "overtime");
    expect_all_in(BREAK_FIELDS, vehicles, "breaks");
    json_decref(instances);
}

static bool agree_on(const json_t *a, const json_t *b, const char *key) {
    return json_equal(json_object_get(a, key), json_object_get(b, key));
}

/* The one change that reading is meant to make: a place's position becomes the node that is there.
 */
static void snap_places(json_t *instance, List list) {
    const json_t *places = json_object_get(instance, LIST_NAMES[list]);
    const json_t *nodes = json_object_get(instance, "nodes");
    for (size_t i = 0; i < json_array_size(places); i++) {
        json_t *place = json_array_get(places, i);
        for (size_t k = 0; k < json_array_size(nodes); k++) {
            const json_t *node = json_array_get(nodes, k);
            if (!agree_on(place, node, "lon") || !agree_on(place, node, "lat"))
                continue;
            json_object_del(place, "lon");
            json_object_del(place, "lat");
            json_object_set(place, "node", json_object_get(node, "id"));
        }
    }
}

static char *read_and_write(const char *text) {
    Instance *instance = instance_from_text(text);
    json_t *json = instance_to_json(instance);
    char *written = json_to_text(json, NULL);
    json_decref(json);
    instance_free(instance);
    return written;
}

static void expect_round_trip(json_t *given) {
    char *text = json_dumps(given, 0);
    char *once = read_and_write(text);
    char *twice = read_and_write(once);
    json_t *written = json_loads(once, 0, NULL);
    for (List list = LIST_STOPS; list <= LIST_FACILITIES; list++)
        snap_places(given, list);
    cr_assert(json_equal(given, written), "%s\nwas written as\n%s", text, once);
    cr_assert_str_eq(once, twice);
    json_decref(written);
    free(text);
    free(once);
    free(twice);
}

Test(round_trip, every_field_is_written_as_it_was_given) {
    for (uint64_t seed = 1; seed <= 50; seed++) {
        for (int i = 0; i < PATTERN_COUNT; i++) {
            json_t *given = fill(PATTERNS[i], seed);
            expect_round_trip(given);
            json_decref(given);
        }
    }
}
