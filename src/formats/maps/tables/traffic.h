/* The codes by which layers say which way a street's traffic runs. */
#pragma once

#include "formats/maps/tables/table.h"

/* The first four are in the order of the option's values. */
typedef enum {
    TRAFFIC_ALONG,
    TRAFFIC_AGAINST,
    TRAFFIC_BOTH,
    TRAFFIC_NONE,
    TRAFFIC_ONE_WAY, /* along the line, unless another column says which way */
    TRAFFIC_COMPASS,
    TRAFFIC_UNSTATED,
    TRAFFIC_UNKNOWN,
    TRAFFIC_KINDS
} Traffic;

/* How plainly a heading is about the direction of traffic. */
typedef enum {
    HEADING_OTHER,
    HEADING_VAGUE,  /* such as Direction, which may be the N of "N Main St" */
    HEADING_TRAVEL, /* such as DIR_TRAVEL */
    HEADING_ONEWAY, /* which also takes yes and no */
} HeadingKind;

HeadingKind kind_of_heading(const char *heading);

/* What each of a column's distinct values means, judged from all of them. */
typedef struct {
    Traffic of_value[MAX_DISTINCT];
    int counts[TRAFFIC_KINDS]; /* of cells */
    const char *doubt;         /* what was decided that could be otherwise, or NULL */
} Codes;

/* `blanks` counts the streets without a value. */
Codes decode_traffic(const Column *column, HeadingKind kind, int blanks);

/* By the option's list, which may be NULL, or else by words that mean the same everywhere. */
Traffic traffic_named(const char *text, const char *values);

/* Degrees clockwise from north for "NB", "east" and the like; else NAN. */
double bearing_of(const char *text);
