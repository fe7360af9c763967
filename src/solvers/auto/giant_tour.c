/* The tasks are taken in pieces, in the problem's order. Each piece is a compact area, and is
 * toured from its first task to its last, where the next piece begins. */
#include "solvers/auto/giant_tour.h"

#include <math.h>
#include <string.h>

typedef struct {
    Rounds *rounds;
    int64_t iterations; /* for each task */
} Touring;

/* Leaves no demands, and one vehicle with no limits whose depot is the two ends of the piece. */
static void relax_rules(Problem *problem) {
    Mode *depot = &problem->modes[0];
    depot->exit = problem->modes[problem->tasks[0].first_mode].entry;
    depot->entry = problem->modes[problem->tasks[problem->task_count - 1].first_mode].exit;
    problem->fleets[0] =
        (Fleet){.count = 1, .max_duration = BOUNDLESS, .close = BOUNDLESS, .skills = UINT64_MAX};
    for (int task = 0; task < problem->task_count; task++)
        memset(problem->tasks[task].demand, 0, sizeof problem->tasks[task].demand);
    problem->fleet_count = 1;
    problem->facility_count = 0;
    problem->paths.units.timed = problem->has_depot_capacities = false;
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
    relax_rules(&piece->problem);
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

static void take_piece(PlanPart *part, const Problem *problem, int piece, int pieces) {
    int first = (int)((int64_t)problem->task_count * min_int(piece, pieces) / pieces);
    int end = (int)((int64_t)problem->task_count * min_int(piece + 1, pieces) / pieces);
    plan_clear(&part->routes);
    part->left_out_count = 0;
    part->profile_count = 1;
    for (int task = first; task < end; task++)
        if (!problem->tasks[task].optional && !task_has_window(&problem->tasks[task]))
            part->left_out[part->left_out_count++] = task;
}

/* The problem's order comes from halving the map again and again, so with a power of two the pieces
 * have straight borders. Every street that a border cuts off costs a deadhead. */
static int count_pieces(const Problem *problem) {
    double most = problem->adjacency.first        ? COMPACT_PIECE_TASKS
                  : problem->instance->link_count ? PIECE_TASKS
                                                  : PIECE_STOPS;
    int pieces = 1;
    while (problem->task_count > pieces * most)
        pieces *= 2;
    return pieces;
}

int giant_tour_build(Rounds *rounds, int *tour) {
    ThreadPool *pool = rounds->pool;
    const Problem *problem = pool->run->problem;
    int pieces = count_pieces(problem);
    double affordable = TOUR_SHARE * threads_budget(pool, 1) / problem->task_count;
    Touring touring = {rounds, (int64_t)fmin(affordable, TOUR_PER_TASK)};
    int count = 0;
    for (int piece = 0; piece < pieces && !deadline_cancelled(&pool->run->deadline);
         piece += pool->size) {
        for (int i = 0; i < pool->size; i++)
            take_piece(&rounds->assignments[i].district.part, problem, piece + i, pieces);
        threads_round(pool, tour_piece, &touring);
        for (const Assignment *done = rounds->assignments; done < rounds->assignments + pool->size;
             done++) {
            if (done->failed)
                return NONE;
            memcpy(&tour[count], done->result.visits,
                   (size_t)done->result.visit_count * sizeof *tour);
            count += done->result.visit_count;
        }
    }
    return count;
}
