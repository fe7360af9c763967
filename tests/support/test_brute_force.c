/* Other tests trust the brute force, so it is held against the verifier from both sides: its best
 * plan is valid at its cost, and no valid route is cheaper than its own. BRUTE_INSTANCES makes a
 * longer run. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "base/random.h"
#include "model/verify.h"
#include "tests/support/brute_routes.h"
#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

enum { WALKS = 200, MOST_STEPS = 14 };

TestSuite(brute_force, .timeout = 240);

Test(brute_force, the_verifier_accepts_the_best_plan_at_its_cost) {
    uint64_t instances = number_from_environment("BRUTE_INSTANCES", 1000);
    for (uint64_t seed = 0; seed < instances; seed++) {
        char *text = random_instance(seed, ALL_RULES);
        Instance *instance = instance_from_text(text);
        Solution *plan = brute_force_plan(instance);
        double cost = plan->cost;
        Faults faults = {0};
        cr_assert(verify_and_measure(instance, plan, &faults), "%s: %s in %s",
                  faults.items[0].pointer, faults.items[0].message, text);
        cr_assert_float_eq(plan->cost, cost, 1e-6, "%g, not %g, in %s", plan->cost, cost, text);
        solution_free(plan);
        instance_free(instance);
        free(text);
    }
}

/* A route of random steps, which keeps no rule but that each begins where the last one ended. */
typedef struct {
    const Instance *instance;
    BruteVisits visits;
    Random random;
    Route route;
    int node, served;
} Walker;

/* A step of any type, which may begin at another node. Its item is NONE if there is no such. */
static Step any_step(Walker *walker) {
    static const StepType types[] = {STEP_DRIVE, STEP_DRIVE, STEP_SERVE,    STEP_SERVE,
                                     STEP_STOP,  STEP_STOP,  STEP_FACILITY, STEP_BREAK};
    const Instance *instance = walker->instance;
    Random *random = &walker->random;
    Step step = {types[random_below(random, 8)], NONE, walker->node, walker->node};
    if (step.type == STEP_STOP && instance->stop_count > 0) {
        step.item = random_below(random, instance->stop_count);
        step.from = step.to = instance->stops[step.item].node;
    } else if (step.type == STEP_FACILITY && instance->facility_count > 0) {
        step.item = random_below(random, instance->facility_count);
        step.from = step.to = instance->facilities[step.item].node;
    } else if ((step.type == STEP_DRIVE || step.type == STEP_SERVE) && instance->link_count > 0) {
        step.item = random_below(random, instance->link_count);
        step.direction = random_below(random, 2);
        step.from = link_tail(&instance->links[step.item], step.direction);
        step.to = link_head(&instance->links[step.item], step.direction);
    } else if (step.type == STEP_DRIVE) {
        step.to = random_below(random, instance->node_count);
    }
    return step;
}

static bool make_a_visit(Walker *walker, const Step *step) {
    for (int i = 0; i < walker->visits.count; i++) {
        const BruteVisit *visit = &walker->visits.items[i];
        if (walker->served >> i & 1 || !brute_step_makes(walker->instance, step, visit))
            continue;
        walker->served |= 1 << i;
        if (visit->need->route)
            walker->route.id = visit->need->route;
        return true;
    }
    return false;
}

static bool take_step(Walker *walker, const Step *step) {
    const Route *route = &walker->route;
    int breaks = 0;
    for (int i = 0; i < route->step_count; i++)
        breaks += route->steps[i].type == STEP_BREAK;
    if (step->from != walker->node)
        return false;
    switch (step->type) {
    case STEP_BREAK:
        return breaks < walker->instance->vehicles[route->vehicle].break_count &&
               random_below(&walker->random, 3) == 0;
    case STEP_FACILITY:
        return step->item != NONE;
    case STEP_DRIVE:
        /* Rounding can make two hops cheaper than one, which the brute force does not try. */
        return walker->instance->travel.kind != TRAVEL_EUCLIDEAN_ROUNDED ||
               route->step_count == 0 || route->steps[route->step_count - 1].type != STEP_DRIVE;
    default:
        return make_a_visit(walker, step);
    }
}

/* Returns how many of the walk's beginnings are valid routes. */
static int compare_walk(Walker *walker, const BruteRoutes *best, const char *text) {
    Route *route = &walker->route;
    double unit = random_below(&walker->random, 3) == 0 ? 0.1 : 1;
    route->start_time = walker->instance->vehicles[route->vehicle].shift.open +
                        unit * random_below(&walker->random, 2) * random_below(&walker->random, 40);
    route->step_count = walker->served = 0;
    route->id = "any";
    walker->node = walker->instance->depots[route->depot].node;
    int valid = 0;
    for (int tries = 0; tries < 200 && route->step_count < MOST_STEPS; tries++) {
        Step step = any_step(walker);
        if (!take_step(walker, &step))
            continue;
        route->steps[route->step_count++] = step;
        walker->node = step.to;
        Solution solution = {.routes = route, .route_count = 1};
        if (walker->served && verify_routes(walker->instance, &solution, &(Faults){0})) {
            const Route *known = best->of[walker->served];
            if (!known || known->cost > route->cost + 1e-6)
                cr_assert_fail("visits %#x can be made for %g in %s", walker->served, route->cost,
                               text);
            valid++;
        }
        arena_free(&solution.arena);
    }
    return valid;
}

