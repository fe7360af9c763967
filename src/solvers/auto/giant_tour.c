/* The tasks are taken in pieces, in the problem's order. Each piece is a compact area, and is
 * toured from its first task to its last, where the next piece begins. Tasks that need different
 * routes or vehicles, or have different priorities, are toured class by class. */
#include "solvers/auto/giant_tour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A task, with all that puts it in its class. */
typedef struct {
    int pin, priority;
    Profiles access; /* those that can get to it and serve it */
    int task;
} Member;

typedef struct {
    Rounds *rounds;
    int64_t iterations; /* for each task */
    int *tour;
    int count;
} Touring;

static bool has_access(const Problem *problem, Oracle *oracle, const Fleet *fleet,
                       const Task *task) {
    Oracle *paths = oracle_for(oracle, fleet->profile);
    const Mode *modes = problem->modes;
    for (const Mode *mode = &modes[task->first_mode];
         mode < &modes[task->first_mode + task->mode_count]; mode++)
        if (oracle_cost(paths, modes[fleet->start].exit, mode->entry) < problem_no_way(problem) &&
            oracle_cost(paths, mode->exit, modes[fleet->end].entry) < problem_no_way(problem))
            return fleet_may_serve(fleet, 0, task->barred);
    return false;
}

static Profiles access_to(const Problem *problem, Oracle *oracle, const Task *task) {
    Profiles access = 0;
    for (int i = 0; problem->cheapest_count > 1 && i < problem_owner_count(problem); i++) {
        Profiles profile = (Profiles)1 << problem->fleets[i].profile;
        if (!(access & profile) && has_access(problem, oracle, &problem->fleets[i], task))
            access |= profile;
    }
    return access ? access : 1;
}

/* The classes with the first claim on vehicles come first. As unsigned numbers, NONE and a priority
 * of 0 less one are the largest. */
static int compare_classes(const Member *a, const Member *b) {
    uint64_t keys[2][4];
    for (int side = 0; side < 2; side++) {
        const Member *member = side ? b : a;
        keys[side][0] = (unsigned)member->pin;
        keys[side][1] = (unsigned)(member->priority - 1);
        keys[side][2] = (uint64_t)__builtin_popcountll(member->access);
        keys[side][3] = member->access;
    }
    for (int i = 0; i < 4; i++)
        if (keys[0][i] != keys[1][i])
            return keys[0][i] < keys[1][i] ? -1 : 1;
    return 0;
}

static int compare_members(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    int order = compare_classes(a, b);
    return order ? order : a->task - b->task;
}

/* Leaves no demands, and one vehicle with no limits whose depot is the two ends of the piece. */
static void relax_rules(Problem *problem, int profile) {
    Mode *depot = &problem->modes[0];
    depot->exit = problem->modes[problem->tasks[0].first_mode].entry;
    depot->entry = problem->modes[problem->tasks[problem->task_count - 1].first_mode].exit;
    problem->fleets[0] = (Fleet){.profile = profile,
                                 .count = 1,
                                 .max_duration = BOUNDLESS,
                                 .close = BOUNDLESS,
                                 .skills = UINT64_MAX};
    for (int task = 0; task < problem->task_count; task++) {
        memset(problem->tasks[task].demand, 0, sizeof problem->tasks[task].demand);
        problem->tasks[task].pin = problem->tasks[task].earlier_route = NONE;
        problem->tasks[task].changes = 0;
    }
    problem->profile_modes[profile][0] = *depot;
    problem->fleet_count = 1;
    problem->facility_count = 0;
    problem->paths.units.timed = problem->has_depot_capacities = false;
    problem->has_timetables = problem->pays_for_time = problem->has_priorities = false;
    problem->route_ids.count = 0;
    problem->adjacency = (Adjacency){0};
}

