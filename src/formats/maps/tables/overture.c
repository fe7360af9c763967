/* Overture's segments keep their names and rules in nested columns. A rule for a part of a segment
 * is taken for all of it. */
#include <string.h>

#include "base/words.h"
#include "formats/maps/tables/nested.h"

/* A member that is null counts as absent. */
static const json_t *member(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static const char *text_of(const json_t *object, const char *key) {
    return json_string_value(member(object, key));
}

static bool lists(const json_t *list, const char *words) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (word_in(json_string_value(json_array_get(list, i)), words))
            return true;
    return false;
}

static bool add(Table *table, const char *key, const char *value) {
    if (value)
        table_add_cell(table, table_column(table, key), value, strlen(value));
    return value;
}

static const char *measure_of(Table *table, const json_t *measure) {
    const char *unit = text_of(measure, "unit");
    return unit ? table_text(table, "%g %.10s", json_number_value(member(measure, "value")), unit)
                : NULL;
}

static bool add_size_limit(Table *table, const json_t *limit) {
    const char *dimension = text_of(limit, "dimension");
    return word_in(dimension, "height width length weight") &&
           word_in(text_of(limit, "comparison"), "greater_than greater_than_equal") &&
           add(table, table_text(table, "max_%s", dimension), measure_of(table, limit));
}

static bool add_access(Table *table, const json_t *rule) {
    const json_t *when = member(rule, "when");
    const json_t *modes = member(when, "mode");
    const json_t *sizes = member(when, "vehicle");
    const char *heading = text_of(when, "heading");
    bool is_denied = word_in(text_of(rule, "access_type"), "denied");
    if (modes && !lists(modes, "vehicle motor_vehicle truck hgv"))
        return !lists(modes, "foot") || add(table, "foot", is_denied ? "no" : "yes");
    if (member(when, "during"))
        return false;
    const char *key = modes ? "motor_vehicle" : "access";
    if (!is_denied && lists(member(when, "recognized"), "as_private"))
        return add(table, key, "private");
    if (!is_denied)
        return !heading && !sizes && (!member(when, "using") || add(table, key, "destination"));
    if (heading)
        return add(table, "oneway", word_in(heading, "backward") ? "yes" : "-1");
    if (sizes)
        return json_array_size(sizes) == 1 && add_size_limit(table, json_array_get(sizes, 0));
    return add(table, key, "no");
}

static bool add_rule(Table *table, const char *heading, const json_t *rule) {
    if (word_in(heading, "access_restrictions"))
        return add_access(table, rule);
    if (word_in(heading, "speed_limits"))
        return !member(rule, "when") &&
               add(table, "maxspeed", measure_of(table, member(rule, "max_speed")));
    if (word_in(heading, "level_rules"))
        return add(table, "layer",
                   table_text(table, "%g", json_number_value(member(rule, "value"))));
    const json_t *flags = member(rule, "values");
    add(table, "bridge", lists(flags, "is_bridge") ? "yes" : NULL);
    add(table, "tunnel", lists(flags, "is_tunnel") ? "yes" : NULL);
    add(table, "access", lists(flags, "is_under_construction is_abandoned") ? "no" : NULL);
    return flags;
}

bool add_overture_tags(Table *table, const char *heading, const json_t *value) {
    if (word_in(heading, "names"))
        return add(table, "names.primary", text_of(value, "primary"));
    bool is_all_read = json_is_array(value);
    for (size_t i = 0; i < json_array_size(value); i++)
        is_all_read &= add_rule(table, heading, json_array_get(value, i));
    return is_all_read;
}
