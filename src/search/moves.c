#include "search/moves.h"

bool improver_init(Improver *improver, Run *run) {
    Arena *arena = &run->arena;
    int tasks = run->problem->task_count;
    *improver = (Improver){run, .places = ARENA_NEW(arena, int, tasks),
                           .loads = ARENA_NEW(arena, Load, tasks),
                           .strings = {ARENA_NEW(arena, int, tasks), ARENA_NEW(arena, int, tasks)}};
    return draft_init(&improver->draft, arena, run->problem, &run->oracle);
}

void improver_load(Improver *improver, const Plan *plan) {
    draft_clear(&improver->draft);
    draft_load(&improver->draft, plan);
}

static void survey_route(Improver *improver, int route) {
    const Draft *draft = &improver->draft;
    Load load = 0;
    int place = 0;
    for (int task = draft->visits[draft_start(draft, route)].next; draft_is_task(draft, task);
         task = draft->visits[task].next) {
        load += draft->problem->tasks[task].demand[0];
        improver->loads[task] = load;
        improver->places[task] = place++;
    }
}

/* Ends a move between two routes, which may be one: keeps it if it saves and breaks no rule. The
 * estimates that lead here leave out durations, fixed costs and the inside of reversed stretches.
 */
static bool keep_if_better(Improver *improver, Cost before, int route, int other) {
    Draft *draft = &improver->draft;
    tidy_trip(draft, route);
    if (other != route)
        tidy_trip(draft, other);
    if (draft->totals.cost >= before || !draft_is_feasible(draft)) {
        draft_undo(draft);
        return false;
    }
    draft_commit(draft);
    survey_route(improver, route);
    survey_route(improver, other);
    return true;
}

static Cost way(const Draft *draft, int from, int to) {
    return oracle_cost(draft->oracle, from, to);
}

static const Mode *mode_of(const Draft *draft, int visit) {
    return &draft->problem->modes[draft->visits[visit].mode];
}

static const Mode *turned(const Draft *draft, int visit) {
    return &draft->problem->modes[mode_of(draft, visit)->reverse];
}

static bool try_reversal(Improver *improver, int first, int last) {
    Draft *draft = &improver->draft;
    const Visit *before = &draft->visits[draft->visits[first].previous];
    const Visit *end = &draft->visits[last];
    Cost change = way(draft, before->exit, turned(draft, last)->entry) +
                  way(draft, turned(draft, first)->exit, end->next_entry) - before->deadhead -
                  end->deadhead;
    if (first == last)
        change += turned(draft, first)->cost - mode_of(draft, first)->cost;
    if (change >= 0)
        return false;
    Cost cost = draft->totals.cost;
    int after = draft->visits[first].previous;
    String string = string_cut(draft, after, end->next, improver->strings[0]);
    string_reverse(draft->problem, string);
    string_paste(draft, after, string);
    return keep_if_better(improver, cost, before->trip, before->trip);
}

/* Moves one task or two, from `first` to `last`, into the slot after a visit, either way round. */
static bool try_relocation(Improver *improver, int first, int last, int after) {
    Draft *draft = &improver->draft;
    const Visit *before = &draft->visits[draft->visits[first].previous];
    const Visit *end = &draft->visits[last];
    const Visit *slot = &draft->visits[after];
    const Task *tasks = draft->problem->tasks;
    int route = before->trip;
    Load load = tasks[first].demand[0] + (last != first ? tasks[last].demand[0] : 0);
    if (slot == before || after == first || after == last ||
        (slot->trip != route && load > draft->trips[slot->trip].room[0]))
        return false;
    Cost saved = before->deadhead + end->deadhead + slot->deadhead -
                 way(draft, before->exit, end->next_entry);
    if (slot->trip != route && draft->routes[route].size == 1 + (last != first))
        saved += draft_fleet(draft, route)->fixed_cost;
    Cost straight = way(draft, slot->exit, mode_of(draft, first)->entry) +
                    way(draft, end->exit, slot->next_entry);
    Cost reversed = way(draft, slot->exit, turned(draft, last)->entry) +
                    way(draft, turned(draft, first)->exit, slot->next_entry) +
                    turned(draft, first)->cost - mode_of(draft, first)->cost;
    if (min_i64(straight, reversed) >= saved)
        return false;
    Cost cost = draft->totals.cost;
    String string =
        string_cut(draft, draft->visits[first].previous, end->next, improver->strings[0]);
    if (reversed < straight)
        string_reverse(draft->problem, string);
    string_paste(draft, after, string);
    return keep_if_better(improver, cost, route, slot->trip);
}

