#include "formats/exports/road_words.h"

#include <string.h>

#include "formats/exports/junctions.h"
#include "formats/json_guard.h"

static const char *words_for_class(const char *highway) {
    static const char *const words[][2] = {{"motorway", "motorway"},
                                           {"trunk", "main road"},
                                           {"primary", "main road"},
                                           {"secondary", "main road"},
                                           {"residential", "side street"},
                                           {"living_street", "side street"},
                                           {"service", "service road"},
                                           {"track", "track"},
                                           {"pedestrian", "pedestrian street"},
                                           {"footway", "footpath"},
                                           {"path", "footpath"},
                                           {"cycleway", "cycle path"},
                                           {"steps", "steps"}};
    if (strstr(highway, "_link"))
        return "slip road";
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strcmp(highway, words[i][0]) == 0)
            return words[i][1];
    return "road";
}

/* The readers of maps put the road's class in its meta. */
static const char *kind_of(Export *export, const Link *link) {
    if (!link->label.meta || link->label.meta[0] != '{')
        return "road";
    json_t *meta = json_parse(link->label.meta, JSON_ALLOW_NUL, NULL);
    const char *highway = json_string_value(json_object_get(meta, "highway"));
    const char *kind = highway ? words_for_class(highway) : "road";
    export->arena.failed |= !meta;
    json_decref(meta);
    return kind;
}

const char *describe_road(Export *export, const Stretch *stretch) {
    const Step *first = stretch->first;
    if (stretch->name || !step_moves(first) || first->item == NONE ||
        export->instance->coordinates != COORDINATES_LON_LAT)
        return NULL;
    if (stretch->is_roundabout)
        return ROUNDABOUT_NAME;
    const char *kind = kind_of(export, &export->instance->links[first->item]);
    const char *neighbour = other_street_at(export, first->from, NULL);
    if (!neighbour)
        return kind;
    return arena_format(&export->arena, "%s off %s%s", kind,
                        strcmp(neighbour, ROUNDABOUT_NAME) == 0 ? "the " : "", neighbour);
}
