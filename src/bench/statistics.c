#include "bench/statistics.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define SIGNIFICANCE 0.05

Summary summarise(const double *values, int count) {
    Summary summary = {.least = INFINITY};
    for (int i = 0; i < count; i++) {
        summary.least = fmin(summary.least, values[i]);
        summary.mean += values[i];
    }
    summary.mean /= count;
    for (int i = 0; count > 1 && i < count; i++)
        summary.deviation += (values[i] - summary.mean) * (values[i] - summary.mean) / (count - 1);
    summary.deviation = sqrt(summary.deviation);
    return summary;
}

double quantile(const Ranked *sorted, int count, double share) {
    double place = share * (count - 1);
    int below = (int)place;
    return below + 1 < count
               ? sorted[below].key + (place - below) * (sorted[below + 1].key - sorted[below].key)
               : sorted[below].key;
}

/* For whole degrees of freedom both tails are finite sums (Abramowitz and Stegun, 26.4 and 26.7).
 */

double chi_square_tail(double value, int freedom) {
    double tail = freedom % 2 ? erfc(sqrt(value / 2)) : 0;
    double term = exp(-value / 2) * (freedom % 2 ? sqrt(2 * value / M_PI) : 1);
    for (int done = freedom % 2; done < freedom; done += 2) {
        tail += term;
        term *= value / (done + 2);
    }
    return fmin(tail, 1);
}

double student_two_tails(double value, int freedom) {
    double angle = atan(fabs(value) / sqrt(freedom));
    double sum = 0;
    double term = freedom % 2 ? cos(angle) : 1;
    for (int power = freedom % 2; power < freedom; power += 2) {
        sum += term;
        term *= cos(angle) * cos(angle) * (power + 1) / (power + 2);
    }
    return 1 - (freedom % 2 ? (angle + sin(angle) * sum) * 2 / M_PI : sin(angle) * sum);
}

static double student_critical_value(int freedom) {
    double low = 0;
    double high = 100;
    for (int i = 0; i < 60; i++) {
        double middle = (low + high) / 2;
        if (student_two_tails(middle, freedom) > SIGNIFICANCE)
            low = middle;
        else
            high = middle;
    }
    return high;
}

/* Equal values share the mean of their ranks. */
static double rank_in(const double *row, int count, int index) {
    double rank = 0.5;
    for (int i = 0; i < count; i++)
        rank += row[i] == row[index] ? 0.5 : row[i] < row[index];
    return rank;
}

/* Each longest run of treatments whose first and last do not differ gets a letter. */
static void form_groups(Friedman *test, int treatments) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    Ranked order[MAX_TREATMENTS];
    for (int i = 0; i < treatments; i++)
        order[i] = (Ranked){test->rank_sums[i], i};
    ranking_sort(order, treatments);
    for (int first = 0, end = 0, group = 0; first < treatments; first++) {
        int covered = end;
        test->order[first] = order[first].item;
        while (end < treatments && order[end].key - order[first].key <= test->least_difference)
            end++;
        for (int i = first; end > covered && i < end; i++)
            test->groups[order[i].item][strlen(test->groups[order[i].item])] = letters[group];
        group += end > covered;
    }
}

void friedman_test(Friedman *test, const double *values, int blocks, int treatments) {
    *test = (Friedman){0};
    double squared_ranks = 0;
    for (const double *row = values; row < values + (size_t)blocks * (size_t)treatments;
         row += treatments) {
        for (int i = 0; i < treatments; i++) {
            double rank = rank_in(row, treatments, i);
            test->rank_sums[i] += rank;
            squared_ranks += rank * rank;
        }
    }
    double squared_sums = 0;
    for (int i = 0; i < treatments; i++)
        squared_sums += test->rank_sums[i] * test->rank_sums[i];
    double all_tied = (double)blocks * treatments * (treatments + 1) * (treatments + 1) / 4;
    int freedom = (blocks - 1) * (treatments - 1);
    if (squared_ranks > all_tied)
        test->statistic =
            (treatments - 1) * (squared_sums - blocks * all_tied) / (squared_ranks - all_tied);
    test->p_value = chi_square_tail(test->statistic, treatments - 1);
    test->least_difference = student_critical_value(freedom) *
                             sqrt(2 * (blocks * squared_ranks - squared_sums) / freedom);
    form_groups(test, treatments);
}
