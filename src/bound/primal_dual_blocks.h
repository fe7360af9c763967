/* The variables of the primal-dual method, laid out so that an iteration reads each block once. */
#pragma once

#include <stdint.h>

/* The step sizes come from diagonal preconditioning (Pock and Chambolle 2011), for which each kind
 * of variable has a usual size. That of a pass is 1, and prices are in mean costs of a street. */
#define USUAL_LOAD 3.0
#define USUAL_PRICE 0.6
/* These are multiples of the usual price of a cut. */
#define USUAL_POTENTIAL 0.5
#define USUAL_LEVEL 3.0
#define USUAL_RING_RISE 0.5

/* Four variables that take their steps together. */
typedef float Lanes __attribute__((vector_size(16)));
typedef int32_t LaneMask __attribute__((vector_size(16)));

/* A value, and its anchor: what it was at the last restart. */
typedef struct {
    float value, anchor;
} Variable;

/* A street's lanes are its passes by Direction, and then the load that goes each way. */
enum { LOAD_FORWARD = 2, LOAD_BACKWARD };

typedef struct StreetBlock {
    Lanes values, anchors;
    int ends[2];
    float costs[2]; /* of a pass, by Direction */
    /* Serving a task the dearer way round changes the flow along the street by `flip_flow`. */
    float flip_cost, flip_flow, most_flips;
    float free_passes; /* its tasks, less their own load */
    float pass_step, load_step, load_price_step;
    float cut_price;    /* the sum over the listed cuts that it crosses */
    float extrapolated; /* its passes, for the step of those cuts */
    Variable flips;
    Variable load_price; /* for carrying no more load than its passes can */
} StreetBlock;

/* A junction's lanes are its rows: the balances of vehicles and of load, and its own cut. */
enum { POTENTIAL, LEVEL, OWN_CUT };

typedef struct JunctionBlock {
    Lanes duals;
    Lanes shortfalls; /* in this iteration */
    Lanes anchors, needed, steps;
} JunctionBlock;

typedef struct CutBlock {
    int first, count, needed; /* as in Cut */
    int idle;                 /* consecutive restarts without a price */
    float step;
    Variable price;
    uint64_t hash;
} CutBlock;
