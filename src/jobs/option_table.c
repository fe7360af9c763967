#include "jobs/option_table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/spelling.h"
#include "formats/maps/options.h"
#include "formats/maps/times.h"

/* The largest whole number that every JSON client keeps exactly. */
#define MAX_WHOLE 9007199254740991.0
#define THIRTY_DAYS (30.0 * 24 * 3600)

static const char *const OBJECTIVES[] = {"cost", "vehicles", "longest_route", NULL};

static const char *const PROFILES[] = {"truck", "foot", NULL};

static const char *const SIDES[] = {"right", "left", NULL};

#define FOR_MAPS(value, text) .placeholder = (value), .help = "For maps. " text, .for_reading = true

const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_SOLVER] = {"solver", KIND_SOLVER, 0, .placeholder = "NAME",
                       .help = "The method that plans the routes."},
    [OPTION_TIME_LIMIT] = {"time_limit", KIND_REAL, 10, 0.001, THIRTY_DAYS,
                           .placeholder = "SECONDS",
                           .help = "Seconds of wall time, preparation included."},
    [OPTION_MAX_ITERATIONS] = {"max_iterations", KIND_INTEGER, NAN, 0, MAX_WHOLE,
                               .placeholder = "N",
                               .help = "Iterations to run; alone, it lifts the time limit."},
    [OPTION_SEED] = {"seed", KIND_INTEGER, 1, 0, MAX_WHOLE, .placeholder = "N",
                     .help = "Starts the random numbers."},
    [OPTION_THREADS] = {"threads", KIND_INTEGER, NAN, 1, MAX_THREADS, .placeholder = "N",
                        .help = "Threads that search: one in the service, every core in solve."},
    [OPTION_REPLICAS] =
        {"replicas", KIND_INTEGER, 1, 1, 1024, .placeholder = "N",
         .help = "In the service: workers that search at once, each from its own seed."},
    [OPTION_CALLBACK] = {"callback", KIND_TEXT, NAN, .placeholder = "URL",
                         .help = "In the service: a URL that is told when the job ends.",
                         .example = "https://app.example.org/hooks"},
    [OPTION_PARAMS] = {"params", KIND_PARAMS, NAN, .placeholder = "NAME=VALUE",
                       .help = "The chosen solver's own parameters."},
    [OPTION_DEPOTS] = {"depots", KIND_NODES, NAN, .placeholder = "NODE,...",
                       .help = "Nodes that replace the instance's depots.", .for_reading = true},
    [OPTION_OBJECTIVE] = {"objective", KIND_CHOICE, OBJECTIVE_COST, .choices = OBJECTIVES,
                          .placeholder = "NAME", .help = "What to minimise first."},
    [OPTION_COMPACTNESS] = {"compactness", KIND_REAL, 0, 0, 1, .placeholder = "WEIGHT",
                            .help = "How much to favour routes that keep to their own territory."},
    [OPTION_BALANCE] = {"balance", KIND_REAL, 0, 0, 1, .placeholder = "WEIGHT",
                        .help = "How much to favour routes of equal duration."},
    [OPTION_START_FROM] = {"start_from", KIND_SOLUTION, NAN, .placeholder = "SOLUTION",
                           .help = "An earlier solution to re-plan from."},
    [OPTION_CHANGE_COST] = {"change_cost", KIND_REAL, 0, 0, MAX_NUMBER, .placeholder = "COST",
                            .help = "In re-planning: the price of each task that changes route."},
    [OPTION_BOUND] =
        {"bound", KIND_SWITCH, 1, 0, 1, .placeholder = "SWITCH",
         .help = "Spend a twentieth of the time on a lower bound, and stop on meeting it."},
    [OPTION_GAP_LIMIT] = {"gap_limit", KIND_REAL, 0, 0, 1, .placeholder = "SHARE",
                          .help = "Stop at so much over the lower bound: 0.02 is 2%."},
    [OPTION_ENCODING] = {"encoding", KIND_ENCODING, NAN, .placeholder = "NAME",
                         .help = "Of a file that is neither Unicode nor Windows-1252.",
                         .for_reading = true},
    [OPTION_DEPOT_AT] = {"depot_at", KIND_POSITIONS, NAN,
                         FOR_MAPS("LON,LAT", "Where a depot is; repeatable."), .repeatable = true},
    [OPTION_FACILITY_AT] = {"facility_at", KIND_POSITIONS, NAN,
                            FOR_MAPS("LON,LAT", "Where vehicles unload; repeatable."),
                            .repeatable = true},
    [OPTION_CAPACITY] = {"capacity", KIND_REAL, NAN, 0, MAX_NUMBER,
                         FOR_MAPS("AMOUNT", "What a vehicle holds."), .takes_list = true},
    [OPTION_VEHICLES] = {"vehicles", KIND_INTEGER, NAN, 1, 1e6,
                         FOR_MAPS("N", "Vehicles at each depot.")},
    [OPTION_MAX_DURATION] = {"max_duration", KIND_REAL, NAN, 0, MAX_NUMBER,
                             FOR_MAPS("SECONDS", "The longest route."), .takes_clock = true},
    [OPTION_SHIFT] = {"shift", KIND_TIMES, NAN,
                      FOR_MAPS("START,END", "When routes may run, such as 6:00,14:30."),
                      .row = WINDOW_ROW, .example = "6:00,14:30"},
    [OPTION_BREAK] = {"break", KIND_TIMES, NAN,
                      FOR_MAPS("DURATION,EARLIEST,LATEST",
                               "A break, and how long into a route it may begin, such as "
                               "0:30,3:00,4:30; repeatable."),
                      .repeatable = true, .row = BREAK_ROW, .example = "0:30,3:00,4:30"},
    [OPTION_OPEN_END] = {"open_end", KIND_SWITCH, 0, 0, 1,
                         FOR_MAPS("SWITCH", "Routes end where their work ends.")},
    [OPTION_FIXED_COST] = {"fixed_cost", KIND_REAL, 0, 0, MAX_NUMBER,
                           FOR_MAPS("COST", "The cost of each route.")},
    [OPTION_COST_FACTOR] = {"cost_factor", KIND_REAL, 1, 0, 1e6,
                            FOR_MAPS("COST", "The cost of a metre.")},
    [OPTION_TIME_COST] = {"time_cost", KIND_REAL, 0, 0, 1e6,
                          FOR_MAPS("COST", "The cost of each second of a route.")},
    [OPTION_OVERTIME] = {"overtime", KIND_TIMES, NAN,
                         FOR_MAPS(
                             "AFTER,COST",
                             "The extra cost of each second past a duration, such as 8:00,0.005."),
                         .row = OVERTIME_ROW, .example = "8:00,0.005"},
    [OPTION_SPEED_FACTOR] = {"speed_factor", KIND_REAL, 1, 0.01, 100,
                             FOR_MAPS("FACTOR",
                                      "Multiplies the speed of driving without serving.")},
    [OPTION_DEMAND_PER_KM] = {"demand_per_km", KIND_REAL, NAN, 0, 1e9,
                              FOR_MAPS("AMOUNT", "The demand of streets that have none.")},
    [OPTION_SERVE] = {"serve", KIND_CLASSES, NAN,
                      FOR_MAPS("CLASS,...", "The road classes to serve, or all.")},
    [OPTION_AREA] =
        {"area", KIND_AREA, NAN,
         FOR_MAPS("AREA",
                  "Serve only this: a file with polygons, or corners as LON,LAT,LON,LAT...")},
    [OPTION_PROFILE] = {"profile", KIND_CHOICE, PROFILE_TRUCK, .choices = PROFILES,
                        FOR_MAPS("NAME", "Who travels.")},
    [OPTION_SERVICE_SPEED] = {"service_speed", KIND_REAL, NAN, 0.01, 200,
                              FOR_MAPS("KM/H", "While serving: 10 by truck, 3 on foot.")},
    [OPTION_FACILITY_TIME] = {"facility_time", KIND_REAL, NAN, 0, 1e9,
                              FOR_MAPS("SECONDS", "How long unloading takes."),
                              .takes_clock = true},
    [OPTION_FACILITY_HOURS] = {"facility_hours", KIND_TIMES, NAN,
                               FOR_MAPS(
                                   "OPEN,CLOSE",
                                   "When unloading may begin, such as 7:00-15:30; repeatable."),
                               .repeatable = true, .row = WINDOW_ROW, .example = "7:00-15:30"},
    [OPTION_U_TURN_COST] = {"u_turn_cost", KIND_REAL, NAN, 0, 1e9,
                            FOR_MAPS("METRES", "Except at dead ends: 120 by truck, 0 on foot.")},
    [OPTION_SNAP_TOLERANCE] = {"snap_tolerance", KIND_REAL, 2, 0, 1000,
                               FOR_MAPS("METRES", "Line ends that miss by less are joined.")},
    [OPTION_HEIGHT] = {"height", KIND_REAL, NAN, 0, 10,
                       FOR_MAPS("METRES", "The truck's height: 3.5.")},
    [OPTION_WIDTH] = {"width", KIND_REAL, NAN, 0, 10,
                      FOR_MAPS("METRES", "The truck's width: 2.5.")},
    [OPTION_LENGTH] = {"length", KIND_REAL, NAN, 0, 60, FOR_MAPS("METRES", "The truck's length.")},
    [OPTION_WEIGHT] = {"weight", KIND_REAL, NAN, 0, 200,
                       FOR_MAPS("TONNES", "The laden truck's weight.")},
    [OPTION_BOTH_SIDES] = {"both_sides", KIND_CLASSES, NAN,
                           FOR_MAPS("CLASS,...", "Road classes whose two kerbs take a pass each.")},
    [OPTION_DRIVING_SIDE] = {"driving_side", KIND_CHOICE, SIDE_RIGHT, .choices = SIDES,
                             FOR_MAPS("SIDE", "The side of the road on which traffic drives.")},
    [OPTION_COLUMN] = {"column", KIND_TEXTS, NAN,
                       FOR_MAPS("FIELD=COLUMN",
                                "The file's column that holds a field; repeatable."),
                       .repeatable = true, .example = "oneway=Direction:FT,TF"},
    [OPTION_LAYER] = {"layer", KIND_TEXTS, NAN,
                      FOR_MAPS("NAME", "The layer or sheet to read; repeatable."),
                      .repeatable = true, .example = "streets"},
    [OPTION_CRS] = {"crs", KIND_TEXT, NAN,
                    FOR_MAPS("CODE", "The file's coordinate system, such as EPSG:27700."),
                    .example = "EPSG:27700"},
    [OPTION_DAYS] = {"days", KIND_DAYS, NAN,
                     FOR_MAPS("DAY,...", "The days to plan, such as mon-fri or mon,wed,fri.")},
    [OPTION_FREQUENCY] = {"frequency", KIND_FREQUENCIES, NAN,
                          FOR_MAPS("[CLASS,...=]N", "On how many days to serve: 1; repeatable."),
                          .repeatable = true},
    [OPTION_ADDRESSES] = {"addresses", KIND_ADDRESSES, NAN,
                          FOR_MAPS("FILE",
                                   "Households or bins as points; or osm for the map's own.")},
    [OPTION_BIN_WEIGHT] = {"bin_weight", KIND_REAL, NAN, 0, 1e9,
                           FOR_MAPS("AMOUNT", "The demand of each of an address's bins: 1."),
                           .takes_list = true},
    [OPTION_BIN_TIME] = {"bin_time", KIND_REAL, 0, 0, 1e6,
                         FOR_MAPS("SECONDS", "How long emptying a bin takes.")},
    [OPTION_ADDRESS_COLUMN] = {"address_column", KIND_TEXTS, NAN,
                               FOR_MAPS("FIELD=COLUMN",
                                        "As column, for the addresses alone; repeatable."),
                               .repeatable = true, .example = "bins=Containers"},
    [OPTION_ADDRESS_LAYER] = {"address_layer", KIND_TEXTS, NAN,
                              FOR_MAPS("NAME", "The layer or sheet that holds the addresses."),
                              .example = "households"},
    [OPTION_ADDRESS_CRS] = {"address_crs", KIND_TEXT, NAN,
                            FOR_MAPS("CODE", "As crs, for the addresses alone."),
                            .example = "EPSG:27700"},
};

