#include "solvers/sharp/allocation.h"

#include <math.h>

#include "solvers/sharp/savings.h"

/* The round trip from the depot that serves only this street. */
static double depot_distance(const Allocation *allocation, int task, int fleet) {
    return allocation->distances[(size_t)task * (size_t)allocation->fleets + (size_t)fleet];
}

static int *members_of(const Allocation *allocation, int fleet) {
    return &allocation->members[(size_t)fleet * (size_t)allocation->tasks];
}

static void assign(Allocation *allocation, int task, int fleet) {
    allocation->assignment[task] = fleet;
    members_of(allocation, fleet)[allocation->sizes[fleet]++] = task;
    allocation->loads[fleet] += allocation->run->problem->tasks[task].demand[0];
}

static int end_of(const Allocation *allocation, int task, int side) {
    const Problem *problem = allocation->run->problem;
    return problem->modes[problem->tasks[task].first_mode + side].entry;
}

static double between(const Allocation *allocation, int a, int b) {
    return (double)oracle_cost(&allocation->run->oracle, a, b);
}

static double from_depot(const Allocation *allocation, int fleet, int point) {
    const Problem *problem = allocation->run->problem;
    return between(allocation, problem->modes[problem->fleets[fleet].start].exit, point);
}

static double task_depot_distance(const Allocation *allocation, int task, int fleet) {
    return fmin(from_depot(allocation, fleet, end_of(allocation, task, 0)),
                from_depot(allocation, fleet, end_of(allocation, task, 1)));
}

/* Between the nearest ends of two streets. */
static double street_distance(const Allocation *allocation, int task, int other) {
    double least = INFINITY;
    for (int ends = 0; ends < 4; ends++)
        least = fmin(least, between(allocation, end_of(allocation, task, ends / 2),
                                    end_of(allocation, other, ends % 2)));
    return least;
}

/* ---- Measures for assigning a street to a depot: less is better. While a depot has no streets,
 * the distance to the depot replaces the distance to a street. ---- */

typedef double Measure(Allocation *allocation, int task, int fleet);

static double one_street(Allocation *allocation, int task, int fleet) {
    int size = allocation->sizes[fleet];
    if (size == 0)
        return task_depot_distance(allocation, task, fleet);
    return street_distance(
        allocation, task,
        members_of(allocation, fleet)[random_below(&allocation->run->random, size)]);
}

static double two_streets(Allocation *allocation, int task, int fleet) {
    double first = one_street(allocation, task, fleet);
    return first + one_street(allocation, task, fleet);
}

static double depot_and_street(Allocation *allocation, int task, int fleet) {
    return task_depot_distance(allocation, task, fleet) + one_street(allocation, task, fleet);
}

static double depot_and_two_streets(Allocation *allocation, int task, int fleet) {
    return task_depot_distance(allocation, task, fleet) + two_streets(allocation, task, fleet);
}

/* As depot_and_street, but each distance is the mean over the streets' ends. */
static double depot_and_street_by_means(Allocation *allocation, int task, int fleet) {
    int size = allocation->sizes[fleet];
    int other =
        size ? members_of(allocation, fleet)[random_below(&allocation->run->random, size)] : NONE;
    double total = 0;
    for (int ends = 0; ends < 4; ends++) {
        int end = end_of(allocation, task, ends / 2);
        double to_depot = from_depot(allocation, fleet, end);
        total += to_depot +
                 (size ? between(allocation, end, end_of(allocation, other, ends % 2)) : to_depot);
    }
    return total / 4;
}

static double closest_street(Allocation *allocation, int task, int fleet) {
    double least =
        allocation->sizes[fleet] ? INFINITY : task_depot_distance(allocation, task, fleet);
    for (int i = 0; i < allocation->sizes[fleet]; i++)
        least = fmin(least, street_distance(allocation, task, members_of(allocation, fleet)[i]));
    return least;
}

static double street_saving(Allocation *allocation, int task, int fleet) {
    double most = 0;
    for (int i = 0; i < 4 * allocation->sizes[fleet]; i++) {
        int a = end_of(allocation, task, i % 2);
        int b = end_of(allocation, members_of(allocation, fleet)[i / 4], i / 2 % 2);
        most = fmax(most, from_depot(allocation, fleet, a) + from_depot(allocation, fleet, b) -
                              between(allocation, a, b));
    }
    return -most;
}

static double round_trip(Allocation *allocation, int task, int fleet) {
    return depot_distance(allocation, task, fleet);
}

