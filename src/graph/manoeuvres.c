#include "graph/manoeuvres.h"

static int child_of(const ManoeuvreMatcher *matcher, int state, int link) {
    if (state == 0)
        return matcher->first_states[link];
    int child = matcher->states[state].first_child;
    while (child && matcher->states[child].link != link)
        child = matcher->states[child].next_sibling;
    return child;
}

static int add_child(ManoeuvreMatcher *matcher, int state, int link) {
    ManoeuvreState *parent = &matcher->states[state];
    int child = matcher->state_count++;
    matcher->states[child] =
        (ManoeuvreState){link, parent->length + 1, .next_sibling = parent->first_child};
    parent->first_child = child;
    if (state == 0)
        matcher->first_states[link] = child;
    return child;
}

static void add_outcome(ManoeuvreState *state, bool forbidden, Effort effort) {
    state->forbidden |= forbidden;
    state->effort = (Effort){state->effort.cost + effort.cost, state->effort.time + effort.time};
}

static void add_manoeuvre(ManoeuvreMatcher *matcher, const Manoeuvre *manoeuvre) {
    int state = 0;
    for (int i = 0; i < manoeuvre->link_count; i++) {
        int child = child_of(matcher, state, manoeuvre->links[i]);
        state = child ? child : add_child(matcher, state, manoeuvre->links[i]);
    }
    add_outcome(&matcher->states[state], manoeuvre->forbidden, manoeuvre->effort);
}

/* Shorter runs come first, since a fallback is found through the fallbacks of shorter runs. */
static void link_fallbacks(ManoeuvreMatcher *matcher, int *queue) {
    ManoeuvreState *states = matcher->states;
    queue[0] = 0;
    for (int i = 0, count = 1; i < count; i++) {
        for (int child = states[queue[i]].first_child; child; child = states[child].next_sibling) {
            int fallback =
                i ? manoeuvres_advance(matcher, states[queue[i]].fallback, states[child].link) : 0;
            states[child].fallback = fallback;
            add_outcome(&states[child], states[fallback].forbidden, states[fallback].effort);
            queue[count++] = child;
        }
    }
}

bool manoeuvres_index(ManoeuvreMatcher *matcher, Arena *arena, const Instance *instance) {
    size_t most = 1;
    for (int i = 0; i < instance->manoeuvre_count; i++)
        most += (size_t)instance->manoeuvres[i].link_count;
    *matcher = (ManoeuvreMatcher){ARENA_NEW(arena, ManoeuvreState, most), 1,
                                  ARENA_NEW(arena, int, instance->link_count)};
    int *queue = ARENA_NEW(arena, int, most);
    if (arena->failed)
        return false;
    for (int i = 0; i < instance->manoeuvre_count; i++)
        add_manoeuvre(matcher, &instance->manoeuvres[i]);
    link_fallbacks(matcher, queue);
    return true;
}

int manoeuvres_advance(const ManoeuvreMatcher *matcher, int state, int link) {
    while (state && !child_of(matcher, state, link))
        state = matcher->states[state].fallback;
    return child_of(matcher, state, link);
}

int manoeuvres_shorten(const ManoeuvreMatcher *matcher, int state) {
    while (state && !matcher->states[state].first_child)
        state = matcher->states[state].fallback;
    return state;
}