Option option_from_param(const Param *param) {
    static const OptionKind kinds[] = {[PARAM_REAL] = KIND_REAL,
                                       [PARAM_INTEGER] = KIND_INTEGER,
                                       [PARAM_SWITCH] = KIND_SWITCH,
                                       [PARAM_CHOICE] = KIND_CHOICE};
    return (Option){.name = param->name,
                    .kind = kinds[param->kind],
                    .preset = param->preset,
                    .min = param->min,
                    .max = param->kind == PARAM_INTEGER ? fmin(param->max, MAX_WHOLE) : param->max,
                    .choices = param->choices,
                    .help = param->help};
}

static int position_of(const char *name, const char *const *names) {
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return NONE;
}

const Option *option_find(const char *name, const char *pointer, Faults *faults) {
    const char *names[OPTION_COUNT + 1] = {0};
    for (int i = 0; i < OPTION_COUNT; i++)
        names[i] = OPTIONS[i].name;
    int position = position_of(name, names);
    if (position != NONE)
        return &OPTIONS[position];
    const char *hint = nearest_name(name, names);
    if (hint)
        fail_at(faults, STATUS_INVALID, pointer, 0, "unknown option \"%s\"; did you mean \"%s\"?",
                name, hint);
    else
        fail_at(faults, STATUS_INVALID, pointer, 0, "unknown option \"%s\"", name);
    return NULL;
}

