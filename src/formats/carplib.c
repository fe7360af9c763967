/* CARPLIB, in Spanish and English, with its windy, mixed and facility dialects. */
#include <math.h>
#include <string.h>

#include "formats/benchmarks.h"
#include "formats/efforts.h"

/* The first four headers give the lengths of the four lists of links, and also serve as those
 * lists' indices. */
enum {
    REQUIRED_EDGES,
    OTHER_EDGES,
    REQUIRED_ARCS,
    OTHER_ARCS,
    CAPACITY,
    DUMPING_COST,
    MAX_TRIP,
    NODES,
    HEADER_COUNT
};
enum { LISTS = CAPACITY };

/* The depots and dumping sites, which may be named before the links that make their nodes. */
typedef struct {
    char *words;
    int line;
} Sites;

typedef struct {
    Lines *lines;
    Header headers[HEADER_COUNT];
    int list; /* being read, or NONE */
    int rows[LISTS];
    bool windy;
    Sites depots, facilities;
} Carplib;

static int list_named(const Lines *lines) {
    static const char *const keys[LISTS] = {"LISTAARISTASREQ LISTREQEDGES EDGEREQLIST",
                                            "LISTAARISTASNOREQ LISTNOREQEDGES EDGENOREQLIST",
                                            "LISTREQARCS", "LISTNOREQARCS"};
    for (int list = 0; list < LISTS; list++)
        if (lines_key_is(lines, keys[list]))
            return list;
    return NONE;
}

bool carplib_recognises(Lines *lines) {
    return list_named(lines) != NONE ||
           (lines->line.value && lines_key_is(lines, "ARISTASREQ REQEDGES EDGESREQ"));
}

static bool is_label(const char *word, const char *one, const char *other) {
    return strcasecmp(word, one) == 0 || strcasecmp(word, other) == 0;
}

/* After the ends come labelled numbers; a windy link's cost has two. Returns the demand, or NAN. */
static double read_values(Lines *lines, const Words *words, GivenEfforts *given) {
    double demand = NAN;
    for (int i = 2; i < words->count; i += 2) {
        const char *label = words->at[i];
        const char *value = i + 1 < words->count ? words->at[i + 1] : NULL;
        if (is_label(label, "demanda", "demand")) {
            demand = lines_amount(lines, value, "the demand");
        } else if (is_label(label, "serv_cost", "service_cost")) {
            given->of[EFFORT_SERVICE_COST] = lines_amount(lines, value, "the service cost");
        } else if (is_label(label, "coste", "cost") || is_label(label, "trav_cost", "trave_cost")) {
            given->of[EFFORT_COST] = lines_amount(lines, value, "the cost");
            if (i + 2 < words->count && word_is_number(words->at[i + 2]))
                given->of[EFFORT_REVERSE_COST] =
                    lines_amount(lines, words->at[++i + 1], "the reverse cost");
        } else {
            lines_fail(lines, "expected \"cost\" or \"demand\", not \"%.40s\"", label);
            return 0;
        }
    }
    if (isnan(given->of[EFFORT_COST]))
        lines_fail(lines, "the cost is missing");
    return demand;
}

static void read_link(Carplib *file) {
    Lines *lines = file->lines;
    Words words = lines_words(lines);
    file->rows[file->list]++;
    if (words.count > MAX_WORDS) {
        lines_fail(lines, "a link has its two nodes, its costs and its demand, and no more");
        return;
    }
    Link *link = lines_add_link(lines, words.at[0], words.at[1], file->list >= REQUIRED_ARCS, 0);
    if (!link)
        return;
    GivenEfforts given = efforts_from_cost(NAN);
    double demand = read_values(lines, &words, &given);
    bool windy = !isnan(given.of[EFFORT_REVERSE_COST]);
    link_set_efforts(link, &given);
    link->required = file->list == REQUIRED_EDGES || file->list == REQUIRED_ARCS;
    link->need.demand[0] = isnan(demand) ? 0 : demand;
    if (link->required && isnan(demand) && file->headers[CAPACITY].given)
        lines_fail(lines, "the demand is missing");
    if (file->windy && !windy)
        lines_fail(lines, "the cost of the other direction is missing");
    file->windy |= windy;
}

static Sites keep_sites(Lines *lines) {
    return (Sites){arena_text(&lines->builder->scratch, lines->line.value), lines->line.number};
}

