#include "solvers/auto/ruin.h"

#include <math.h>

#include "search/strings.h"

static void add_to_removed(Annealer *annealer, int task) {
    annealer->removed[annealer->removed_count++].item = task;
}

/* How many of a string's `span` tasks come after this one. Only a string that takes a deadhead with
 * it is likely to save anything. */
static int draw_tasks_ahead(Annealer *annealer, int task, int span) {
    const Visit *visits = annealer->draft.visits;
    Cost in = visits[visits[task].previous].deadhead;
    Cost out = visits[task].deadhead;
    if (in != out && annealer_chance(annealer, AT_DEADHEAD_SHARE))
        return in > out ? span - 1 : 0;
    return random_below(&annealer->random, span);
}

/* Picks at random `span` consecutive tasks of the task's trip that include the task, and returns
 * the first. */
static int place_string(Annealer *annealer, int task, int span) {
    const Draft *draft = &annealer->draft;
    const Visit *visits = draft->visits;
    int covered = 1;
    int ahead = draw_tasks_ahead(annealer, task, span);
    for (int last = task; covered <= ahead && draft_is_task(draft, visits[last].next); covered++)
        last = visits[last].next;
    for (; covered < span && draft_is_task(draft, visits[task].previous); covered++)
        task = visits[task].previous;
    return task;
}

/* Some strings leave the tasks in their middle in place (split strings, in SISR). */
static void remove_string(Annealer *annealer, int task, int length) {
    Draft *draft = &annealer->draft;
    int trip = draft->visits[task].trip;
    int spare = draft->trips[trip].size - length;
    int kept = 0;
    int kept_from = length;
    if (length > 1 && spare > 0 && annealer_chance(annealer, SPLIT_SHARE)) {
        kept = 1 + random_below(&annealer->random, min_int(spare, LONGEST_KEPT));
        kept_from = 1 + random_below(&annealer->random, length - 1);
    }
    int at = place_string(annealer, task, length + kept);
    for (int i = 0; i < length + kept; i++) {
        int next = draft->visits[at].next;
        if (i < kept_from || i >= kept_from + kept) {
            draft_remove(draft, at);
            add_to_removed(annealer, at);
        }
        at = next;
    }
    annealer->ruined[trip] = annealer->iteration;
    tidy_trip(draft, trip);
}

/* From routes of that day, or of any if it is NONE. */
static void remove_strings(Annealer *annealer, int seed, int day) {
    const Problem *problem = annealer->problem;
    Draft *draft = &annealer->draft;
    const int *neighbours = problem_neighbours(problem, seed);
    int trips = problem->facility_count ? draft->open_trips.count : draft->open_routes.count;
    double longest = fmin(LONGEST_STRING, (double)problem->task_count / max_int(trips, 1));
    double most_strings = fmax(4 * MEAN_REMOVED / (1 + longest) - 1, 1);
    int strings = 1 + (int)(random_unit(&annealer->random) * most_strings);
    for (int i = -1; i < problem->neighbour_counts[seed] && strings > 0; i++) {
        int task = i < 0 ? seed : neighbours[i];
        int trip = draft->visits[task].trip;
        if (trip == NONE || (day != NONE && draft->task_days[task] != day))
            continue;
        /* A long trip passes the same place more than once, and may be the only one there. */
        int size = draft->trips[trip].size;
        if (annealer->ruined[trip] == annealer->iteration && size < LONG_TRIP)
            continue;
        if (task != seed && draft_deadheads_beside(draft, task) == 0 &&
            annealer_chance(annealer, NO_DEADHEAD_SKIP))
            continue;
        int length = 1 + (int)(random_unit(&annealer->random) * fmin(size, longest));
        remove_string(annealer, task, min_int(length, size));
        strings--;
    }
}

static void recall(Annealer *annealer, int task) {
    const Task *details = &annealer->problem->tasks[task];
    for (int pass = task - details->pass; pass < task - details->pass + details->passes; pass++) {
        if (subset_has(&annealer->draft.left_out, pass)) {
            draft_recall(&annealer->draft, pass);
            add_to_removed(annealer, pass);
        }
    }
}

/* Recalls left-out tasks near the seed, and one from anywhere, since room may have come free far
 * from the seed. */
static void recall_tasks(Annealer *annealer, int seed) {
    const Problem *problem = annealer->problem;
    const Subset *left_out = &annealer->draft.left_out;
    recall(annealer, left_out->items[random_below(&annealer->random, left_out->count)]);
    recall(annealer, seed);
    int reach = random_below(&annealer->random, min_int(problem->neighbour_counts[seed], 24) + 1);
    for (int i = 0; i < reach; i++)
        recall(annealer, problem_neighbours(problem, seed)[i]);
}

/* A task can change its pattern only if its whole group is removed. */
static void remove_rest_of_groups(Annealer *annealer) {
    Draft *draft = &annealer->draft;
    for (int i = 0, count = annealer->removed_count; i < count; i++) {
        int task = annealer->removed[i].item;
        const DayGroup *group = &annealer->problem->tasks[task].group;
        for (int member = task - group->place; member < task - group->place + group->size;
             member++) {
            if (draft_has(draft, member)) {
                remove_task(draft, member);
                add_to_removed(annealer, member);
            }
        }
    }
}

void ruin(Annealer *annealer, int seed) {
    bool keeps_patterns =
        annealer->problem->tasks[seed].group.size > 0 && annealer_chance(annealer, ONE_DAY_SHARE);
    annealer->removed_count = 0;
    remove_strings(annealer, seed, keeps_patterns ? annealer->draft.task_days[seed] : NONE);
    if (annealer->problem->has_day_groups && !keeps_patterns)
        remove_rest_of_groups(annealer);
    if (annealer->draft.left_out.count)
        recall_tasks(annealer, seed);
}
