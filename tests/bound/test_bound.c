/* A bound above the optimum is the worst fault, so it is compared with the brute force. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "bound/bound.h"
#include "bound/primal_dual.h"
#include "bound/program.h"
#include "bound/separate.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

TestSuite(bound, .timeout = 400);

static const Deadline NEVER = {INFINITY};

static Problem *compile(const Instance *instance) {
    Problem *problem = problem_compile(instance, &(Options){.threads = 1}, &NEVER, &(Faults){0});
    cr_assert(problem);
    return problem;
}

static double bound_of(const Problem *problem, BoundMethod method, double work) {
    double bound = find_bound_by(problem, &(BoundBudget){NEVER, work, INFINITY, 4}, method);
    cr_assert(bound >= 0);
    return bound;
}

static double draw_noise(Random *random) {
    return (random_unit(random) - 0.3) * pow(10, random_below(random, 3));
}

/* Whatever prices the primal-dual method might stray to, on the cuts that it finds. */
static double bound_from_wild_guess(const Problem *problem, uint64_t seed) {
    Arena arena = {0};
    Relaxation relaxation;
    PrimalDual method;
    Separator *separator = ARENA_NEW(&arena, Separator, 1);
    cr_assert(relax(&relaxation, &arena, problem, BY_COST, 0) &&
              primal_dual_init(&method, &arena, &relaxation) &&
              separator_init(separator, &arena, &relaxation, method.passes, &NEVER));
    separate_roughly(separator, INT32_MAX);
    primal_dual_add_cuts(&method, &separator->cuts);
    DualGuess guess = *primal_dual_guess(&method);
    Random random = {seed};
    for (int i = 0; i < relaxation.junction_count; i++) {
        guess.potentials[i] = random_below(&random, 50) ? draw_noise(&random) : NAN;
        guess.levels[i] = random_below(&random, 50) ? draw_noise(&random) : INFINITY;
    }
    for (int i = 0; i < guess.cut_count; i++)
        guess.cuts[i].price = random_below(&random, 50) ? draw_noise(&random) : NAN;
    double bound = relaxation.constant + dual_ascent_from(&relaxation, &guess, &NEVER);
    cr_assert(!isnan(bound));
    separator_free(separator);
    arena_free(&arena);
    return bound;
}

/* Whatever a faulty solver might hand back as duals. */
static double bound_from_noise(const Problem *problem, uint64_t seed) {
    Arena arena = {0};
    Relaxation relaxation;
    Program program;
    Separator *separator = ARENA_NEW(&arena, Separator, 1);
    cr_assert(relax(&relaxation, &arena, problem, BY_COST, INFINITY) &&
              program_init(&program, &arena, &relaxation) &&
              separator_init(separator, &arena, &relaxation, program.passes, &NEVER));
    separate(separator);
    cr_assert(program_add_cuts(&program, &separator->cuts));
    Random random = {seed};
    double duals[400];
    for (int i = 0; i < 400; i++)
        duals[i] = draw_noise(&random);
    double bound = relaxation.constant + bound_from_duals(&program, duals);
    separator_free(separator);
    program_free(&program);
    arena_free(&arena);
    return bound;
}

/* BOUND_INSTANCES makes a longer run. */
static void compare(Rules rules, uint64_t first_seed, double least_share_proved) {
    uint64_t instances = number_from_environment("BOUND_INSTANCES", 1000);
    int compared = 0;
    int proved = 0;
    for (uint64_t seed = first_seed; seed < first_seed + instances; seed++) {
        char *text = random_instance(seed, rules);
        Instance *instance = instance_from_text(text);
        Problem *problem = compile(instance);
        int unservable = 0;
        for (int i = 0; i < problem->unservable_count; i++)
            unservable += !unserved_need(instance, &problem->unservable[i])->optional;
        Outcome best =
            has_bound(instance, OBJECTIVE_COST) ? brute_force(instance) : (Outcome){NONE};
        if (best.left_out == unservable) {
            double bound = bound_of(problem, BOUND_BY_SIMPLEX, INFINITY);
            double highest = fmax(bound, bound_of(problem, BOUND_BY_ASCENT, 0));
            highest = fmax(highest, bound_of(problem, BOUND_BY_PRIMAL_DUAL, 1e4));
            highest = fmax(highest, bound_of(problem, BOUND_BY_SPREAD_COSTS, 1e4));
            highest = fmax(highest, bound_from_noise(problem, seed));
            highest = fmax(highest, bound_from_wild_guess(problem, seed));
            cr_assert(highest <= best.cost * (1 + 1e-12) + 1e-12,
                      "seed %d: the bound %.17g is above the optimum %.17g: %s", (int)seed, highest,
                      best.cost, text);
            compared++;
            proved += bound >= best.cost - 1e-6;
        }
        problem_free(problem);
        instance_free(instance);
        free(text);
    }
    cr_expect_gt(compared, instances / 3);
    cr_expect_gt(proved, least_share_proved * compared, "%d of %d", proved, compared);
}

Test(bound, street_networks) {
    compare(RULE(STREETS) | RULE(ONE_WAY) | RULE(WINDY) | RULE(SEVERAL_DEPOTS), 1000000, 0.8);
}

Test(bound, fleets_and_facilities) {
    compare(BASIC_RULES, 2000000, 0.5);
}

Test(bound, kerbs_other_ends_and_optional_tasks) {
    compare(BASIC_RULES | RULE(KERBS) | RULE(END_DEPOT) | RULE(OPTIONAL_TASKS) |
                RULE(SEVERAL_CAPACITIES),
            3000000, 0.3);
}

