#include <criterion/criterion.h>
#include <math.h>

#include "base/budget.h"
#include "base/machine.h"

#define SAMPLES "tests/base/cgroups/"

Test(machine, the_tightest_limit_on_the_way_up_counts) {
    Quota quota = cgroup_quota(SAMPLES "v2.txt", SAMPLES "v2");
    cr_expect(quota.cores == 1.5 && quota.memory == 0x1p30);
}

Test(machine, version_1_under_a_path_that_is_the_hosts) {
    Quota quota = cgroup_quota(SAMPLES "v1.txt", SAMPLES "v1");
    cr_expect(quota.cores == 0.5 && quota.memory == 0x1p29);
}

Test(machine, without_a_cgroup_there_is_no_limit) {
    Quota quota = cgroup_quota(SAMPLES "v2.txt", SAMPLES "none");
    cr_expect(isinf(quota.cores) && isinf(quota.memory));
}

Test(budget, a_huge_share_leaves_room_for_small_ones_but_not_for_another) {
    Budget budget = NEW_BUDGET(100, 0.01);
    Reservation huge = {&budget};
    Reservation small = {&budget};
    Reservation second = {&budget};
    cr_expect(reserve(&huge, 1e9) && reserve(&small, 25));
    cr_expect(!reserve(&second, 1) && second.timed_out);
    cr_expect(reserve(&huge, 0) && reserve(&second, 1e9));
    cr_expect_eq(budget.used, 100);
}
