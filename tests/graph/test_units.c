#include <criterion/criterion.h>
#include <math.h>

#include "tests/support/compiled.h"
#include "tests/support/fixtures.h"

static Units units_of(const char *text) {
    Instance *instance = instance_from_text(text);
    Units units =
        units_choose(instance, (const Vehicle *[]){instance->vehicles}, 1, true, INFINITY);
    instance_free(instance);
    return units;
}

Test(units, decimals_are_exact) {
    Units units =
        units_of("{'links':[{'from':1,'to':2,'cost':1.25,'demand':0.1}],'depots':[{'node':1}]}");
    cr_assert(units.narrow && units.cost.exact && units.time_is_cost);
    cr_assert_eq(scale_amount(units.cost, 1.25), 125);
    cr_assert_eq(scale_amount(units.load[0], 0.1 + 0.2), scale_limit(units.load[0], 0.3));
}

Test(units, small_costs_beside_huge_ones_get_64_bits) {
    Units units = units_of("{'links':[{'from':1,'to':2,'cost':3e9,'demand':1},{'from':2,'to':3,'"
                           "cost':1}],'depots':[{'node':1}]}");
    cr_assert(!units.narrow && units.cost.exact);
    cr_assert_gt(units.no_way, (Cost)6e9);
}

Test(units, rounding_errs_on_the_safe_side) {
    Scale scale = {100, false};
    cr_assert_eq(scale_amount(scale, 0.333), 34);
    cr_assert_eq(scale_limit(scale, 0.339), 33);
    cr_assert_eq(scale_limit(scale, INFINITY), BOUNDLESS);
}

Test(units, three_thirds_fill_one_vehicle) {
    Request request;
    Solution *solution =
        solve_text(&request,
                   "{'links':[{'from':1,'to':2,'cost':1,'demand':0.3333333333333333},"
                   "{'from':2,'to':3,'cost':1,'demand':0.3333333333333333},{'from':3,'to':1,'cost':"
                   "1,'demand':0.3333333333333333}],"
                   "'depots':[{'node':1}],'vehicles':[{'capacity':1,'count':1}]}",
                   100, 1);
    cr_assert(solution->complete);
    solution_free(solution);
    request_free(&request);
}
