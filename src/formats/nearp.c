/* NEARP: stops, edges and arcs together, and its dialect with turn penalties. The published costs
 * leave the service costs out, so those are not read. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/benchmarks.h"

/* The first seven headers give numbers of rows. */
enum {
    NODES,
    EDGES,
    ARCS,
    REQUIRED_NODES,
    REQUIRED_EDGES,
    REQUIRED_ARCS,
    TURNS,
    VEHICLES,
    CAPACITY,
    DEPOT,
    HEADER_COUNT
};

enum { MAX_TURNS = 5 * 1000 * 1000 };

typedef struct {
    Lines *lines;
    Header headers[HEADER_COUNT];
    int rows[HEADER_COUNT];
    Ids seen; /* rows by their label; turns by their nodes, with a place in `turn_costs` */
    double *turn_costs;
    int turn_capacity;
} Nearp;

static Nearp open_file(Lines *lines) {
    return (Nearp){lines, .headers = {
                              [NODES] = {"NODES", "#Nodes"},
                              [EDGES] = {"EDGES", "#Edges"},
                              [ARCS] = {"ARCS", "#Arcs"},
                              [REQUIRED_NODES] = {"REQUIREDN", "#Required N"},
                              [REQUIRED_EDGES] = {"REQUIREDE", "#Required E"},
                              [REQUIRED_ARCS] = {"REQUIREDA", "#Required A"},
                              [TURNS] = {"NBTURNS", "#Nb-Turns"},
                              [VEHICLES] = {"VEHICLES", "#Vehicles", .may_be_negative = true},
                              [CAPACITY] = {"CAPACITY", "the capacity"},
                              [DEPOT] = {"DEPOTNODE DEPOT", "the depot"},
                          }};
}

static void add_link(Nearp *file, const char *const *ends, bool oneway, const char *cost,
                     const char *demand) {
    Lines *lines = file->lines;
    Link *link =
        lines_add_link(lines, ends[0], ends[1], oneway, lines_amount(lines, cost, "the cost"));
    file->rows[oneway ? ARCS : EDGES]++;
    if (!link || !demand)
        return;
    file->rows[oneway ? REQUIRED_ARCS : REQUIRED_EDGES]++;
    link->required = true;
    link->need.demand[0] = lines_amount(lines, demand, "the demand");
}

static void add_stop(Nearp *file, const char *node, const char *demand) {
    Stop *stop = lines_add_stop(file->lines, node);
    file->rows[REQUIRED_NODES]++;
    if (stop)
        stop->need.demand[0] = lines_amount(file->lines, demand, "the demand");
}

static bool has_columns(Lines *lines, const Words *words, int columns) {
    return words->count == columns ||
           lines_fail(lines, "this row has %d columns, and needs %d", words->count, columns);
}

static void close_file(Nearp *file) {
    Lines *lines = file->lines;
    const Header *headers = file->headers;
    for (int count = EDGES; count <= REQUIRED_ARCS; count++)
        if (lines_require(lines, &headers[count]))
            lines_check_count(lines, &headers[count], file->rows[count]);
    char depot[32];
    snprintf(depot, sizeof depot, "%.17g", headers[DEPOT].value);
    if (lines_require(lines, &headers[DEPOT]) && builder_is_sound(lines->builder))
        lines_add_depot(lines, depot);
    if (lines->instance->link_count == 0)
        lines_cut_off(lines, "there are no links");
    Vehicle *vehicle = builder_add_vehicle(lines->builder, "vehicle");
    if (vehicle && lines_require(lines, &headers[CAPACITY])) {
        vehicle->capacity[0] = headers[CAPACITY].value;
        vehicle->count =
            headers[VEHICLES].value > 0 ? (int)fmin(headers[VEHICLES].value, UNLIMITED) : UNLIMITED;
    }
}

static void free_file(Nearp *file) {
    file->lines->builder->scratch.failed |= file->seen.failed;
    ids_free(&file->seen);
}

bool nearp_recognises(Lines *lines) {
    return lines->line.value && lines_key_is(lines, "REQUIREDN REQUIREDE");
}

/* A row begins with a label such as N4, E1 or NrA9. Returns how many letters that has, or 0. */
static size_t label_letters(const char *text) {
    size_t letters = strncasecmp(text, "Nr", 2) == 0 ? 3 : 1;
    char kind = (char)toupper((unsigned char)text[letters - 1]);
    bool known = kind == 'E' || kind == 'A' || (kind == 'N' && letters == 1);
    return known && isdigit((unsigned char)text[letters]) ? letters : 0;
}

static void read_row(Nearp *file, size_t letters) {
    Lines *lines = file->lines;
    Words words = lines_words(lines);
    const char *label = words.at[0];
    char kind = (char)toupper((unsigned char)label[letters - 1]);
    char key[48];
    snprintf(key, sizeof key, "%zu%c%s", letters, kind, label + letters);
    /* Some files hold their tables twice. */
    if (ids_find(&file->seen, key) != NONE)
        return;
    ids_add(&file->seen, key, 0);
    if (kind == 'N' && has_columns(lines, &words, 3))
        add_stop(file, label + 1, words.at[1]);
    else if (kind != 'N' && has_columns(lines, &words, letters == 1 ? 6 : 4))
        add_link(file, &words.at[1], kind == 'A', words.at[3], letters == 1 ? words.at[4] : NULL);
}

