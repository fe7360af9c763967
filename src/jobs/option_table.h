/* The solve options. Flags, query arguments, JSON, --help and /v1/solvers all read this table. */
#pragma once

#include "solvers/registry.h"

typedef enum {
    OPTION_SOLVER,
    OPTION_TIME_LIMIT,
    OPTION_MAX_ITERATIONS,
    OPTION_SEED,
    OPTION_THREADS,
    OPTION_REPLICAS,
    OPTION_CALLBACK,
    OPTION_PARAMS,
    OPTION_DEPOTS,
    OPTION_OBJECTIVE,
    OPTION_COMPACTNESS,
    OPTION_BALANCE,
    OPTION_START_FROM,
    OPTION_CHANGE_COST,
    OPTION_BOUND,
    OPTION_GAP_LIMIT,
    OPTION_ENCODING,
    OPTION_DEPOT_AT, /* this and the rest are for map files */
    OPTION_FACILITY_AT,
    OPTION_CAPACITY,
    OPTION_VEHICLES,
    OPTION_MAX_DURATION,
    OPTION_SHIFT,
    OPTION_BREAK,
    OPTION_OPEN_END,
    OPTION_FIXED_COST,
    OPTION_COST_FACTOR,
    OPTION_TIME_COST,
    OPTION_OVERTIME,
    OPTION_SPEED_FACTOR,
    OPTION_DEMAND_PER_KM,
    OPTION_SERVE,
    OPTION_AREA,
    OPTION_PROFILE,
    OPTION_SERVICE_SPEED,
    OPTION_FACILITY_TIME,
    OPTION_FACILITY_HOURS,
    OPTION_U_TURN_COST,
    OPTION_SNAP_TOLERANCE,
    OPTION_HEIGHT, /* these four are in the order of SizeKind */
    OPTION_WIDTH,
    OPTION_LENGTH,
    OPTION_WEIGHT,
    OPTION_BOTH_SIDES,
    OPTION_DRIVING_SIDE,
    OPTION_COLUMN,
    OPTION_LAYER,
    OPTION_CRS,
    OPTION_DAYS,
    OPTION_FREQUENCY,
    OPTION_ADDRESSES,
    OPTION_BIN_WEIGHT, /* this and the rest need addresses */
    OPTION_BIN_TIME,
    OPTION_ADDRESS_COLUMN,
    OPTION_ADDRESS_LAYER,
    OPTION_ADDRESS_CRS,
    OPTION_COUNT,
} OptionId;

typedef enum {
    KIND_REAL,
    KIND_INTEGER,
    KIND_SWITCH,
    KIND_CHOICE,
    KIND_SOLVER,
    KIND_PARAMS, /* this and the rest are no numbers */

    KIND_NODES,
    KIND_SOLUTION,
    KIND_POSITIONS,
    KIND_CLASSES,
    KIND_AREA,
    KIND_ENCODING,
    KIND_TIMES,
    KIND_TEXT,
    KIND_TEXTS,
    KIND_DAYS,
    KIND_FREQUENCIES,
    KIND_ADDRESSES,
} OptionKind;

/* An option, or a solver's parameter seen as one. */
typedef struct {
    const char *name;
    OptionKind kind;
    double preset, min, max;    /* `preset` is NAN when there is no fixed default */
    const char *const *choices; /* ends in NULL */
    const char *placeholder;    /* the value's name in --help */
    const char *help;
    bool for_reading;    /* it changes the instance, and is dropped once that is read */
    bool repeatable;     /* its value is a list, to which each flag or query argument adds */
    bool takes_clock;    /* for KIND_REAL: seconds may be written as H:MM */
    bool takes_list;     /* for KIND_REAL: there may be a number for each kind of demand */
    const char *row;     /* for KIND_TIMES; formats/maps/times.h has the rows */
    const char *example; /* for times and texts */
} Option;

extern const Option OPTIONS[OPTION_COUNT];

Option option_from_param(const Param *param);

/* If the name is unknown, each returns NULL and records a fault under `pointer`, with a spelling
 * hint where possible. */
const Option *option_find(const char *name, const char *pointer, Faults *faults);
const Param *param_find(const Solver *solver, const char *name, const char *pointer,
                        Faults *faults);

enum { MAX_SOLVERS = 32 };

/* Fills in the solvers' names and a NULL. */
void solver_names(const char *names[MAX_SOLVERS + 1]);

/* What the option takes, in words: "a whole number from 1 to 256". */
void option_expectation(const Option *option, char *text, size_t size);
