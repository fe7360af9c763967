#include "solvers/macs/colonies.h"

#include <math.h>

/* Visibility divides by the cost of a step, so a step that costs nothing counts as this share of
 * Problem.spacing. */
#define FREE_STEP 0.01

bool colonies_init(Colonies *colonies, Run *run) {
    const Problem *problem = run->problem;
    Arena *arena = &run->arena;
    int tasks = problem->task_count;
    *colonies = (Colonies){run,
                           .assignment = ARENA_NEW(arena, int, tasks),
                           .spare_capacity = ARENA_NEW(arena, Load, problem->fleet_count),
                           .local_costs = ARENA_NEW(arena, double, problem->fleet_count),
                           .clients = ARENA_NEW(arena, int, tasks),
                           .choices = ARENA_NEW(arena, int, tasks),
                           .attractiveness = ARENA_NEW(arena, double, tasks)};
    plan_init(&colonies->plan, arena, problem);
    plan_init(&colonies->ant, arena, problem);
    plan_init(&colonies->best_ant, arena, problem);
    trails_init(&colonies->assigning, arena, problem->fleet_count, tasks);
    trails_init(&colonies->routing, arena, problem->mode_count, problem->mode_count);
    colonies->routing.base = 1; /* any uniform value gives the same first generation */
    return improver_init(&colonies->improver, run);
}

static double attractiveness_of(const Colonies *colonies, double trail, int from_mode,
                                int to_mode) {
    Run *run = colonies->run;
    Cost cost = oracle_cost(&run->oracle, run->problem->modes[from_mode].exit,
                            run->problem->modes[to_mode].entry);
    return trail_appeal(trail, (double)cost, FREE_STEP * run->problem->spacing,
                        run_param(run, MACS_ALPHA), run_param(run, MACS_BETA));
}

void colonies_assign_nearest(Colonies *colonies) {
    for (int task = 0; task < colonies->run->problem->task_count; task++)
        colonies->assignment[task] =
            nearest_fleet(colonies->run->problem, &colonies->run->oracle, task);
}

/* Equation 6, among the depots that still have room for the client; NAN if none has. */
static double chance_of_depot(const Colonies *colonies, int task, int fleet) {
    Run *run = colonies->run;
    const Problem *problem = run->problem;
    double own = 0;
    double total = 0;
    for (int other = 0; other < problem->fleet_count; other++) {
        if (colonies->spare_capacity[other] < problem->tasks[task].demand[0] ||
            !single_route(problem, &run->oracle, other, task).count)
            continue;
        double weight =
            attractiveness_of(colonies, trails_at(&colonies->assigning, other, task),
                              problem->fleets[other].start, problem->tasks[task].first_mode);
        total += weight;
        own = other == fleet ? weight : own;
    }
    return total > 0 ? own / total : NAN;
}

/* One ant, with one vehicle's capacity, goes through the unassigned clients and assigns each to its
 * depot with the probability of equation 6. Returns how many clients are left to assign. */
static int send_ant(Colonies *colonies, int fleet, int waiting) {
    const Problem *problem = colonies->run->problem;
    Load room = problem->fleets[fleet].capacity[0];
    int kept = 0;
    for (int i = 0; i < waiting; i++) {
        int task = colonies->clients[i];
        Load demand = problem->tasks[task].demand[0];
        double chance = demand <= room ? chance_of_depot(colonies, task, fleet) : 0;
        if (random_unit(&colonies->run->random) < chance) {
            colonies->assignment[task] = fleet;
            colonies->spare_capacity[fleet] -= demand;
            room -= demand;
        } else if (!isnan(chance)) {
            colonies->clients[kept++] = task;
        }
    }
    return kept;
}

void colonies_assign(Colonies *colonies) {
    Run *run = colonies->run;
    const Problem *problem = run->problem;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        colonies->spare_capacity[fleet] = (Load)fmin((double)problem->fleets[fleet].count *
                                                         (double)problem->fleets[fleet].capacity[0],
                                                     BOUNDLESS);
    for (int task = 0; task < problem->task_count; task++) {
        colonies->assignment[task] = NONE;
        colonies->clients[task] = task;
    }
    random_shuffle(&run->random, colonies->clients, problem->task_count);
    int fleet = random_below(&run->random, problem->fleet_count);
    for (int waiting = problem->task_count; waiting > 0 && !run_is_cut_short(run);
         fleet = (fleet + 1) % problem->fleet_count)
        waiting = send_ant(colonies, fleet, waiting);
}

/* Where a routing ant is, and what it has used. */
typedef struct {
    int mode;
    Load load;
    Time time;
} AntState;

/* Returns the ant's state after serving one more client. Its mode is NONE if the client does not
 * fit, or the vehicle could not then return to its depot. */
static AntState extended(Run *run, const Fleet *fleet, AntState state, int task) {
    const Problem *problem = run->problem;
    int index = problem->tasks[task].first_mode;
    const Mode *mode = &problem->modes[index];
    Leg there = oracle_leg(&run->oracle, problem->modes[state.mode].exit, mode->entry);
    Leg home = oracle_leg(&run->oracle, mode->exit, problem->modes[fleet->end].entry);
    AntState next = {index, state.load + problem->tasks[task].demand[0],
                     state.time + there.time + mode->time};
    if (next.load > fleet->capacity[0] || next.time + home.time > fleet->max_duration ||
        max_i64(there.cost, home.cost) >= problem_no_way(problem))
        next.mode = NONE;
    return next;
}