static void read_line(Carplib *file) {
    Lines *lines = file->lines;
    const Line *line = &lines->line;
    if (list_named(lines) != NONE) {
        file->list = list_named(lines);
        lines->has_begun = true;
    } else if (line->text[0] == '(' && file->list != NONE) {
        read_link(file);
    } else if (line->value && lines_key_is(lines, "DEPOSITO DEPOT") && lines->has_begun) {
        file->depots = keep_sites(lines);
    } else if (line->value && lines_key_is(lines, "DUMPINGSITES")) {
        file->facilities = keep_sites(lines);
    } else if (!lines_header(lines, file->headers, HEADER_COUNT) &&
               !lines_key_is(lines,
                             "TIPOCOSTESARISTAS TIPOCOSTES COSTETOTALREQ VEHICULOS VEHICLES")) {
        lines_unknown(lines);
    }
}

static void add_facility(Carplib *file, const char *word) {
    Lines *lines = file->lines;
    int node = lines_known_node(lines, word);
    const char *id = node == NONE ? NULL : lines->instance->nodes[node].label.id;
    bool is_new = id && builder_find(lines->builder, LIST_FACILITIES, id) == NONE;
    Facility *facility = is_new ? builder_add_facility(lines->builder, id) : NULL;
    if (facility) {
        facility->node = node;
        facility->visit =
            (Effort){file->headers[DUMPING_COST].value, file->headers[DUMPING_COST].value};
    }
}

static void add_sites(Carplib *file, Sites sites, bool depots) {
    Lines *lines = file->lines;
    lines->line.number = sites.line;
    if (!*sites.words || sites.words[strlen(sites.words) - 1] == ',')
        lines_cut_off(lines, "a node is missing");
    char *rest = NULL;
    for (char *word = strtok_r(sites.words, " \t,", &rest); word;
         word = strtok_r(NULL, " \t,", &rest)) {
        if (depots)
            lines_add_depot(lines, word);
        else
            add_facility(file, word);
    }
}

/* The depot and the dumping sites come last, so a file without them has lost its end. Only a windy
 * file, which has no capacity, names no depot. */
static void check_end(Carplib *file) {
    Lines *lines = file->lines;
    lines_require(lines, &file->headers[REQUIRED_EDGES]);
    for (int list = 0; list < LISTS; list++)
        lines_check_count(lines, &file->headers[list], file->rows[list]);
    if (!file->depots.words && (file->headers[CAPACITY].given || !file->windy))
        lines_cut_off(lines, "the depot is not given");
    else if (!file->facilities.words && file->headers[MAX_TRIP].given)
        lines_cut_off(lines, "there is a MAX_TRIP, but no DUMPING_SITES");
    else if (lines->instance->link_count == 0)
        lines_cut_off(lines, "there are no links");
    else if (!file->windy)
        lines_require(lines, &file->headers[CAPACITY]);
}

void carplib_read(Lines *lines) {
    Carplib file = {
        lines, .list = NONE,
        .headers = {
            [REQUIRED_EDGES] = {"ARISTASREQ REQEDGES EDGESREQ", "the number of required edges"},
            [OTHER_EDGES] = {"ARISTASNOREQ NOREQEDGES EDGESNOREQ", "the number of other edges"},
            [REQUIRED_ARCS] = {"REQARCS", "the number of required arcs"},
            [OTHER_ARCS] = {"NOREQARCS", "the number of other arcs"},
            [CAPACITY] = {"CAPACIDAD CAPACITY", "the capacity"},
            [DUMPING_COST] = {"DUMPINGCOST", "DUMPING_COST"},
            [MAX_TRIP] = {"MAXTRIP", "MAX_TRIP"},
            [NODES] = {"VERTICES NODES", "the number of nodes"},
        }};
    while (lines_next(lines))
        read_line(&file);
    check_end(&file);
    if (file.depots.words)
        add_sites(&file, file.depots, true);
    else if (file.windy && lines->builder->needs_depots)
        lines_add_depot(lines, "1");
    if (file.facilities.words)
        add_sites(&file, file.facilities, false);
    /* The file's number of vehicles is a lower bound, not the size of the fleet. */
    Vehicle *vehicle = builder_add_vehicle(lines->builder, "vehicle");
    if (!vehicle)
        return;
    vehicle->capacity[0] = file.headers[CAPACITY].given ? file.headers[CAPACITY].value : INFINITY;
    vehicle->max_duration = file.headers[MAX_TRIP].given ? file.headers[MAX_TRIP].value : INFINITY;
    vehicle->fixed_cost = file.facilities.words ? 0 : file.headers[DUMPING_COST].value;
}
