/* The fields that a column can hold, and the headings and units by which they are known. */
#pragma once

#include <stdbool.h>

/* The amounts come first, then the coordinates in pairs, then the texts. */
typedef enum {
    FIELD_COST,
    FIELD_REVERSE_COST,
    FIELD_LENGTH,
    FIELD_TIME,
    FIELD_SERVICE_COST,
    FIELD_SERVICE_TIME,
    FIELD_DEMAND,
    FIELD_REVERSE_DEMAND,
    FIELD_DEMAND_2, /* from here to the bins' time, only addresses have them */
    FIELD_DEMAND_3,
    FIELD_DEMAND_4,
    FIELD_BINS,
    FIELD_BIN_WEIGHT,
    FIELD_BIN_TIME,
    FIELD_MAX_HEIGHT, /* these four are in the order of SizeKind */
    FIELD_MAX_WIDTH,
    FIELD_MAX_LENGTH,
    FIELD_MAX_WEIGHT,
    FIELD_MAXSPEED,
    FIELD_LON,
    FIELD_LAT,
    FIELD_FROM_LON,
    FIELD_FROM_LAT,
    FIELD_TO_LON,
    FIELD_TO_LAT,
    FIELD_X,
    FIELD_Y,
    FIELD_FROM_X,
    FIELD_FROM_Y,
    FIELD_TO_X,
    FIELD_TO_Y,
    FIELD_GEOMETRY,
    FIELD_FROM,
    FIELD_TO,
    FIELD_ID,
    FIELD_OSM_ID,
    FIELD_NAME,
    FIELD_ONEWAY,
    FIELD_HIGHWAY,
    FIELD_REQUIRED,
    FIELD_EXCLUDE,
    FIELD_CLOSED,
    FIELD_SERVICE,
    FIELD_PASSES,
    FIELD_PRIORITY,
    FIELD_ROUTE,
    FIELD_TIME_WINDOW,
    FIELD_FROM_LEVEL,
    FIELD_TO_LEVEL,
    FIELD_LEVEL,
    FIELD_BRIDGE,
    FIELD_TUNNEL,
    FIELD_FREQUENCY,
    FIELD_DAY,
    FIELD_STREET, /* only addresses have this and the next */
    FIELD_HOUSE_NUMBER,
    FIELD_ROLE,
    FIELD_DEPOT,
    FIELD_FACILITY,
    FIELD_COUNT,
    NO_FIELD = FIELD_COUNT,
} FieldKind;

/* How surely a column holds its field, from the surest down. */
typedef enum { MATCH_OPTION, MATCH_NAME, MATCH_SYNONYM, MATCH_GUESS } Match;

typedef enum {
    QUANTITY_OTHER,
    QUANTITY_LENGTH,
    QUANTITY_TIME,
    QUANTITY_WEIGHT,
    QUANTITY_SPEED
} Quantity;

typedef struct {
    const char *name, *spellings;
    double factor; /* to metres, seconds, tonnes or kilometres an hour */
    Quantity quantity;
} Unit;

/* Demands and costs are in the user's own units, so theirs are only labels. */
#define UNIT_LABELS "m km ft mi miles metres meters s sec seconds min minutes h kg t lb lbs l m3"

typedef struct {
    FieldKind field;
    Match match;
    int rank;         /* among the guesses for one field, the lowest is the best */
    const Unit *unit; /* NULL if the heading names none */
    bool has_unknown_unit;
} Meaning;

/* What the heading alone says. A sheet has a few more synonyms than a layer, since its columns were
 * made for the job, whereas a layer's LOAD or DURATION may be anything. */
Meaning meaning_of(const char *heading, bool in_sheet);

/* The same in a list of addresses. */
Meaning address_meaning_of(const char *heading);
bool is_only_for_addresses(FieldKind field);

const char *field_name(FieldKind field);
Quantity quantity_of(FieldKind field);

/* NULL if the text is no unit of the quantity. */
const Unit *unit_named(const char *text, Quantity quantity);

const Unit *unit_in_heading(const char *heading, Quantity quantity);

/* Whether the option may list the values that mean yes, or the directions. */
bool takes_values(FieldKind field);

/* Such as "m, km, ft". */
const char *usual_units(Quantity quantity);