/* Equation 11, among the clients that fit: a place in `clients`, or NONE. */
static int choose_client(Colonies *colonies, const Fleet *fleet, AntState state, int waiting) {
    int count = 0;
    for (int i = 0; i < waiting; i++) {
        int mode = extended(colonies->run, fleet, state, colonies->clients[i]).mode;
        if (mode != NONE) {
            colonies->attractiveness[count] = attractiveness_of(
                colonies, trails_at(&colonies->routing, state.mode, mode), state.mode, mode);
            colonies->choices[count++] = i;
        }
    }
    return count ? colonies->choices[random_weighted(&colonies->run->random,
                                                     colonies->attractiveness, count)]
                 : NONE;
}

/* One ant's routes for a depot's clients, until it has served them or has no vehicle left. */
static bool walk(Colonies *colonies, int index, int waiting) {
    Run *run = colonies->run;
    const Fleet *fleet = &run->problem->fleets[index];
    AntState state = {fleet->start};
    plan_clear(&colonies->ant);
    while (waiting > 0 &&
           (state.mode != fleet->start || colonies->ant.route_count < fleet->count)) {
        if (waiting > 200 && run_is_cut_short(run))
            return false;
        int place = choose_client(colonies, fleet, state, waiting);
        if (place == NONE && state.mode == fleet->start)
            break;
        if (place == NONE) {
            state = (AntState){fleet->start};
            continue;
        }
        if (state.mode == fleet->start)
            plan_open_route(&colonies->ant, index);
        int task = colonies->clients[place];
        state = extended(run, fleet, state, task);
        plan_add_visit(&colonies->ant, state.mode);
        colonies->clients[place] = colonies->clients[--waiting];
        colonies->clients[waiting] = task;
    }
    return true;
}

static bool route_depot(Colonies *colonies, int fleet) {
    Run *run = colonies->run;
    const Draft *draft = &colonies->improver.draft;
    int count = 0;
    for (int task = 0; task < run->problem->task_count; task++)
        if (colonies->assignment[task] == fleet)
            colonies->clients[count++] = task;
    Score best = NO_SCORE;
    for (int ant = 0; ant < run_param(run, MACS_ANTS); ant++) {
        if (run_is_cut_short(run) || !walk(colonies, fleet, count))
            return false;
        improver_load(&colonies->improver, &colonies->ant);
        improver_descend(&colonies->improver, MOVE_REVERSE);
        Score score = {.missing = count - colonies->ant.visit_count, .cost = draft->totals.cost};
        if (score_better(OBJECTIVE_COST, score, best)) {
            best = score;
            draft_export(draft, &colonies->best_ant);
        }
    }
    plan_append(&colonies->plan, &colonies->best_ant);
    colonies->local_costs[fleet] = run_user_cost(run, max_i64(best.cost, 1));
    return true;
}

bool colonies_route(Colonies *colonies) {
    plan_clear(&colonies->plan);
    for (int fleet = 0; fleet < colonies->run->problem->fleet_count; fleet++)
        if (!route_depot(colonies, fleet))
            return false;
    return true;
}

static double global_cost(const Colonies *colonies) {
    double total = 0;
    for (int fleet = 0; fleet < colonies->run->problem->fleet_count; fleet++)
        total += colonies->local_costs[fleet];
    return total;
}

/* The paper starts tau2 for each depot at that depot's share of the total cost. Here one table
 * serves all depots, so it starts at the mean of those shares. */
void colonies_begin_trails(Colonies *colonies) {
    Run *run = colonies->run;
    const Problem *problem = run->problem;
    trails_reset(&colonies->routing, 1.0 / problem->fleet_count);
    trails_reset(&colonies->assigning, 1e-30);
    for (int fleet = 0; fleet < problem->fleet_count; fleet++) {
        for (int task = 0; task < problem->task_count; task++) {
            Cost cost = oracle_cost(&run->oracle, problem->modes[problem->fleets[fleet].start].exit,
                                    problem->modes[problem->tasks[task].first_mode].entry);
            /* A depot without clients has no cost of its own to divide by. */
            double local = fmax(colonies->local_costs[fleet], run_user_cost(run, cost));
            trails_deposit(&colonies->assigning, fleet, task, run_user_cost(run, cost) / local);
        }
    }
}

void colonies_update_trails(Colonies *colonies, double best_cost) {
    const Problem *problem = colonies->run->problem;
    const Plan *plan = &colonies->plan;
    double laid = best_cost / global_cost(colonies);
    trails_evaporate(&colonies->assigning, 1 - run_param(colonies->run, MACS_RHO));
    trails_evaporate(&colonies->routing, 1 - run_param(colonies->run, MACS_RHO));
    for (int route = 0; route < plan->route_count; route++) {
        int fleet = plan->routes[route].fleet;
        for (int i = 0, from = problem->fleets[fleet].start; i < plan->routes[route].count; i++) {
            int to = plan_visits(plan, route)[i];
            trails_deposit(&colonies->assigning, fleet, problem->modes[to].task,
                           1 / colonies->local_costs[fleet]);
            trails_deposit(&colonies->routing, from, to, laid);
            if (problem->paths.symmetric)
                trails_deposit(&colonies->routing, to, from, laid);
            from = to;
        }
    }
}