/* Minus what this depot saves over the best of the others. */
static double depot_saving(Allocation *allocation, int task, int fleet) {
    double other = 1e300;
    for (int i = 0; i < allocation->fleets; i++)
        other = i == fleet ? other : fmin(other, depot_distance(allocation, task, i));
    return depot_distance(allocation, task, fleet) - other;
}

static double random_score(Allocation *allocation, int task, int fleet) {
    (void)task;
    (void)fleet;
    return random_unit(&allocation->run->random);
}

/* ---- Strategies that take the streets in turn, and pick a depot for each. ---- */

/* Sorts the depots that can reach the street into `choices`, and returns how many there are. */
static int rank_depots(Allocation *allocation, int task, Measure *measure) {
    int count = 0;
    for (int fleet = 0; fleet < allocation->fleets; fleet++)
        if (isfinite(depot_distance(allocation, task, fleet)))
            allocation->choices[count++] = (Ranked){measure(allocation, task, fleet), fleet};
    ranking_sort(allocation->choices, count);
    return count;
}

typedef int Pick(Allocation *allocation, int task, Measure *measure);

static int pick_least(Allocation *allocation, int task, Measure *measure) {
    rank_depots(allocation, task, measure);
    return allocation->choices[0].item;
}

/* Picks the nearest depot with the probability 1.5 * far / (near + far), and otherwise the second
 * nearest. Near and far are the measures of those two. */
static int pick_by_probability(Allocation *allocation, int task, Measure *measure) {
    const Ranked *choices = allocation->choices;
    if (rank_depots(allocation, task, measure) == 1)
        return choices[0].item;
    double sum = choices[0].key + choices[1].key;
    double chance = 1.5 * (sum > 0 ? choices[1].key / sum : 0.5);
    return choices[random_unit(&allocation->run->random) >= chance].item;
}

static double first_end(Allocation *allocation, int task, int fleet) {
    return from_depot(allocation, fleet, end_of(allocation, task, 0));
}

static double second_end(Allocation *allocation, int task, int fleet) {
    return from_depot(allocation, fleet, end_of(allocation, task, 1));
}

/* If the street's ends have different nearest depots, picks either with equal probability.
 * Otherwise picks their common depot, or with probability 0.3 a random one. */
static int pick_by_ends(Allocation *allocation, int task, Measure *measure) {
    int one = pick_least(allocation, task, first_end);
    int other = pick_least(allocation, task, second_end);
    double draw = random_unit(&allocation->run->random);
    if (one != other)
        return draw < 0.5 ? one : other;
    return draw < 0.7 ? one : pick_least(allocation, task, measure);
}

/* ---- Strategies that let the depots take turns, and pick a street for each. ---- */

typedef double TurnKey(const Allocation *allocation, int fleet);

static double fewest_streets(const Allocation *allocation, int fleet) {
    return allocation->sizes[fleet];
}

static double least_demand(const Allocation *allocation, int fleet) {
    return (double)allocation->loads[fleet];
}

static double any_depot(const Allocation *allocation, int fleet) {
    (void)fleet;
    return random_unit(&allocation->run->random);
}

static Ranked *ranking_of(const Allocation *allocation, int fleet) {
    return &allocation->rankings[(size_t)fleet * (size_t)allocation->tasks];
}

/* Ranks the free streets that the depot can reach, and returns how many there are. */
static int rank_streets(Allocation *allocation, int fleet, Measure *measure) {
    int count = 0;
    for (int task = 0; task < allocation->tasks; task++)
        if (allocation->assignment[task] == NONE &&
            isfinite(depot_distance(allocation, task, fleet)))
            ranking_of(allocation, fleet)[count++] =
                (Ranked){measure(allocation, task, fleet), task};
    ranking_sort(ranking_of(allocation, fleet), count);
    return allocation->ranking_sizes[fleet] = count;
}

/* Removes the assigned streets from the depot's ranking, and returns how many are left. */
static int remove_assigned(Allocation *allocation, int fleet) {
    Ranked *rankings = ranking_of(allocation, fleet);
    int kept = 0;
    for (int i = 0; i < allocation->ranking_sizes[fleet]; i++)
        if (allocation->assignment[rankings[i].item] == NONE)
            rankings[kept++] = rankings[i];
    return allocation->ranking_sizes[fleet] = kept;
}

