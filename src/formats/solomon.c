/* Solomon's format for vehicle routing with time windows, which Gehring and Homberger share. */
#include <math.h>
#include <string.h>

#include "formats/benchmarks.h"

enum { NUMBER, X, Y, DEMAND, READY_TIME, DUE_DATE, SERVICE_TIME, COLUMNS };

static bool is_heading(const Lines *lines, const char *start) {
    return strncmp(lines->line.key, start, strlen(start)) == 0;
}

bool solomon_recognises(Lines *lines) {
    return is_heading(lines, "CUSTNOXCOORD") && !strpbrk(lines->line.text, ",;");
}

static void add_fleet(Lines *lines, double count, double capacity) {
    if (count < 1 || count != floor(count))
        lines_fail(lines, "the number of vehicles must be a whole number from 1, not %g", count);
    Vehicle *vehicle = builder_add_vehicle(lines->builder, "vehicle");
    if (vehicle) {
        vehicle->count = (int)fmin(count, UNLIMITED);
        vehicle->capacity[0] = capacity;
    }
}

/* The last line above the word VEHICLE is the name. The number of vehicles and their capacity
 * follow it, on one row or each beside its own heading. */
static void read_heading(Lines *lines) {
    double fleet[2] = {0};
    int numbers = 0;
    while (lines_next(lines) && !solomon_recognises(lines)) {
        lines->has_begun |= is_heading(lines, "VEHICLE");
        if (!lines->has_begun)
            lines->instance->name = arena_text(&lines->instance->arena, lines->line.text);
        Words words = lines->has_begun ? lines_words(lines) : (Words){0};
        for (int i = 0; i < words.count && i < MAX_WORDS; i++)
            if (word_is_number(words.at[i]))
                fleet[numbers++ > 0] = lines_amount(lines, words.at[i], "the fleet's number");
    }
    lines->has_begun = true;
    if (numbers == 2)
        add_fleet(lines, fleet[0], fleet[1]);
    else
        lines_fail(lines, "the customers must follow VEHICLE, with one NUMBER and one CAPACITY");
}

static Window read_window(Lines *lines, const Words *words) {
    Window window = {lines_amount(lines, words->at[READY_TIME], "the ready time"),
                     lines_amount(lines, words->at[DUE_DATE], "the due date")};
    if (window.close < window.open)
        lines_fail(lines, "the due date %g is before the ready time %g", window.close, window.open);
    return window;
}

/* The first row is the depot, whose window is the vehicles' shift. */
static void read_row(Lines *lines, const Words *words) {
    Instance *instance = lines->instance;
    Window window = read_window(lines, words);
    double demand = lines_amount(lines, words->at[DEMAND], "the demand");
    double service_time = lines_amount(lines, words->at[SERVICE_TIME], "the service time");
    lines_add_node(lines, words->at[NUMBER], words->at[X], words->at[Y]);
    if (instance->depot_count == 0) {
        if (demand > 0 || service_time > 0)
            lines_fail(lines,
                       "the first row is the depot, which has no demand and no service time");
        lines_add_depot(lines, words->at[NUMBER]);
        instance->vehicles[0].shift = window;
        return;
    }
    Stop *stop = lines_add_stop(lines, words->at[NUMBER]);
    if (stop) {
        stop->need.demand[0] = demand;
        stop->need.windows = builder_windows(lines->builder, &window, 1);
        stop->serve.time = service_time;
    }
}

void solomon_read(Lines *lines) {
    lines->instance->travel.kind = TRAVEL_EUCLIDEAN;
    read_heading(lines);
    while (lines->instance->vehicle_count > 0 && lines_next(lines)) {
        if (lines->line.key[0]) {
            lines_unknown(lines);
            continue;
        }
        Words words = lines_words(lines);
        if (words.count == COLUMNS)
            read_row(lines, &words);
        else if (words.count < COLUMNS && !*lines->rest)
            lines_cut_off(lines, "the last customer's row ends early");
        else if (words.count > 0 && word_is_number(words.at[0]))
            lines_fail(lines, "a customer's row has %d numbers, not %d", COLUMNS, words.count);
    }
    if (lines->instance->stop_count == 0 && builder_is_sound(lines->builder))
        lines_cut_off(lines, "no customer is listed");
}
