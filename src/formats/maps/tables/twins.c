/* osmnx and GMNS list a two-way street once for each direction. */
#include <stdio.h>

#include "formats/maps/tables/reading.h"

/* Columns that only such lists have. */
#define DIRECTED_LISTS "u osmid reversed directed fromnodeid"

typedef struct {
    char text[200];
} Key;

/* The same for a way and for another that runs over the same points the other way, if one of the
 * two is `reversed`. */
static Key key_of(const Map *map, const Way *way, bool reversed) {
    int last = way->count - 1;
    const MapPoint *second = &map->points[way->points[reversed ? last - 1 : 1]];
    Key key;
    snprintf(key.text, sizeof key.text, "%d %d %d %s %.5g %.5g %.5g %d %d %d", way->count,
             way->points[reversed ? last : 0], way->points[reversed ? 0 : last],
             position_name(second->position).text, way->length, way->cost, way->demand,
             way->road.oneway == TWO_WAY, way->required, way->rules.closed);
    return key;
}

/* Sets `twins` for each way to the earlier way that it repeats, or NONE; returns how many do. */
static int find_twins(Map *map, int first, int *twins) {
    Ids unpaired = {0};
    int count = 0;
    for (int i = first; i < map->way_count; i++) {
        const Way *way = &map->ways[i];
        Key reverse = key_of(map, way, true);
        int twin = ids_find(&unpaired, reverse.text);
        bool is_pair = twin != NONE && map->ways[twin].road.oneway == way->road.oneway &&
                       map->ways[twin].road.open == way->road.open;
        twins[i - first] = is_pair ? twin : NONE;
        count += is_pair;
        if (is_pair)
            ids_add(&unpaired, reverse.text, NONE);
        else
            ids_add(&unpaired, key_of(map, way, false).text, i);
    }
    map->arena->failed |= unpaired.failed;
    ids_free(&unpaired);
    return count;
}

/* Two parallel streets between the same nodes are common enough in a list without lines. */
static void warn_of_twins(const Reading *reading, int first, const int *twins) {
    const Map *map = reading->map;
    int count = 0;
    for (int i = first; i < map->way_count; i++)
        count += twins[i - first] != NONE && map->ways[i].road.oneway == TWO_WAY;
    if (count && (!reading->is_graph || 4 * count > map->way_count - first))
        table_warn(reading->table,
                   "%d two-way street%s there twice, once in each direction. Both rows count as "
                   "streets; if they are one, remove a row or mark both as one-way.",
                   count, count == 1 ? " is" : "s are");
}

void merge_twins(Reading *reading, int first) {
    Map *map = reading->map;
    int *twins = ARENA_NEW(map->arena, int, map->way_count - first);
    int count = builder_is_sound(map->builder) ? find_twins(map, first, twins) : 0;
    if (count == 0)
        return;
    if (!table_find(reading->table, DIRECTED_LISTS)) {
        warn_of_twins(reading, first, twins);
        return;
    }
    /* Where most rows have a twin and no column tells, one that has none is a one-way street. */
    bool is_directed = !reading->uses[FIELD_ONEWAY] && !reading->is_chosen[FIELD_ONEWAY] &&
                       !reading->uses[FIELD_REVERSE_COST] && 4 * count > map->way_count - first &&
                       map->options.profile == PROFILE_TRUCK;
    int kept = first;
    for (int i = first; i < map->way_count; i++) {
        if (is_directed)
            map->ways[i].road.oneway = ONE_WAY;
        if (twins[i - first] != NONE)
            map->ways[twins[i - first]].road.oneway = TWO_WAY;
    }
    for (int i = first; i < map->way_count; i++)
        if (twins[i - first] == NONE)
            map->ways[kept++] = map->ways[i];
    map->way_count = kept;
    table_warn(reading->table,
               "%d street%s a row for each direction. Each pair is read as one two-way street%s.",
               count, count == 1 ? " has" : "s have",
               is_directed ? ", and each other row as a one-way street" : "");
}