static void tour_piece(void *context, Worker *worker, int index) {
    const Touring *touring = context;
    Assignment *assignment = &touring->rounds->assignments[index];
    Subproblem *piece = &assignment->subproblem;
    Annealer annealer;
    plan_clear(&assignment->result);
    if (assignment->district.part.left_out_count == 0)
        return;
    assignment->failed = !subproblem_build(piece, &assignment->district.part);
    if (assignment->failed)
        return;
    const Task *first = &piece->whole->tasks[assignment->district.part.left_out[0]];
    relax_rules(&piece->problem, __builtin_ctzll(access_to(piece->whole, worker->oracle, first)));
    assignment->failed =
        !worker_init_annealer(worker, &annealer, &piece->problem.arena, &piece->problem,
                              &piece->oracle, &assignment->prices);
    if (assignment->failed)
        return;
    annealer_load(&annealer, &piece->plan);
    annealer_build(&annealer, NULL);
    worker_anneal(worker, &annealer, (Cooling){TOUR_HOT, TOUR_COLD},
                  touring->iterations * piece->problem.task_count);
    subproblem_unfold(piece, &annealer.best, &assignment->result);
}

static void take_piece(PlanPart *part, const Problem *problem, const Member *members, int count,
                       int piece, int pieces) {
    int first = (int)((int64_t)count * min_int(piece, pieces) / pieces);
    int end = (int)((int64_t)count * min_int(piece + 1, pieces) / pieces);
    plan_clear(&part->routes);
    part->left_out_count = 0;
    part->profile_count = problem->cheapest_count;
    for (const Member *member = members + first; member < members + end; member++)
        if (!problem->tasks[member->task].optional &&
            !task_has_window(&problem->tasks[member->task]))
            part->left_out[part->left_out_count++] = member->task;
}

/* The problem's order comes from halving the map again and again, so with a power of two the pieces
 * have straight borders. Every street that a border cuts off costs a deadhead. */
static int count_pieces(const Problem *problem, int tasks) {
    double most = problem->adjacency.first        ? COMPACT_PIECE_TASKS
                  : problem->instance->link_count ? PIECE_TASKS
                                                  : PIECE_STOPS;
    int pieces = 1;
    while (tasks > pieces * most)
        pieces *= 2;
    return pieces;
}

static bool tour_class(Touring *touring, const Member *members, int count) {
    Rounds *rounds = touring->rounds;
    ThreadPool *pool = rounds->pool;
    const Problem *problem = pool->run->problem;
    int pieces = count_pieces(problem, count);
    for (int piece = 0; piece < pieces && !deadline_cancelled(&pool->run->deadline);
         piece += pool->size) {
        for (int i = 0; i < pool->size; i++)
            take_piece(&rounds->assignments[i].district.part, problem, members, count, piece + i,
                       pieces);
        threads_round(pool, tour_piece, touring);
        for (const Assignment *done = rounds->assignments; done < rounds->assignments + pool->size;
             done++) {
            if (done->failed)
                return false;
            memcpy(&touring->tour[touring->count], done->result.visits,
                   (size_t)done->result.visit_count * sizeof(int));
            touring->count += done->result.visit_count;
        }
    }
    return true;
}

int giant_tour_build(Rounds *rounds, int *tour) {
    Run *run = rounds->pool->run;
    const Problem *problem = run->problem;
    int tasks = problem->task_count;
    Member *members = ARENA_NEW(&rounds->arena, Member, tasks);
    if (!members)
        return NONE;
    for (int i = 0; i < tasks; i++) {
        const Task *task = &problem->tasks[i];
        members[i] =
            (Member){task->pin, task->first_priority, access_to(problem, &run->oracle, task), i};
    }
    qsort(members, (size_t)tasks, sizeof *members, compare_members);
    double affordable = TOUR_SHARE * threads_budget(rounds->pool, 1) / tasks;
    Touring touring = {rounds, (int64_t)fmin(affordable, TOUR_PER_TASK)};
    touring.tour = tour;
    for (int first = 0, end = 0; first < tasks; first = end) {
        while (end < tasks && compare_classes(&members[first], &members[end]) == 0)
            end++;
        if (!tour_class(&touring, &members[first], end - first))
            return NONE;
    }
    return touring.count;
}