static void append_names(const char *const *names, char *text, size_t size) {
    for (int i = 0; names[i]; i++) {
        size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s", i > 0 ? ", " : "", names[i]);
    }
}

const Param *param_find(const Solver *solver, const char *name, const char *pointer,
                        Faults *faults) {
    const char *names[MAX_PARAMS + 1] = {0};
    for (int i = 0; i < solver->param_count; i++)
        names[i] = solver->params[i].name;
    int position = position_of(name, names);
    if (position != NONE)
        return &solver->params[position];
    const char *nearest = nearest_name(name, names);
    char hint[300];
    if (nearest) {
        snprintf(hint, sizeof hint, "did you mean \"%s\"?", nearest);
    } else {
        snprintf(hint, sizeof hint, "it has %s", names[0] ? "" : "none");
        append_names(names, hint, sizeof hint);
    }
    fail_at(faults, STATUS_INVALID, pointer, 0, "the solver %s has no parameter \"%s\"; %s",
            solver->name, name, hint);
    return NULL;
}

void solver_names(const char *names[MAX_SOLVERS + 1]) {
    int count = 0;
    for (; count < MAX_SOLVERS && SOLVERS[count]; count++)
        names[count] = SOLVERS[count]->name;
    names[count] = NULL;
}

void option_expectation(const Option *option, char *text, size_t size) {
    static const char *const phrases[] = {
        [KIND_SWITCH] = "true or false",
        [KIND_CHOICE] = "one of: ",
        [KIND_SOLVER] = "one of: ",
        [KIND_PARAMS] = "names with values",
        [KIND_NODES] = "node ids with commas between them",
        [KIND_SOLUTION] = "a solution or a job's id",
        [KIND_POSITIONS] = "a longitude and a latitude, such as 7.4215,43.7365",
        [KIND_CLASSES] =
            "road classes with commas between them, such as residential,tertiary; or all",
        [KIND_ENCODING] = "the name of an encoding, such as windows-1250",
        [KIND_AREA] = "GeoJSON with polygons, or corners as lon,lat,lon,lat,...: two for a box",
        [KIND_DAYS] =
            "up to 62 different names such as mon,wed,fri, a range such as mon-fri, or a number",
        [KIND_FREQUENCIES] =
            "a number of days, or road classes and theirs, such as primary,secondary=5",
        [KIND_ADDRESSES] = "a file, GeoJSON, or osm",
    };
    if (option->kind == KIND_REAL)
        snprintf(text, size, "a number from %.15g to %.15g%s", option->min, option->max,
                 option->takes_clock ? ", or hours and minutes such as 7:30" : "");
    else if (option->kind == KIND_TIMES)
        snprintf(text, size, "%s, such as %s, with times in seconds or as H:MM",
                 option->placeholder, option->example);
    else if (option->kind == KIND_TEXT || option->kind == KIND_TEXTS)
        snprintf(text, size, "%s, such as %s", option->placeholder, option->example);
    else if (option->kind == KIND_INTEGER)
        snprintf(text, size, "a whole number from %.0f to %.0f", option->min, option->max);
    else
        snprintf(text, size, "%s", phrases[option->kind]);

    const char *solvers[MAX_SOLVERS + 1];
    solver_names(solvers);
    if (option->kind == KIND_CHOICE || option->kind == KIND_SOLVER)
        append_names(option->kind == KIND_CHOICE ? option->choices : solvers, text, size);
}
