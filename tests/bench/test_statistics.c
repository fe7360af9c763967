#include <criterion/criterion.h>

#include "bench/statistics.h"

/* The expected values are SciPy's chi2.sf, t.sf and NumPy's percentile. */
Test(statistics, tails_and_quantiles) {
    cr_assert_float_eq(chi_square_tail(3.2, 1), 0.0736382701203, 1e-9);
    cr_assert_float_eq(chi_square_tail(5.5, 2), 0.0639278612067, 1e-9);
    cr_assert_float_eq(chi_square_tail(9.1, 7), 0.245555998897, 1e-9);
    cr_assert_float_eq(chi_square_tail(30, 14), 0.00763189963751, 1e-9);
    cr_assert_float_eq(student_two_tails(4.2, 1), 0.148805530597, 1e-9);
    cr_assert_float_eq(student_two_tails(1.5, 2), 0.272393124891, 1e-9);
    cr_assert_float_eq(student_two_tails(2.3, 9), 0.0469993889219, 1e-9);
    cr_assert_float_eq(student_two_tails(1.97, 308), 0.0497340101756, 1e-9);
    cr_assert_float_eq(quantile((Ranked[]){{1}, {2}, {4}, {9}}, 4, 0.75), 5.25, 1e-9);
}

Test(statistics, solvers_that_always_tie_share_a_group) {
    Friedman test;
    friedman_test(&test, (double[]){1, 1, 7, 7, 3, 3}, 3, 2);
    cr_assert(test.p_value == 1 && test.rank_sums[0] == 4.5);
    cr_assert_str_eq(test.groups[0], "a");
    cr_assert_str_eq(test.groups[1], "a");
}
