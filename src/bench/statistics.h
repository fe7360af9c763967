#pragma once

#include "base/ranking.h"

typedef struct {
    double least, mean, deviation; /* the sample deviation; 0 for one value */
} Summary;

Summary summarise(const double *values, int count);

/* Of rising keys, interpolated between neighbours. */
double quantile(const Ranked *sorted, int count, double share);

/* The chance of a value at least this far out. */
double chi_square_tail(double value, int freedom);
double student_two_tails(double value, int freedom);

enum { MAX_TREATMENTS = 52 }; /* each may need a letter */

typedef struct {
    double rank_sums[MAX_TREATMENTS];
    double statistic, p_value; /* corrected for ties */
    double least_difference;   /* between rank sums that is significant at 5% (Conover) */
    int order[MAX_TREATMENTS]; /* best first */
    /* Treatments that share a letter do not differ significantly. */
    char groups[MAX_TREATMENTS][MAX_TREATMENTS + 1];
} Friedman;

/* For at least two blocks, each a row with the values of at least two treatments; less is better.
 */
void friedman_test(Friedman *test, const double *values, int blocks, int treatments);