Test(bound, closed_links_sizes_and_manoeuvres) {
    compare(BASIC_RULES | ROAD_RULES, 5000000, 0.2);
}

Test(bound, turns) {
    compare(BASIC_RULES | RULE(TURNS) | RULE(KERBS) | RULE(END_DEPOT), 10000000, 0.3);
}

Test(bound, rates_and_overtime) {
    compare((BASIC_RULES | MONEY_RULES) & ~RULE(OPEN_END), 6000000, 0.1);
}

Test(bound, breaks_and_windows) {
    compare(BASIC_RULES | CLOCK_RULES | RULE(TIME_COST) | RULE(SPEED_FACTOR), 7000000, 0.1);
}

Test(bound, priorities_passes_and_pins) {
    compare(BASIC_RULES | ORDER_RULES, 8000000, 0.2);
}

Test(bound, days) {
    compare(BASIC_RULES | DAY_RULES | RULE(PASSES), 9000000, 0.2);
}

/* With an open end there is no bound to compare. */
Test(bound, any_mix_of_rules) {
    compare(ALL_RULES & ~RULE(OPEN_END), 4000000, 0.1);
}

static void expect_bound_by_every_method(const char *text, double expected) {
    Instance *instance = instance_from_text(text);
    Problem *problem = compile(instance);
    cr_expect_float_eq(brute_force(instance).cost, expected, 1e-9, "%s", text);
    for (BoundMethod method = BOUND_BY_ASCENT; method <= BOUND_BY_SIMPLEX; method++)
        cr_expect_float_eq(bound_of(problem, method, 1e6), expected, 1e-9, "method %d: %s", method,
                           text);
    problem_free(problem);
    instance_free(instance);
}

/* The two streets alone would make a round trip, but the second cannot be served on the way home.
 */
Test(bound, the_way_home_from_the_tip_serves_nothing) {
    Instance *instance =
        instance_from_text("{'links':[{'from':1,'to':2,'cost':10,'demand':1,'oneway':true},"
                           "{'from':2,'to':1,'cost':10,'demand':1,'oneway':true}],"
                           "'depots':[{'node':1}],'facilities':[{'node':2}]}");
    Problem *problem = compile(instance);
    cr_expect_eq(bound_of(problem, BOUND_BY_SIMPLEX, INFINITY), 40);
    cr_expect_eq(bound_of(problem, BOUND_BY_PRIMAL_DUAL, 1e6), 40);
    problem_free(problem);
    instance_free(instance);
}

/* The service alone would fit one route. With the ways back, it fills two exactly. */
Test(bound, every_method_pays_for_the_routes_that_deadheads_need) {
    expect_bound_by_every_method(
        "{'links':[{'from':1,'to':2,'cost':10,'demand':1},{'from':1,'to':3,'cost':10,'demand':1}],"
        "'depots':[{'node':1}],'vehicles':[{'max_duration':20,'fixed_cost':100}]}",
        240);
}

Test(bound, every_method_pays_for_turning_round_at_a_dead_end) {
    expect_bound_by_every_method(
        "{'nodes':[{'id':1,'x':0,'y':0},{'id':2,'x':9,'y':0}],'turn_costs':{'u_turn':7},"
        "'links':[{'from':1,'to':2,'cost':9,'demand':1}],'depots':[{'node':1}]}",
        25);
}

Test(bound, every_method_counts_the_trips_down_a_long_road) {
    expect_bound_by_every_method(
        "{'links':[{'from':1,'to':2,'cost':50},{'from':2,'to':3,'cost':50},"
        "{'from':3,'to':4,'cost':1,'demand':2},{'from':3,'to':5,'cost':1,'demand':2}],"
        "'depots':[{'node':1}],'vehicles':[{'capacity':3}]}",
        404);
}

/* 0.1 + 0.2 is more than 0.3 in binary, and must not ask for a second vehicle. */
Test(bound, decimal_loads_that_just_fit) {
    Request request;
    Solution *solution = solve_text(
        &request,
        "{'links':[{'from':1,'to':2,'cost':10},{'from':2,'to':3,'cost':0.7,'demand':0.1},"
        "{'from':3,'to':2,'cost':0.1,'demand':0.2}],'depots':[{'node':1}],'vehicles':[{'capacity':"
        "0.3}]}",
        100000, 1);
    cr_expect_float_eq(solution->lower_bound, 20.8, 1e-12);
    cr_expect(solution_is_optimal(solution) && solution->iterations < 100000);
    solution_free(solution);
    request_free(&request);
}

Test(bound, none_where_it_would_mislead) {
    static const char *const texts[] = {
        "{'links':[{'from':1,'to':2,'cost':1,'demand':1},{'from':1,'to':3,'cost':1,'demand':1}],'"
        "depots':[{'node':1}],'vehicles':[{'capacity':1,'count':1}]}",
        "{'objective':'vehicles','instance':{'links':[{'from':1,'to':2,'cost':1,'demand':1}],'"
        "depots':[{'node':1}]}}",
        "{'bound':false,'instance':{'links':[{'from':1,'to':2,'cost':1,'demand':1}],'depots':[{'"
        "node':1}]}}",
        "{'links':[{'from':1,'to':2,'cost':1,'demand':1}],'depots':[{'node':1}],'vehicles':[{},"
        "{'open_end':true}]}",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        Request request;
        Solution *solution = solve_text(&request, texts[i], 100, 1);
        cr_expect(isnan(solution->lower_bound) && isnan(solution_gap(solution)) &&
                      !solution_is_optimal(solution),
                  "%s", texts[i]);
        solution_free(solution);
        request_free(&request);
    }
}
