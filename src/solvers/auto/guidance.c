#include "solvers/auto/guidance.h"

#include <math.h>

/* The means over the plan's routes, and the longest duration. */
typedef struct {
    double overhead; /* the fixed cost, and the deadheads to and from depots and facilities */
    double duration, cost;
    Time longest;
} RouteAverages;

static Cost cost_of_approaches(Run *run, const Plan *plan, int route) {
    const Problem *problem = run->problem;
    const Fleet *fleet = &problem->fleets[plan->routes[route].fleet];
    const int *visits = plan_visits(plan, route);
    Oracle *oracle = oracle_for(&run->oracle, fleet->profile);
    return oracle_cost(oracle, problem->modes[fleet->start].exit, problem->modes[visits[0]].entry) +
           oracle_cost(oracle, problem->modes[visits[plan->routes[route].count - 1]].exit,
                       problem->modes[fleet->end].entry);
}

static RouteAverages average_routes(const Rounds *rounds) {
    Run *run = rounds->pool->run;
    const Plan *plan = &rounds->decomposition.plan;
    RouteAverages averages = {0};
    for (int route = 0; route < plan->route_count; route++) {
        Time duration = rounds->decomposition.measures[route].schedule.duration;
        Cost approaches =
            min_i64(cost_of_approaches(run, plan, route), problem_no_way(run->problem) / 4);
        averages.overhead +=
            (double)(run->problem->fleets[plan->routes[route].fleet].fixed_cost + approaches) /
            plan->route_count;
        averages.duration += (double)duration / plan->route_count;
        averages.cost += (double)rounds->decomposition.measures[route].cost / plan->route_count;
        averages.longest = max_i64(averages.longest, duration);
    }
    return averages;
}

/* Routes near the longest pay for their time. At first "near" reaches down to what each vehicle
 * would have if all shared the work; it narrows as the price rises, and draws the routes level. */
static void guide_balancing(const Rounds *rounds, Assignment *assignment, RouteAverages averages,
                            double share, double temperature) {
    const Problem *problem = rounds->decomposition.problem;
    Prices *prices = &assignment->prices;
    double vehicles = 0;
    for (int fleet = 0; fleet < problem_owner_count(problem); fleet++)
        vehicles += problem->fleets[fleet].count;
    double even = averages.duration * rounds->decomposition.plan.route_count / fmax(vehicles, 1);
    double band = fmax(BALANCING_BAND * temperature * problem->spacing / prices->cost_per_time,
                       (1 - share) * ((double)averages.longest - even));
    assignment->target = max_i64(averages.longest - 1 - (Time)band, 0);
    prices->overrun = cooling_at((Cooling){FIRST_OVERRUN_PRICE, LAST_OVERRUN_PRICE}, share) *
                      prices->cost_per_time;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        assignment->district.part.fixed_costs[fleet] = 0;
}

/* Raises the fixed cost in fleets that must lose a route. Time gets a cost too, since time saved in
 * all routes makes room for the work of the one that is removed. */
static void guide_route_removal(const Rounds *rounds, Assignment *assignment,
                                RouteAverages averages) {
    const Problem *problem = rounds->decomposition.problem;
    PlanPart *part = &assignment->district.part;
    double price = SURPLUS_ROUTE_PRICE * fmax(averages.overhead, 100 * problem->spacing);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        if (problem->objective == OBJECTIVE_VEHICLES ||
            rounds->spare_vehicles[problem->fleets[fleet].owner] < 0)
            part->fixed_costs[fleet] += (Cost)price;
    if (problem->paths.units.timed) {
        part->time_cost = SURPLUS_TIME_COST * assignment->prices.cost_per_time;
        assignment->prices.route_use = price / (double)WHOLE_USE;
    }
    if (!problem->facility_count)
        assignment->prices.trip_use = price / (double)WHOLE_USE;
}

/* Tells a district each day's target, and how much of the day's work is in other routes. */
static void guide_days(const Decomposition *decomposition, Assignment *assignment,
                       double mean_duration) {
    const Problem *problem = decomposition->problem;
    const Plan *plan = &decomposition->plan;
    for (int day = 0; day < problem->day_count; day++)
        assignment->days[day] =
            (DraftDay){mean_duration * plan->route_count * problem->day_shares[day]};
    for (int route = 0; route < plan->route_count; route++)
        if (decomposition->route_district[route] != assignment->district.number)
            assignment->days[problem->fleets[plan->routes[route].fleet].day].outside +=
                decomposition->measures[route].schedule.duration;
}

void guide_districts(Rounds *rounds, double share, double temperature) {
    const Problem *problem = rounds->decomposition.problem;
    ThreadPool *pool = rounds->pool;
    RouteAverages averages = average_routes(rounds);
    /* A problem that is searched whole has met its goals before the cooling. */
    bool has_goals = share < GOALS_END && !pool->searches_whole;
    if (problem->objective == OBJECTIVE_LONGEST_ROUTE && !has_goals &&
        pool->run->score.missing == 0)
        pool->limits.longest = averages.longest;
    if (problem->objective == OBJECTIVE_VEHICLES && pool->run->score.missing == 0)
        pool->limits.most_routes = rounds->decomposition.plan.route_count;
    for (Assignment *assignment = rounds->assignments;
         assignment < rounds->assignments + rounds->assigned; assignment++) {
        assignment->prices.overrun = assignment->prices.trip_use = assignment->prices.route_use = 0;
        assignment->mean_duration = averages.duration;
        assignment->imbalance_price =
            balance_price(problem->balance, averages.cost, averages.duration);
        if (problem->day_count > 1)
            guide_days(&rounds->decomposition, assignment, averages.duration);
        if (has_goals && (problem->objective == OBJECTIVE_VEHICLES || rounds->surplus_routes > 0))
            guide_route_removal(rounds, assignment, averages);
        else if (has_goals && problem->objective == OBJECTIVE_LONGEST_ROUTE)
            guide_balancing(rounds, assignment, averages, share / GOALS_END, temperature);
    }
}