static bool take_turns(Allocation *allocation, TurnKey *key) {
    Run *run = allocation->run;
    for (int fleet = 0; fleet < allocation->fleets; fleet++)
        rank_streets(allocation, fleet, depot_saving);
    for (int turn = 0; turn < allocation->tasks; turn++) {
        int count = 0;
        for (int fleet = 0; fleet < allocation->fleets; fleet++)
            if (remove_assigned(allocation, fleet) > 0)
                allocation->choices[count++] = (Ranked){key(allocation, fleet), fleet};
        ranking_sort(allocation->choices, count);
        int fleet = allocation->choices[0].item;
        int place =
            geometric_position(&run->random, allocation->bias, allocation->ranking_sizes[fleet]);
        assign(allocation, ranking_of(allocation, fleet)[place].item, fleet);
        if (turn > 64 && run_is_cut_short(run))
            return false;
    }
    return true;
}

/* ---- The table. ---- */

const char *const ALLOCATIONS[ALLOCATION_COUNT + 1] = {"edge_probability",
                                                       "closest_edge_in_submap",
                                                       "closest_edge_in_submap_with_probability",
                                                       "depot_and_edge_distance",
                                                       "depot_and_edge_average_distance",
                                                       "depot_and_two_edges_distance",
                                                       "random_edge_distance",
                                                       "two_random_edges_distance",
                                                       "edge_to_edge_savings",
                                                       "depot_with_highest_saving",
                                                       "randomized_depot_distance",
                                                       "random",
                                                       "round_robin",
                                                       "round_robin_with_capacity",
                                                       "random_with_savings",
                                                       NULL};

/* In the order of the names. */
static const struct {
    Pick *pick;
    Measure *measure;
    bool seeded; /* each depot first gets its nearest street */
    TurnKey *turns;
} STRATEGIES[ALLOCATION_COUNT] = {
    {pick_by_probability, round_trip},
    {pick_least, closest_street, true},
    {pick_by_probability, closest_street, true},
    {pick_least, depot_and_street, true},
    {pick_least, depot_and_street_by_means, true},
    {pick_least, depot_and_two_streets, true},
    {pick_least, one_street, true},
    {pick_least, two_streets, true},
    {pick_least, street_saving, true},
    {pick_least, depot_saving},
    {pick_by_ends, random_score},
    {pick_least, random_score},
    {.turns = fewest_streets},
    {.turns = least_demand},
    {.turns = any_depot},
};

bool allocation_init(Allocation *allocation, Run *run, double bias) {
    Arena *arena = &run->arena;
    int fleets = run->problem->fleet_count;
    int tasks = run->problem->task_count;
    size_t pairs = (size_t)fleets * (size_t)tasks;
    *allocation = (Allocation){run,
                               fleets,
                               tasks,
                               bias,
                               .assignment = ARENA_NEW(arena, int, tasks),
                               .members = ARENA_NEW(arena, int, pairs),
                               .sizes = ARENA_NEW(arena, int, fleets),
                               .loads = ARENA_NEW(arena, Load, fleets),
                               .distances = ARENA_NEW(arena, double, pairs),
                               .choices = ARENA_NEW(arena, Ranked, fleets),
                               .rankings = ARENA_NEW(arena, Ranked, pairs),
                               .ranking_sizes = ARENA_NEW(arena, int, fleets)};
    for (size_t pair = 0; !arena->failed && pair < pairs; pair++) {
        int fleet = (int)(pair % (size_t)fleets);
        SingleRoute single =
            single_route(run->problem, &run->oracle, fleet, (int)(pair / (size_t)fleets));
        allocation->distances[pair] =
            single.count ? (double)(single.cost - run->problem->fleets[fleet].fixed_cost)
                         : INFINITY;
    }
    return !arena->failed;
}

bool allocate(Allocation *allocation, int strategy) {
    for (int task = 0; task < allocation->tasks; task++)
        allocation->assignment[task] = NONE;
    for (int fleet = 0; fleet < allocation->fleets; fleet++) {
        allocation->loads[fleet] = allocation->sizes[fleet] = 0;
        if (STRATEGIES[strategy].seeded && rank_streets(allocation, fleet, round_trip) > 0)
            assign(allocation, ranking_of(allocation, fleet)[0].item, fleet);
    }
    if (STRATEGIES[strategy].turns)
        return take_turns(allocation, STRATEGIES[strategy].turns);
    for (int task = 0; task < allocation->tasks; task++) {
        if (allocation->assignment[task] == NONE)
            assign(allocation, task,
                   STRATEGIES[strategy].pick(allocation, task, STRATEGIES[strategy].measure));
        if (task > 64 && run_is_cut_short(allocation->run))
            return false;
    }
    return true;
}
