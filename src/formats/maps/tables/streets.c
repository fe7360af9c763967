/* A table's lines as streets. */
#include <stdlib.h>
#include <string.h>

#include "formats/maps/tables/levels.h"
#include "formats/maps/tables/reading.h"

/* OpenStreetMap exports write a way's id as 123, "w123" or "way/123". */
static int64_t osm_id_of(const Reading *reading, const char *own_id) {
    const char *id = text_in_row(reading, FIELD_OSM_ID);
    if (!id && own_id && strncmp(own_id, "way/", 4) == 0)
        id = own_id;
    return id ? strtoll(id + strcspn(id, "-0123456789"), NULL, 10) : 0;
}

static void identify(const Reading *reading, Way *way) {
    const Table *table = reading->table;
    const char *id = text_in_row(reading, FIELD_ID);
    way->id = id ? id : reading->row->id;
    way->osm_id = osm_id_of(reading, way->id);
    /* osmnx cuts a way into many rows, so its ids name none of them. */
    bool is_named_by_way = way->osm_id && !table->is_sheet && !tag_in_row(reading, "osmid");
    if (!way->id)
        way->id = arena_format(table->arena, "%lld",
                               is_named_by_way ? (long long)way->osm_id
                                               : (long long)(reading->row - table->rows) + 1);
    if (way->osm_id)
        table->builder->instance->attribution = OSM_ATTRIBUTION;
}

static const char *switch_tag(Reading *reading, FieldKind field) {
    const Use *use = reading->uses[field];
    const char *text = text_in_row(reading, field);
    int value = use && use->values ? switch_in_row(reading, field) : parse_switch(text);
    if (value == NONE)
        return is_no_value(text) ? NULL : text;
    return value ? "yes" : NULL;
}

/* A layer's Minutes are those of driving through. As a speed, they leave serving its own. */
static bool has_drive_time(const Reading *reading) {
    const Use *use = use_in_row(reading, FIELD_TIME);
    return use && use->meaning.match == MATCH_GUESS && !reading->uses[FIELD_COST] &&
           reading->coordinates == COORDINATES_LON_LAT && !reading->is_graph;
}

/* A speed that is no plain number, such as "DE:urban", is left to the reader of tags. */
static const char *speed_tag(const Reading *reading) {
    const char *text = text_in_row(reading, FIELD_MAXSPEED);
    const Use *use = use_in_row(reading, FIELD_MAXSPEED);
    double speed = amount_of(reading, use, text);
    double seconds =
        amount_of(reading, use_in_row(reading, FIELD_TIME), text_in_row(reading, FIELD_TIME));
    if (has_drive_time(reading) && seconds > 0)
        speed = fmax(3.6 * row_length(reading, reading->row) / seconds, 1);
    return isnan(speed) ? text : table_text(reading->table, "%.9f", fmin(fmax(speed, 0), 1000));
}

static const char *oneway_tag(const Reading *reading, Traffic traffic) {
    static const char *const values[] = {"yes", "-1", "no", "no"};
    if (traffic <= TRAFFIC_NONE)
        return values[traffic];
    if (traffic == TRAFFIC_UNKNOWN)
        return text_in_row(reading, FIELD_ONEWAY);
    /* OpenStreetMap draws a motorway's two sides, so there the class implies one-way. */
    return reading->is_osm ? NULL : (text_in_row(reading, FIELD_HIGHWAY) ? "no" : NULL);
}

static Way *add_way(Reading *reading, const char *highway, Traffic traffic, int count) {
    const Tag given[] = {{"highway", highway},
                         {"oneway", oneway_tag(reading, traffic)},
                         {"name", text_in_row(reading, FIELD_NAME)},
                         {"maxspeed", speed_tag(reading)},
                         {"layer", text_in_row(reading, FIELD_LEVEL)},
                         {"bridge", switch_tag(reading, FIELD_BRIDGE)},
                         {"tunnel", switch_tag(reading, FIELD_TUNNEL)}};
    Tags tags = tags_in_row(reading, given, sizeof given / sizeof *given);
    Way *way = map_add_way(reading->map, &tags, count);
    /* A street without traffic may still be walked, unless it has no cost to be walked at. */
    if (way && traffic == TRAFFIC_NONE &&
        (reading->map->options.profile == PROFILE_TRUCK || reading->uses[FIELD_REVERSE_COST])) {
        way->road.open = false;
        reading->without_traffic++;
    }
    return way;
}

