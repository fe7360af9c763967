#pragma once

#include "base/ranking.h"

typedef struct {
    double least, mean, deviation; /* the sample deviation; 0 for one value */
} Summary;

Summary summarise(const double *values, int count);

/* The quantile of keys in ascending order, interpolated between neighbours. */
double quantile(const Ranked *sorted, int count, double share);

/* Each gives the probability of a value at least this extreme, for `freedom` degrees of freedom. */
double chi_square_tail(double value, int freedom);
double student_two_tails(double value, int freedom);

enum { MAX_TREATMENTS = 52 }; /* each may need its own group letter, a-z or A-Z */

typedef struct {
    double rank_sums[MAX_TREATMENTS];
    double statistic, p_value; /* corrected for ties */
    double least_difference;   /* between rank sums that is significant at 5% (Conover) */
    int order[MAX_TREATMENTS]; /* best first */
    /* Treatments that share a letter do not differ significantly. */
    char groups[MAX_TREATMENTS][MAX_TREATMENTS + 1];
} Friedman;

/* `values` has a row for each block and a column for each treatment, with at least two of each.
 * Lower values are better. */
void friedman_test(Friedman *test, const double *values, int blocks, int treatments);
