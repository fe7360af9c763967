#include "solvers/auto/reconnect.h"

#include <math.h>

#include "search/strings.h"
#include "solvers/auto/partner.h"

/* Each slot's first visit is joined to the other slot's second. If the move is `turned`, the two
 * first visits are joined instead, and so are the two second ones. */
typedef struct {
    int slots[2];
    bool turned;
} Reconnection;

/* Stops under turn rules have no reverse, so their ways in are chosen anew. */
static void paste_reversed(Annealer *annealer, int after, String string) {
    const Problem *problem = annealer->problem;
    const Visit *slot = &annealer->draft.visits[after];
    string_reverse(problem, string);
    if (problem->paths.network.has_turns)
        orient(&annealer->orienter, problem, draft_oracle(&annealer->draft, after), slot->exit,
               string.modes, string.count, slot->next_entry);
    string_paste(&annealer->draft, after, string);
}

static bool can_take(const Annealer *annealer, int trip_index, Stretch lost, Stretch gained) {
    const Draft *draft = &annealer->draft;
    const Trip *trip = &draft->trips[trip_index];
    const Fleet *fleet = draft_fleet(draft, trip->route);
    /* The ruin that follows can shed a few tasks, but not many. */
    double task_load = (double)(fleet->capacity[0] - trip->room[0]) / trip->size;
    return (double)(gained.load - lost.load - trip->room[0]) <= TOLERATED_TASKS * task_load;
}

/* A turned move exchanges the tail of the first slot's trip with the head of the other. */
static bool exchange_tails(Annealer *annealer, Reconnection move) {
    Draft *draft = &annealer->draft;
    int trips[] = {draft->visits[move.slots[0]].trip, draft->visits[move.slots[1]].trip};
    Stretch mine = draft_tail_after(draft, move.slots[0]);
    Stretch theirs = move.turned ? draft_head_before(draft, draft->visits[move.slots[1]].next)
                                 : draft_tail_after(draft, move.slots[1]);
    if (!can_take(annealer, trips[0], mine, theirs) || !can_take(annealer, trips[1], theirs, mine))
        return false;
    String given = string_cut(draft, mine.after, mine.before, annealer->strings[0]);
    String taken = string_cut(draft, theirs.after, theirs.before, annealer->strings[1]);
    if (move.turned) {
        paste_reversed(annealer, mine.after, taken);
        paste_reversed(annealer, theirs.after, given);
    } else {
        string_paste(draft, mine.after, taken);
        string_paste(draft, theirs.after, given);
    }
    tidy_trip(draft, trips[draft->trips[trips[0]].size > 0]);
    return true;
}

/* Which slot comes first in their trip is not known, so the search goes on from both. */
static bool reverse_between(Annealer *annealer, Reconnection move) {
    Draft *draft = &annealer->draft;
    const Visit *visits = draft->visits;
    int reached[] = {move.slots[0], move.slots[1]};
    for (int steps = 0; reached[0] != move.slots[1] && reached[1] != move.slots[0]; steps++) {
        if (steps == LONGEST_REVERSAL)
            return false;
        for (int side = 0; side < 2; side++)
            if (draft_is_task(draft, visits[reached[side]].next))
                reached[side] = visits[reached[side]].next;
    }
    int first = reached[0] != move.slots[1];
    int after = move.slots[first];
    int before = visits[move.slots[!first]].next;
    paste_reversed(annealer, after, string_cut(draft, after, before, annealer->strings[0]));
    return true;
}

/* The change in the cost of the two slots alone. */
static Cost cost_of(const Draft *draft, Reconnection move) {
    const Mode *modes = draft->problem->modes;
    const Visit *a = &draft->visits[move.slots[0]];
    const Visit *b = &draft->visits[move.slots[1]];
    int from = b->exit;
    int to[] = {b->next_entry, a->next_entry};
    if (move.turned) {
        from = modes[modes[draft->visits[a->next].mode].reverse].exit;
        to[0] = modes[modes[b->mode].reverse].entry;
        to[1] = b->next_entry;
    }
    Oracle *oracle = draft_oracle(draft, move.slots[0]);
    return oracle_cost(oracle, a->exit, to[0]) + oracle_cost(oracle, from, to[1]) - a->deadhead -
           b->deadhead;
}

static bool is_within_a_trip(const Draft *draft, Reconnection move) {
    return draft->visits[move.slots[0]].trip == draft->visits[move.slots[1]].trip;
}

/* Reversing a single stop changes nothing, and would often be the cheapest move. */
static bool reverses_one_stop(const Draft *draft, Reconnection move) {
    for (int side = 0; side < 2; side++)
        if (draft->visits[move.slots[side]].next == move.slots[!side])
            return draft->problem->tasks[move.slots[!side]].is_stop;
    return false;
}

/* `reversible` is the chance that a reversal is considered. False if the draw gives no move. */
static bool draw_move(Annealer *annealer, int seed, double reversible, Reconnection *move) {
    const Visit *visits = annealer->draft.visits;
    int other = draw_partner(annealer, seed);
    if (other == NONE)
        return false;
    bool same_trip = visits[other].trip == visits[seed].trip;
    bool turned = annealer_chance(annealer, same_trip ? reversible : reversible / 2);
    bool before_seed = annealer_chance(annealer, 0.5);
    int mine = before_seed ? visits[seed].previous : seed;
    int theirs = before_seed == turned ? visits[other].previous : other;
    *move = (Reconnection){{mine, theirs}, turned};
    return !same_trip || (turned && !reverses_one_stop(&annealer->draft, *move));
}

static bool reconnect_once(Annealer *annealer, int seed, double reversible) {
    Reconnection best = {{NONE, NONE}};
    Cost least = INT64_MAX;
    for (int i = 0; i < PARTNER_DRAWS; i++) {
        Reconnection move;
        Cost cost = draw_move(annealer, seed, reversible, &move) ? cost_of(&annealer->draft, move)
                                                                 : INT64_MAX;
        if (cost < least) {
            least = cost;
            best = move;
        }
    }
    if (least == INT64_MAX)
        return false;
    return is_within_a_trip(&annealer->draft, best) ? reverse_between(annealer, best)
                                                    : exchange_tails(annealer, best);
}

void reconnect(Annealer *annealer, int seed) {
    double reversible =
        annealer->problem->has_windows ? 0.1 : fmax(1 - 3 * annealer->one_way_share, 0.1);
    for (int tries = 0; tries < RECONNECT_TRIES; tries++)
        if (reconnect_once(annealer, seed, reversible))
            return;
}