static void add_points(Reading *reading, Way *way, const Part *line) {
    Map *map = reading->map;
    int count = way->count;
    way->count = 0;
    for (int at = 0; at < count; at++) {
        const Position *position = line ? &line->positions[at] : NULL;
        int point = NONE;
        if (reading->is_graph && (at == 0 || at == count - 1))
            point = read_node(reading, at == 0 ? FIELD_FROM : FIELD_TO, position);
        else if (position && !reading->is_graph)
            point = map_point_at(map, *position);
        else if (position && (point = map_add_point(map, NULL)) != NONE)
            map->points[point] = (MapPoint){NULL, *position, true};
        if (point != NONE &&
            (reading->is_graph || way->count == 0 || way->points[way->count - 1] != point))
            way->points[way->count++] = point;
    }
}

/* pgRouting gives a street that runs against its line its cost as the reverse one. */
static double read_cost(Reading *reading, Traffic traffic) {
    double cost = amount_in_row(reading, FIELD_COST);
    double reverse = amount_of(reading, use_in_row(reading, FIELD_REVERSE_COST),
                               text_in_row(reading, FIELD_REVERSE_COST));
    if (reading->costs_only_bar)
        return NAN;
    bool is_two_way = traffic >= TRAFFIC_BOTH && traffic != TRAFFIC_NONE;
    reading->uneven_costs += is_two_way && fabs(reverse - cost) > 1e-6 * cost;
    return fabs(traffic == TRAFFIC_AGAINST && reverse >= 0 ? reverse : cost);
}

static void read_service(Reading *reading, Way *way) {
    const char *text = text_in_row(reading, FIELD_SERVICE);
    way->required = switch_in_row(reading, FIELD_REQUIRED);
    if (!text || is_osm_value(reading, FIELD_SERVICE, text) || is_no_value(text))
        return;
    if (parse_service(text) != NONE)
        way->service = (Service)parse_service(text);
    else if (parse_switch(text) != NONE)
        way->required = parse_switch(text);
    else
        refuse_value(reading, FIELD_SERVICE,
                     table_text(reading->table,
                                "must be either, forward, backward or both, not \"%s\"",
                                excerpt(reading->table, text)));
}

static bool is_line(const Part *part) {
    return part->kind == PART_LINE && part->count > 1;
}

static bool has_line(const Row *row) {
    for (int i = 0; i < row->part_count; i++)
        if (is_line(&row->parts[i]))
            return true;
    return false;
}

static void read_numbers(Reading *reading, Way *way, Traffic traffic) {
    const Faults *faults = reading->table->builder->faults;
    int earlier = faults->count + faults->dropped;
    way->cost = read_cost(reading, traffic);
    way->length = amount_in_row(reading, FIELD_LENGTH);
    if (isnan(way->cost) && isnan(way->length) && !has_line(reading->row) &&
        faults->count + faults->dropped == earlier)
        table_fail(reading->table, reading->row, NULL,
                   "the street has no cost, no length, and no coordinates to measure it by; the "
                   "option column names a column for one, as length=COLUMN");
    /* Layers hold 0 for a length that was never worked out. */
    if (way->length == 0 && row_length(reading, reading->row) > 0)
        way->length = NAN;
    way->time = has_drive_time(reading) ? NAN : amount_in_row(reading, FIELD_TIME);
    way->service_cost = amount_in_row(reading, FIELD_SERVICE_COST);
    way->service_time = amount_in_row(reading, FIELD_SERVICE_TIME);
    way->demand = amount_in_row(reading, FIELD_DEMAND);
    way->reverse_demand = amount_in_row(reading, FIELD_REVERSE_DEMAND);
    reading->without_demand += isnan(way->demand) && way->road.open && way->road.wanted;
}