static Load route_load(const Draft *draft, int route) {
    return draft_fleet(draft, route)->capacity[0] - draft->trips[route].room[0];
}

/* Cuts two routes after a task each. The first goes on with the other's tail or, `crosswise`, with
 * its head turned round. */
static bool try_tails(Improver *improver, int task, int other, bool crosswise) {
    Draft *draft = &improver->draft;
    const Visit *a = &draft->visits[task];
    const Visit *b = &draft->visits[other];
    int routes[2] = {a->trip, b->trip};
    Load capacity = draft_fleet(draft, routes[0])->capacity[0];
    Load taken =
        crosswise ? improver->loads[other] : route_load(draft, routes[1]) - improver->loads[other];
    Load first = improver->loads[task] + taken;
    if (first > capacity ||
        route_load(draft, routes[0]) + route_load(draft, routes[1]) - first > capacity)
        return false;
    Cost joined = crosswise
                      ? way(draft, a->exit, turned(draft, other)->entry) +
                            way(draft, turned(draft, a->next)->exit, b->next_entry)
                      : way(draft, a->exit, b->next_entry) + way(draft, b->exit, a->next_entry);
    if (joined >= a->deadhead + b->deadhead)
        return false;
    Cost cost = draft->totals.cost;
    int after = crosswise ? draft_start(draft, routes[1]) : other;
    String given = string_cut(draft, task, draft_end(draft, routes[0]), improver->strings[0]);
    String string = string_cut(draft, after, crosswise ? b->next : draft_end(draft, routes[1]),
                               improver->strings[1]);
    if (crosswise) {
        string_reverse(draft->problem, given);
        string_reverse(draft->problem, string);
    }
    string_paste(draft, task, string);
    string_paste(draft, after, given);
    return keep_if_better(improver, cost, routes[0], routes[1]);
}

static bool try_slot(Improver *improver, int task, int after, unsigned moves) {
    int next = improver->draft.visits[task].next;
    return (moves & MOVE_TASK && try_relocation(improver, task, task, after)) ||
           (moves & MOVE_PAIR && draft_is_task(&improver->draft, next) &&
            try_relocation(improver, task, next, after));
}

static bool try_pair(Improver *improver, int task, int other, unsigned moves) {
    const Visit *visits = improver->draft.visits;
    if (try_slot(improver, task, other, moves) ||
        try_slot(improver, task, visits[other].previous, moves))
        return true;
    if (visits[task].trip != visits[other].trip)
        return moves & MOVE_TAILS &&
               (try_tails(improver, task, other, false) || try_tails(improver, task, other, true));
    return moves & MOVE_REVERSE && improver->places[task] < improver->places[other] &&
           (try_reversal(improver, visits[task].next, other) ||
            try_reversal(improver, task, visits[other].previous));
}

static bool improve_task(Improver *improver, int task, unsigned moves) {
    const Draft *draft = &improver->draft;
    bool improved = moves & MOVE_FLIP && try_reversal(improver, task, task);
    for (int i = 0; i < draft->problem->neighbour_counts[task]; i++) {
        int other = problem_neighbours(draft->problem, task)[i];
        improved |= draft_has(draft, other) && try_pair(improver, task, other, moves);
    }
    for (int i = 0; moves & (MOVE_TASK | MOVE_PAIR) && i < draft->open_routes.count; i++) {
        int route = draft->open_routes.items[i];
        improved |=
            try_slot(improver, task, draft_start(draft, route), moves) ||
            try_slot(improver, task, draft->visits[draft_end(draft, route)].previous, moves);
    }
    return improved;
}

void improver_descend(Improver *improver, unsigned moves) {
    const Draft *draft = &improver->draft;
    for (int i = 0; i < draft->open_routes.count; i++)
        survey_route(improver, draft->open_routes.items[i]);
    /* The loop cycles through the tasks until every one has been tried since the last gain. */
    for (int task = 0, idle = 0; idle < draft->task_count; task = (task + 1) % draft->task_count) {
        if (task % 16 == 0 && run_is_cut_short(improver->run))
            return;
        idle = draft_has(draft, task) && improve_task(improver, task, moves) ? 0 : idle + 1;
    }
}
