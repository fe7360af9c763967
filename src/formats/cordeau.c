/* Cordeau's format for multi-depot vehicle routing (its type 2). */
#include <math.h>

#include "formats/benchmarks.h"

enum { MULTI_DEPOT = 2 };

static bool is_heading(const Words *words) {
    bool numbers = words->count == 4;
    for (int i = 0; numbers && i < 4; i++)
        numbers = word_is_number(words->at[i]);
    return numbers;
}

bool cordeau_recognises(Lines *lines) {
    Words words = lines_words(lines);
    return !lines->line.key[0] && is_heading(&words);
}

static int read_count(Lines *lines, const char *word, const char *what) {
    double count = lines_amount(lines, word, what);
    if (count != floor(count))
        lines_fail(lines, "%s must be whole, but is %g", what, count);
    return (int)fmin(count, UNLIMITED);
}

static bool next_row(Lines *lines, Words *words, const char *what, int done, int total) {
    if (!lines_next(lines))
        return lines_cut_off(lines, "the first line promises %d %s, but only %d are listed", total,
                             what, done);
    *words = lines_words(lines);
    return true;
}

/* A depot's longest duration (0 for none) and its vehicles' capacity. */
static void read_limits(Lines *lines, const Words *words, int count) {
    Vehicle *vehicle = builder_add_vehicle(lines->builder, NULL);
    double duration = lines_amount(lines, words->at[0], "the longest duration");
    if (words->count > 2)
        lines_fail(lines,
                   "a depot's limits are two numbers: the longest duration and the capacity");
    if (!vehicle)
        return;
    vehicle->count = count;
    vehicle->max_duration = duration > 0 ? duration : INFINITY;
    vehicle->capacity[0] = lines_amount(lines, words->at[1], "the capacity");
}

static void read_customer(Lines *lines, const Words *words) {
    lines_add_node(lines, words->at[0], words->at[1], words->at[2]);
    Stop *stop = lines_add_stop(lines, words->at[0]);
    if (stop) {
        stop->serve.time = lines_amount(lines, words->at[3], "the service time");
        stop->need.demand[0] = lines_amount(lines, words->at[4], "the demand");
    }
}

static void read_depot(Lines *lines, const Words *words, int index) {
    /* A complete row has further columns after the position. Without them, the file may have been
     * cut off in the middle of the last coordinate. */
    if (words->count < 4 && !*lines->rest)
        lines_cut_off(lines, "the last depot's row ends early");
    lines_add_node(lines, words->at[0], words->at[1], words->at[2]);
    Depot *depot = lines_add_depot(lines, words->at[0]);
    if (depot && index < lines->instance->vehicle_count) {
        lines->instance->vehicles[index].label.id = depot->label.id;
        lines->instance->vehicles[index].depot = index;
    }
}

void cordeau_read(Lines *lines) {
    Words words = {0};
    while (!is_heading(&words) && lines_next(lines))
        words = lines->line.key[0] ? (Words){0} : lines_words(lines);
    int type = read_count(lines, words.at[0], "the type");
    int vehicles = read_count(lines, words.at[1], "the number of vehicles");
    int customers = read_count(lines, words.at[2], "the number of customers");
    int depots = read_count(lines, words.at[3], "the number of depots");
    if (type != MULTI_DEPOT || depots == 0) {
        lines_fail(
            lines,
            "this is Cordeau's type %d with %d depots; only type 2, with depots, can be read", type,
            depots);
        return;
    }
    lines->instance->travel.kind = TRAVEL_EUCLIDEAN;
    lines->has_begun = true;
    bool going = true;
    for (int i = 0; i < depots && (going = next_row(lines, &words, "depots", i, depots)); i++)
        read_limits(lines, &words, vehicles);
    for (int i = 0;
         going && i < customers && (going = next_row(lines, &words, "customers", i, customers));
         i++)
        read_customer(lines, &words);
    for (int i = 0; going && i < depots && (going = next_row(lines, &words, "depots", i, depots));
         i++)
        read_depot(lines, &words, i);
    while (lines_next(lines))
        lines_unknown(lines);
}