/* Column titles and closing remarks are free text; a row that goes missing shows in the counts. */
void nearp_read(Lines *lines) {
    Nearp file = open_file(lines);
    while (lines_next(lines)) {
        size_t letters =
            lines->has_begun && !lines->line.value ? label_letters(lines->line.text) : 0;
        if (letters)
            read_row(&file, letters);
        else if (!lines_header(lines, file.headers, HEADER_COUNT) && lines->line.value &&
                 lines->instance->link_count == 0)
            lines_unknown(lines);
    }
    close_file(&file);
    free_file(&file);
}

bool nearp_turns_recognises(Lines *lines) {
    return lines_key_is(lines, "NBTURNS");
}

typedef struct {
    char text[48];
} TurnKey;

static TurnKey turn_key(int from, int via, int to) {
    TurnKey key;
    snprintf(key.text, sizeof key.text, "%d %d %d", from, via, to);
    return key;
}

static void read_turn(Nearp *file, const Words *words) {
    Lines *lines = file->lines;
    int row = file->rows[TURNS]++;
    int nodes[3];
    for (int i = 0; i < 3; i++)
        nodes[i] = lines_known_node(lines, words->at[i]);
    file->turn_costs = lines->builder->scratch.failed
                           ? NULL
                           : arena_grow(&lines->builder->scratch, file->turn_costs, row,
                                        &file->turn_capacity, sizeof(double));
    if (!file->turn_costs)
        return;
    file->turn_costs[row] = lines_amount(lines, words->at[3], "the cost");
    ids_add(&file->seen, turn_key(nodes[0], nodes[1], nodes[2]).text, row);
}

static void read_section_row(Nearp *file, int section) {
    Lines *lines = file->lines;
    Words words = lines_words(lines);
    if (!(section == NODES && words.count == 3) && !has_columns(lines, &words, 5))
        return;
    if (section == TURNS) {
        read_turn(file, &words);
    } else if (section == NODES) {
        file->rows[NODES]++;
        if (words.count == 5)
            lines_add_node(lines, words.at[0], words.at[3], words.at[4]);
        if (lines_amount(lines, words.at[2], "IS-REQUIRED") > 0)
            add_stop(file, words.at[0], words.at[1]);
    } else {
        bool required = lines_amount(lines, words.at[3], "IS-REQUIRED") > 0;
        add_link(file, words.at, section == ARCS, words.at[4], required ? words.at[2] : NULL);
    }
}

/* A loop's second pass would give the same turn rules as its first. */
static bool is_distinct_pass(const Link *link, int direction) {
    return direction == FORWARD || (!link->oneway && link->from != link->to);
}

static bool add_turn(Nearp *file, int in, int out) {
    Lines *lines = file->lines;
    const Link *from = &lines->instance->links[in / 2];
    int via = link_head(from, in % 2);
    TurnKey key = turn_key(link_tail(from, in % 2), via,
                           link_head(&lines->instance->links[out / 2], out % 2));
    int row = ids_find(&file->seen, key.text);
    if (lines->instance->turn_count == MAX_TURNS)
        return fail(lines->builder->faults, STATUS_TOO_LARGE, "the network has more than %d turns",
                    MAX_TURNS);
    Turn *turn = builder_add_turn(lines->builder, NULL);
    double cost = row == NONE ? 0 : file->turn_costs[row];
    if (turn)
        *turn = (Turn){turn->label, in / 2, via, out / 2, row == NONE, {cost, cost}};
    return turn != NULL;
}

/* A turn that the file does not list is forbidden, except at the depot, where all are free. */
static void add_turns(Nearp *file) {
    const Instance *instance = file->lines->instance;
    Arena *scratch = &file->lines->builder->scratch;
    int passes = 2 * instance->link_count;
    int *first_exit = ARENA_NEW(scratch, int, instance->node_count); /* plus one */
    int *next_exit = ARENA_NEW(scratch, int, passes);
    bool going = first_exit && next_exit;
    for (int pass = passes - 1; going && pass >= 0; pass--) {
        int tail = link_tail(&instance->links[pass_link(pass)], pass_direction(pass));
        if (is_distinct_pass(&instance->links[pass_link(pass)], pass_direction(pass)) &&
            tail != instance->depots[0].node) {
            next_exit[pass] = first_exit[tail];
            first_exit[tail] = pass + 1;
        }
    }
    for (int in = 0; going && in < passes; in++) {
        const Link *link = &instance->links[in / 2];
        int exit = is_distinct_pass(link, in % 2) ? first_exit[link_head(link, in % 2)] : 0;
        for (; going && exit; exit = next_exit[exit - 1])
            going = add_turn(file, in, exit - 1);
    }
}

static int section_named(const Nearp *file) {
    const Lines *lines = file->lines;
    for (int section = NODES; !lines->line.value && section <= ARCS; section++)
        if (lines_key_is(lines, file->headers[section].keys))
            return section;
    return lines_key_is(lines, "TURNS") ? TURNS : NONE;
}

void nearp_turns_read(Lines *lines) {
    Nearp file = open_file(lines);
    int section = NONE;
    while (lines_next(lines)) {
        if (lines->has_begun && section_named(&file) != NONE)
            section = section_named(&file);
        else if (section != NONE && isdigit((unsigned char)lines->line.text[0]))
            read_section_row(&file, section);
        else if (!lines_header(lines, file.headers, HEADER_COUNT) &&
                 strncmp(lines->line.key, "INDEX", 5) != 0)
            lines_unknown(lines);
    }
    lines_check_count(lines, &file.headers[NODES], file.rows[NODES]);
    lines_check_count(lines, &file.headers[TURNS], file.rows[TURNS]);
    close_file(&file);
    if (builder_is_sound(lines->builder))
        add_turns(&file);
    free_file(&file);
}
