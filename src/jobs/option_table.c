#include "jobs/option_table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/spelling.h"

/* The largest whole number that every JSON client keeps exactly. */
#define MAX_WHOLE 9007199254740991.0
#define THIRTY_DAYS (30.0 * 24 * 3600)

static const char *const OBJECTIVES[] = {"cost", "vehicles", "longest_route", NULL};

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
    [OPTION_PARAMS] = {"params", KIND_PARAMS, NAN, .placeholder = "NAME=VALUE",
                       .help = "The chosen solver's own parameters."},
    [OPTION_DEPOTS] = {"depots", KIND_NODES, NAN, .placeholder = "NODE,...",
                       .help = "Nodes that replace the instance's depots.", .for_reading = true},
    [OPTION_OBJECTIVE] = {"objective", KIND_CHOICE, OBJECTIVE_COST, .choices = OBJECTIVES,
                          .placeholder = "NAME", .help = "What to minimise first."},
    [OPTION_COMPACTNESS] = {"compactness", KIND_REAL, 0, 0, 1, .placeholder = "WEIGHT",
                            .help = "How much to favour routes that keep to their own territory."},
    [OPTION_START_FROM] = {"start_from", KIND_SOLUTION, NAN, .placeholder = "SOLUTION",
                           .help = "An earlier solution to re-plan from."},
};

static const char *const MAP_OPTIONS[] = {"depot_at", "facility_at",  "capacity",
                                          "vehicles", "max_duration", "demand_per_km",
                                          "serve",    "profile",      NULL};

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
    if (position_of(name, MAP_OPTIONS) != NONE)
        fail_at(faults, STATUS_INVALID, pointer, 0,
                "the option \"%s\" is for map files, which this version does not read", name);
    else if (hint)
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
    };
    if (option->kind == KIND_REAL)
        snprintf(text, size, "a number from %.15g to %.15g", option->min, option->max);
    else if (option->kind == KIND_INTEGER)
        snprintf(text, size, "a whole number from %.0f to %.0f", option->min, option->max);
    else
        snprintf(text, size, "%s", phrases[option->kind]);

    const char *solvers[MAX_SOLVERS + 1];
    solver_names(solvers);
    if (option->kind == KIND_CHOICE || option->kind == KIND_SOLVER)
        append_names(option->kind == KIND_CHOICE ? option->choices : solvers, text, size);
}
