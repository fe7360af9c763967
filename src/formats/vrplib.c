/* VRPLIB with EUC_2D coordinates: CVRP, with rounded distances, and its extensions to several
 * depots and time windows, with exact ones. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/benchmarks.h"

enum { DIMENSION, CAPACITY, VEHICLES, MAX_DURATION, SERVICE_TIME, HEADER_COUNT };
enum {
    COORDINATES,
    DEMANDS,
    SERVICE_TIMES,
    WINDOWS,
    VEHICLE_DEPOTS,
    DEPOTS,
    SECTION_COUNT,
    UNKNOWN_SECTION
};

static const struct {
    const char *key, *name;
    int columns;
} SECTIONS[SECTION_COUNT] = {
    {"NODECOORDSECTION", "NODE_COORD_SECTION", 3},
    {"DEMANDSECTION", "DEMAND_SECTION", 2},
    {"SERVICETIMESECTION", "SERVICE_TIME_SECTION", 2},
    {"TIMEWINDOWSECTION", "TIME_WINDOW_SECTION", 3},
    {"VEHICLESDEPOTSECTION", "VEHICLES_DEPOT_SECTION", 2},
    {"DEPOTSECTION", "DEPOT_SECTION", 1},
};

/* What the sections say of a node. */
typedef struct {
    double demand, service_time;
    Window window;
    int vehicles;
    unsigned listed; /* a bit for each section */
} Row;

typedef struct {
    Lines *lines;
    Header headers[HEADER_COUNT];
    int section;
    int counts[SECTION_COUNT];
    Row *rows; /* by node, once the coordinates are read */
    int row_count;
    bool ended;
} Vrplib;

bool vrplib_recognises(Lines *lines) {
    return lines_key_is(lines, "NODECOORDSECTION EDGEWEIGHTTYPE");
}

static Row *row_of(Vrplib *file, const char *word) {
    Lines *lines = file->lines;
    if (!file->rows) {
        file->rows = ARENA_NEW(&lines->builder->scratch, Row, lines->instance->node_count);
        file->row_count = file->rows ? lines->instance->node_count : 0;
    }
    int node = lines_known_node(lines, word);
    if (node == NONE || node >= file->row_count)
        return NULL;
    Row *row = &file->rows[node];
    if (file->section != VEHICLE_DEPOTS && row->listed >> file->section & 1)
        lines_fail(lines, "node %s is listed twice in %s", word, SECTIONS[file->section].name);
    row->listed |= 1U << file->section;
    return row;
}

static void read_values(Vrplib *file, const Words *words) {
    Lines *lines = file->lines;
    Row *row = row_of(file, words->at[file->section == VEHICLE_DEPOTS]);
    if (!row)
        return;
    if (file->section == DEMANDS) {
        row->demand = lines_amount(lines, words->at[1], "the demand");
    } else if (file->section == SERVICE_TIMES) {
        row->service_time = lines_amount(lines, words->at[1], "the service time");
    } else if (file->section == VEHICLE_DEPOTS) {
        row->vehicles++;
    } else {
        row->window.open = lines_amount(lines, words->at[1], "the window's opening");
        row->window.close = lines_amount(lines, words->at[2], "the window's close");
        if (row->window.close < row->window.open)
            lines_fail(lines, "the window closes at %g, before it opens at %g", row->window.close,
                       row->window.open);
    }
}

static void read_row(Vrplib *file) {
    Lines *lines = file->lines;
    Words words = lines_words(lines);
    int columns = SECTIONS[file->section].columns;
    file->counts[file->section]++;
    if (words.count != columns)
        lines_fail(lines, "a row of %s has %d columns, not %d", SECTIONS[file->section].name,
                   columns, words.count);
    else if (file->section == COORDINATES)
        lines_add_node(lines, words.at[0], words.at[1], words.at[2]);
    else if (file->section != DEPOTS)
        read_values(file, &words);
    else if (strcmp(words.at[0], "-1") == 0)
        file->ended = true;
    else
        lines_add_depot(lines, words.at[0]);
}

static void begin_section(Vrplib *file) {
    Lines *lines = file->lines;
    lines->has_begun = true;
    file->ended = false;
    file->section = UNKNOWN_SECTION;
    for (int section = 0; section < SECTION_COUNT; section++)
        if (lines_key_is(lines, SECTIONS[section].key))
            file->section = section;
    if (file->section == UNKNOWN_SECTION)
        lines_fail(lines, "%.60s cannot be read; give the instance as JSON", lines->line.text);
}

static void check_choice(Lines *lines, const char *choices) {
    char padded[40];
    snprintf(padded, sizeof padded, " %.30s ", lines->line.value);
    lines->has_begun = true;
    if (!strcasestr(choices, padded))
        lines_fail(lines, "\"%.60s\" cannot be read, only:%s", lines->line.text, choices);
}

