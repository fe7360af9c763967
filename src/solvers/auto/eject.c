#include "solvers/auto/eject.h"

#include "search/strings.h"
#include "solvers/auto/insert.h"

/* A task to move, and an estimate of what that does to the price. */
typedef struct {
    int task;
    double price;
} Ejection;

/* What the draft pays for overload in the first dimension, beyond what it did with these totals. */
static double price_of_new_overload(const Annealer *annealer, const Totals *before) {
    return price_of_excess(&annealer->prices, 0) *
           (double)max_i64(annealer->draft.totals.excess[0] - before->excess[0], 0);
}

static bool is_overloaded(const Draft *draft, int trip) {
    return trip != NONE && draft->trips[trip].room[0] < 0;
}

/* One of the trips that the removed tasks went to, or NONE. */
static int find_overloaded_trip(const Annealer *annealer) {
    const Draft *draft = &annealer->draft;
    for (int i = annealer->removed_count - 1; i >= 0; i--)
        if (is_overloaded(draft, draft->visits[annealer->removed[i].item].trip))
            return draft->visits[annealer->removed[i].item].trip;
    return NONE;
}

/* `gain` is what taking the task out saves. */
static void try_move(const Annealer *annealer, int task, int after, double gain, Ejection *best) {
    const Draft *draft = &annealer->draft;
    const Task *details = &annealer->problem->tasks[task];
    Load room = draft->trips[draft->visits[after].trip].room[0];
    double price =
        price_of_excess(&annealer->prices, 0) * (double)max_i64(details->demand[0] - room, 0) -
        gain;
    for (int mode = details->first_mode;
         price < best->price && mode < details->first_mode + details->mode_count; mode++) {
        double total = price + (double)draft_detour(draft, after, mode);
        if (total < best->price)
            *best = (Ejection){task, total};
    }
}

static void try_beside_neighbours(const Annealer *annealer, int task, double gain, Ejection *best) {
    const Draft *draft = &annealer->draft;
    const int *neighbours = problem_neighbours(annealer->problem, task);
    for (int i = 0; i < min_int(annealer->problem->neighbour_counts[task], EJECTION_NEAR); i++) {
        const Visit *near = &draft->visits[neighbours[i]];
        if (near->trip == NONE || draft->trips[near->trip].room[0] <= 0)
            continue;
        try_move(annealer, task, neighbours[i], gain, best);
        try_move(annealer, task, near->previous, gain, best);
    }
}

/* The task of an overloaded trip that gains most by moving; NONE if none gains. */
static Ejection choose_ejection(Annealer *annealer, int trip) {
    const Draft *draft = &annealer->draft;
    Load overload = -draft->trips[trip].room[0];
    int ends = list_end_slots(annealer, 0, EJECTION_TRIPS, overload);
    Ejection best = {NONE, 0};
    for (int task = draft->visits[draft_opener(draft, trip)].next; draft_is_task(draft, task);
         task = draft->visits[task].next) {
        Load demand = annealer->problem->tasks[task].demand[0];
        double gain = (double)draft_saving(draft, task) +
                      price_of_excess(&annealer->prices, 0) * (double)min_i64(demand, overload);
        try_beside_neighbours(annealer, task, gain, &best);
        for (const int *slot = annealer->slots; slot < annealer->slots + ends; slot++)
            if (draft->trips[draft->visits[*slot].trip].room[0] >= demand)
                try_move(annealer, task, *slot, gain, &best);
    }
    return best;
}

bool ejections_pay(const Problem *problem) {
    double capacity = 0;
    double demand = 0;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        capacity = max_real(capacity, (double)problem->fleets[fleet].capacity[0]);
    for (int task = 0; task < problem->task_count; task++)
        demand += (double)problem->tasks[task].demand[0];
    return capacity * problem->task_count < MOST_TASKS_FOR_EJECTIONS * demand;
}

/* The estimate knows only cost and load, so the task goes back by an insertion under all rules. */
bool eject_overload(Annealer *annealer, const Totals *before, double allowed) {
    Draft *draft = &annealer->draft;
    int trip = NONE;
    for (int depth = 0; depth < EJECTION_DEPTH && !draft->totals.broken; depth++) {
        double rise = annealer_rise(annealer, before);
        if (rise - price_of_new_overload(annealer, before) > allowed)
            return false;
        trip = is_overloaded(draft, trip) ? trip : find_overloaded_trip(annealer);
        if (trip == NONE || !annealer_chance(annealer, EJECTION_TASKS / draft->trips[trip].size))
            return false;
        Ejection ejection = choose_ejection(annealer, trip);
        if (ejection.task == NONE ||
            (depth + 1 == EJECTION_DEPTH && rise + ejection.price > allowed))
            return false;
        remove_task(draft, ejection.task);
        insert_task(annealer, ejection.task, INSERT_CHEAPEST);
        if (annealer->problem->has_passes)
            leave_out_other_passes(draft, ejection.task);
        if (annealer_accepts(annealer, before, allowed))
            return true;
        trip = draft->visits[ejection.task].trip;
    }
    return false;
}