/* Gives each part of a line the first one's rules, and its share of the numbers by length. */
static void share(Map *map, int first) {
    const Way whole = map->ways[first];
    double total = 0;
    for (const Way *way = &map->ways[first]; way < map->ways + map->way_count; way++)
        total += way_length(map, way, 0, way->count - 1);
    for (Way *way = &map->ways[first]; way < map->ways + map->way_count; way++) {
        Way part = whole;
        double share = total > 0 ? way_length(map, way, 0, way->count - 1) / total : 1;
        double *numbers[] = {&part.length,        &part.cost,         &part.time,
                             &part.service_cost,  &part.service_time, &part.demand,
                             &part.reverse_demand};
        for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
            *numbers[i] *= share;
        part.points = way->points;
        part.count = way->count;
        part.road.oneway = way->road.oneway;
        *way = part;
    }
}

/* Adds a way for the line, which is NULL for a street that has only its nodes. */
static Traffic add_line(Reading *reading, const char *highway, const Part *line) {
    Traffic traffic = read_traffic(reading, line);
    Way *way = add_way(reading, highway, traffic, line ? line->count : 2);
    if (way) {
        add_points(reading, way, line);
        reading->map->way_count -= way->count < 2;
    }
    return traffic;
}

static Traffic add_lines(Reading *reading, const char *highway) {
    const Row *row = reading->row;
    Traffic traffic = TRAFFIC_UNSTATED;
    int count = 0;
    for (int i = 0; i < row->part_count; i++)
        if (is_line(&row->parts[i]) && ++count)
            traffic = add_line(reading, highway, &row->parts[i]);
    if (reading->is_graph && count > 1)
        table_fail(reading->table, row, NULL,
                   "a street between two nodes must be one unbroken line");
    return reading->is_graph && count == 0 ? add_line(reading, highway, NULL) : traffic;
}

static void read_street(Reading *reading, Levels *levels) {
    Map *map = reading->map;
    int first = map->way_count;
    const char *highway = read_class(reading);
    if (switch_in_row(reading, FIELD_EXCLUDE) == 1)
        return;
    if (is_no_road(highway) || is_other_line(reading)) {
        ignore_row(reading);
        return;
    }
    Traffic traffic = add_lines(reading, highway);
    if (map->way_count == first) {
        ignore_row(reading);
        return;
    }
    Way *way = &map->ways[first];
    if (way->road.open)
        want_columns(reading->row);
    identify(reading, way);
    read_numbers(reading, way, traffic);
    read_service(reading, way);
    read_street_rules(reading, way);
    if (map->way_count > first + 1)
        share(map, first);
    levels_add(levels, first, text_in_row(reading, FIELD_FROM_LEVEL),
               text_in_row(reading, FIELD_TO_LEVEL));
}

static void judge_columns(Reading *reading) {
    begin_judging(reading, ROW_LINES);
    judge_classes(reading);
    judge_tags(reading);
    find_columns(reading, FIELD_COST, FIELD_MAXSPEED);
    find_columns(reading, reading->is_graph ? FIELD_FROM : FIELD_ID, FIELD_NAME);
    find_columns(reading, FIELD_REQUIRED, FIELD_TUNNEL);
    judge_units(reading);
    keep_uses(reading, FIELD_COST, FIELD_MAXSPEED);
    keep_uses(reading, FIELD_FROM, FIELD_NAME);
    judge_directions(reading);
    keep_uses(reading, FIELD_ONEWAY, FIELD_TUNNEL);
    judge_days(reading);
}

void read_streets(Reading *reading) {
    const Table *table = reading->table;
    Levels levels = {reading->map, reading->map->way_count};
    judge_columns(reading);
    for (int i = 0; i < table->row_count && !table->builder->is_full; i++) {
        if (table->rows[i].kinds & ROW_LINES) {
            take_row(reading, &table->rows[i]);
            read_street(reading, &levels);
        }
    }
    take_row(reading, NULL);
    if (!reading->is_graph)
        levels_part(&levels, !reading->is_osm);
    merge_twins(reading, levels.first_way);
    if (reading->uses[FIELD_HIGHWAY])
        warn_of_classes(reading);
    warn_of_streets(reading);
}