Test(brute_force, no_route_that_the_verifier_accepts_is_cheaper) {
    uint64_t instances = number_from_environment("BRUTE_INSTANCES", 200);
    uint64_t valid = 0;
    for (uint64_t seed = 0; seed < instances; seed++) {
        char *text = random_instance(seed, ALL_RULES);
        Instance *instance = instance_from_text(text);
        Step steps[MOST_STEPS];
        Walker walker = {instance, brute_visits(instance), {seed}, {.steps = steps}};
        BruteRoutes best = brute_routes(instance, &walker.visits, 0, 0, &instance->arena);
        for (int i = 0; i < WALKS; i++)
            valid += compare_walk(&walker, &best, text);
        instance_free(instance);
        free(text);
    }
    cr_expect_gt(valid, 10 * instances);
}

static Outcome best_of(const char *text) {
    Instance *instance = instance_from_text(text);
    Outcome best = brute_force(instance);
    instance_free(instance);
    return best;
}

/* Three streets of cost 1, 2 and 4 that meet at the depot. */
#define STAR_MEMBERS(a, b, c, vehicle) \
    "'links':[{'from':0,'to':1,'cost':1," a "},{'from':0,'to':2,'cost':2," b "}," \
    "{'from':0,'to':3,'cost':4," c "}],'depots':[{'node':0}],'vehicles':[{" vehicle "}]"
#define STAR(...) "{" STAR_MEMBERS(__VA_ARGS__) "}"

Test(brute_force, one_urgent_task_outranks_any_number_of_others) {
    Outcome best = best_of(STAR("'demand':1,'priority':2", "'demand':1", "'demand':2,'priority':1",
                                "'count':1,'capacity':2"));
    cr_expect(best.left_out == 2 && best.cost == 8);
    cr_expect(best.left_out_by_priority[1] == 1 &&
              best.left_out_by_priority[BRUTE_FORCE_PRIORITIES] == 1);
}

Test(brute_force, passes_may_part_but_count_as_one_task) {
    Outcome parted =
        best_of(STAR("'demand':1,'passes':3", "'id':2", "'id':3", "'count':2,'capacity':2"));
    cr_expect(parted.left_out == 0 && parted.cost == 4);
    Outcome none = best_of(STAR("'demand':1,'passes':3", "'demand':2,'passes':2,'penalty':50",
                                "'id':3", "'count':1,'capacity':2"));
    cr_expect(none.left_out == 1 && none.cost == 50);
}

Test(brute_force, an_id_is_one_route) {
    Outcome apart = best_of(STAR("'demand':1,'route':'north'", "'demand':1,'route':'south'",
                                 "'demand':1", "'fixed_cost':100"));
    cr_expect(apart.left_out == 0 && apart.cost == 214);
    Outcome together = best_of(STAR("'demand':1,'route':'north'", "'demand':1,'route':'north'",
                                    "'demand':1", "'capacity':1"));
    cr_expect(together.left_out == 1 && together.cost == 10);
}

#define STAR_IN_THREE_DAYS(...) "{'days':['mon','tue','wed']," STAR_MEMBERS(__VA_ARGS__) "}"

Test(brute_force, each_day_has_the_whole_fleet_and_a_task_all_its_days_or_none) {
    Outcome spread = best_of(
        STAR_IN_THREE_DAYS("'demand':1", "'demand':1", "'demand':1", "'count':1,'capacity':1"));
    cr_expect(spread.left_out == 0 && spread.cost == 14);
    Outcome daily =
        best_of(STAR_IN_THREE_DAYS("'demand':1,'frequency':3,'penalty':50",
                                   "'demand':1,'frequency':2", "'id':3", "'days':['mon','wed']"));
    cr_expect(daily.left_out == 0 && daily.cost == 50 + 8);
}

Test(brute_force, sides_and_pinned_tasks_share_their_day) {
    Outcome sides = best_of(STAR_IN_THREE_DAYS("'demand':1,'service':'both'", "'id':2", "'id':3",
                                               "'count':1,'capacity':1"));
    cr_expect(sides.left_out == 1 && sides.cost == 2);
    Outcome pinned =
        best_of(STAR_IN_THREE_DAYS("'demand':1,'route':1,'day_patterns':[['mon']]",
                                   "'demand':1,'route':1,'day_patterns':[['tue']]", "'id':3", ""));
    cr_expect(pinned.left_out == 1 && pinned.cost == 2);
}

/* It leaves at 10, the last time that keeps the first window, and has its break from 30 to 35. */
Test(brute_force, a_route_leaves_when_its_windows_and_its_break_allow) {
    Outcome best =
        best_of("{'links':[{'from':0,'to':1,'cost':1}],'stops':[{'node':1,'time_window':[0,11]},"
                "{'node':1,'time_window':[30,40]}],'depots':[{'node':0}],'vehicles':[{'count':1,"
                "'time_cost':1,'breaks':[{'duration':5,'after':[20,20]}]}]}");
    cr_expect(best.left_out == 0 && best.cost == 2 + 26, "%g", best.cost);
}