static void read_line(Vrplib *file) {
    Lines *lines = file->lines;
    const Line *line = &lines->line;
    if (!line->key[0] && file->section != NONE) {
        if (file->section != UNKNOWN_SECTION)
            read_row(file);
    } else if (strcasestr(line->text, "_SECTION") && (!line->value || !*line->value)) {
        begin_section(file);
    } else if (lines_key_is(lines, "EOF")) {
        file->ended = true;
    } else if (line->value && lines_key_is(lines, "TYPE")) {
        check_choice(lines, " CVRP DCVRP MDVRP VRPTW CVRPTW MDVRPTW ");
    } else if (line->value && lines_key_is(lines, "EDGEWEIGHTTYPE")) {
        check_choice(lines, " EUC_2D ");
    } else if (!lines_header(lines, file->headers, HEADER_COUNT) &&
               !lines_key_is(lines, "NODECOORDTYPE DISPLAYDATATYPE")) {
        lines_unknown(lines);
    }
}

static void check_end(Vrplib *file) {
    Lines *lines = file->lines;
    lines_require(lines, &file->headers[CAPACITY]);
    lines_require(lines, &file->headers[DIMENSION]);
    for (int section = COORDINATES; section <= VEHICLE_DEPOTS; section++) {
        Header count = file->headers[section == VEHICLE_DEPOTS ? VEHICLES : DIMENSION];
        char name[80];
        snprintf(name, sizeof name, "for %s, %s", SECTIONS[section].name, count.name);
        count.name = name;
        if (section <= DEMANDS || file->counts[section])
            lines_check_count(lines, &count, file->counts[section]);
    }
    if (lines->instance->depot_count == 0 || !file->ended)
        lines_cut_off(
            lines, "the file must end with a DEPOT_SECTION that has a depot, and with -1 or EOF");
}

static void add_vehicle(const Vrplib *file, int index) {
    const Instance *instance = file->lines->instance;
    const Header *headers = file->headers;
    const Row *row = &file->rows[instance->depots[index].node];
    Vehicle *vehicle = builder_add_vehicle(file->lines->builder, instance->depots[index].label.id);
    if (!vehicle)
        return;
    vehicle->depot = index;
    vehicle->capacity[0] = headers[CAPACITY].value;
    if (file->counts[VEHICLE_DEPOTS])
        vehicle->count = row->vehicles;
    else if (headers[VEHICLES].given && instance->depot_count == 1)
        vehicle->count = (int)fmin(headers[VEHICLES].value, UNLIMITED);
    else if (headers[VEHICLES].given && index == 0)
        lines_fail(file->lines, "VEHICLES with several depots needs a VEHICLES_DEPOT_SECTION");
    if (headers[MAX_DURATION].given)
        vehicle->max_duration = headers[MAX_DURATION].value;
    if (file->counts[WINDOWS])
        vehicle->shift = row->window;
}

static void add_stop(const Vrplib *file, int node) {
    Builder *builder = file->lines->builder;
    const char *id = builder->instance->nodes[node].label.id;
    const Row *row = &file->rows[node];
    Stop *stop =
        builder_find(builder, LIST_DEPOTS, id) == NONE ? builder_add_stop(builder, id) : NULL;
    if (!stop)
        return;
    stop->node = node;
    stop->need.demand[0] = row->demand;
    stop->serve.time =
        file->counts[SERVICE_TIMES] ? row->service_time : file->headers[SERVICE_TIME].value;
    if (file->counts[WINDOWS])
        stop->need.windows = builder_windows(builder, &row->window, 1);
}

void vrplib_read(Lines *lines) {
    Instance *instance = lines->instance;
    Vrplib file = {lines, .section = NONE,
                   .headers = {
                       [DIMENSION] = {"DIMENSION", "DIMENSION"},
                       [CAPACITY] = {"CAPACITY", "CAPACITY"},
                       [VEHICLES] = {"VEHICLES", "VEHICLES"},
                       [MAX_DURATION] = {"VEHICLESMAXDURATION DISTANCE", "the longest duration"},
                       [SERVICE_TIME] = {"SERVICETIME", "SERVICE_TIME"},
                   }};
    while (lines_next(lines))
        read_line(&file);
    check_end(&file);
    if (!builder_is_sound(lines->builder) || !file.rows)
        return;
    instance->travel.kind = file.counts[WINDOWS] ? TRAVEL_EUCLIDEAN : TRAVEL_EUCLIDEAN_ROUNDED;
    for (int node = 0; node < instance->node_count; node++)
        add_stop(&file, node);
    for (int depot = 0; depot < instance->depot_count; depot++)
        add_vehicle(&file, depot);
}
