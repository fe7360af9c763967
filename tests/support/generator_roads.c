/* The links and turns of a random instance, or the travel that takes their place. */
#include <string.h>

#include "tests/support/generator_parts.h"

enum { WALK_LINKS = 7, MOST_MANOEUVRES = 6 };

/* Links that can be driven one after the other. */
typedef struct {
    int links[WALK_LINKS];
    int count;
} Walk;

static void put_restrictions(Generator *g) {
    if (USES(CLOSED_LINKS) && one_in(g, 8))
        PUT(",\"closed\":true");
    for (int i = 0; USES(SIZE_LIMITS) && i < 2; i++)
        if (one_in(g, 5))
            PUT(",\"max_%s\":%g", SIZE_NAMES[g->size_kinds[i]], between(g, 4, 7) / 2.0);
}

/* A tree with a few branches missing, then links between any nodes. */
void generate_links(Generator *g) {
    g->links = between(g, g->nodes, MOST_LINKS);
    int most = USES(STOPS) ? MOST_TASKS - 2 : MOST_TASKS;
    PUT(",\"links\":[");
    for (int i = 0; i < g->links; i++) {
        bool branch = i + 2 <= g->nodes && !one_in(g, 10);
        int from = g->ends[i][0] = branch ? i + 2 : any_node(g);
        int to = g->ends[i][1] = branch ? between(g, 1, i + 1) : any_node(g);
        PUT("%s{\"from\":%d,\"to\":%d", comma(i), from, to);
        put_number(g, "cost", 0, 9);
        if (one_in(g, 2))
            put_number(g, "time", 1, 15);
        bool oneway = g->is_oneway[i] = USES(ONE_WAY) && one_in(g, 3);
        if (oneway)
            PUT(",\"oneway\":true");
        else if (USES(WINDY) && one_in(g, 2))
            put_number(g, "reverse_cost", 1, 9);
        if (USES(STREETS) && g->tasks < most && (i == 0 || one_in(g, 2)))
            generate_service(g, oneway);
        put_restrictions(g);
        PUT("}");
    }
    PUT("]");
}

static void put_matrix(Generator *g, const char *field, bool with_gaps) {
    int cells[MOST_LINKS][MOST_LINKS] = {0};
    PUT("\"%s\":[", field);
    for (int row = 0; row < g->nodes; row++) {
        PUT("%s[", comma(row));
        for (int column = 0; column < g->nodes; column++) {
            if (column < row && !USES(WINDY))
                cells[row][column] = cells[column][row];
            else if (column != row)
                cells[row][column] = with_gaps && one_in(g, 5) ? NONE : between(g, 1, 15);
            if (cells[row][column] == NONE)
                PUT("%snull", comma(column));
            else
                PUT("%s%g", comma(column), cells[row][column] * g->unit);
        }
        PUT("]");
    }
    PUT("]");
}

void generate_travel(Generator *g) {
    PUT(",\"travel\":{");
    if (one_in(g, 2)) {
        PUT("\"metric\":\"%s\"", one_in(g, 2) ? "euclidean" : "euclidean_rounded");
        PUT(",\"speed\":%d", between(g, 1, 2));
    } else {
        bool timed = one_in(g, 2);
        put_matrix(g, "costs", !timed);
        if (timed) {
            PUT(",");
            put_matrix(g, "times", false);
        }
    }
    PUT("}");
}

static void put_turn_defaults(Generator *g) {
    if (one_in(g, 2))
        PUT(",\"u_turns\":\"dead_ends\"");
    if (one_in(g, 2)) {
        PUT(",\"turn_costs\":{\"straight\":0");
        put_number(g, "left", 0, 5);
        put_number(g, "right", 0, 2);
        put_number(g, "u_turn", 0, 9);
        PUT("}");
    }
}

static void put_ban_or_cost(Generator *g) {
    if (one_in(g, 2))
        PUT(",\"forbidden\":true");
    else
        put_number(g, "cost", 0, 6);
}

/* Returns how many it wrote. */
static int put_single_turns(Generator *g) {
    int count = 0;
    for (int pair = 0; pair < g->links * g->links; pair++) {
        int in = pair / g->links;
        int out = pair % g->links;
        int via = g->ends[in][1];
        if (via != g->ends[out][0] || !one_in(g, 3))
            continue;
        PUT("%s{\"from_link\":%d,\"via\":%d,\"to_link\":%d", comma(count++), in + 1, via, out + 1);
        put_ban_or_cost(g);
        PUT("}");
    }
    return count;
}

/* The first link is always a street to serve and ends at a depot, so routes tend to pass there. */
static Walk random_walk(Generator *g) {
    Walk walk = {0};
    int node = one_in(g, 2) ? g->ends[0][between(g, 0, 1)] : any_node(g);
    for (int tries = 0; tries < 300 && walk.count < WALK_LINKS; tries++) {
        int link = between(g, 0, g->links - 1);
        int end = between(g, 0, g->is_oneway[link] ? 0 : 1);
        bool turns_back = walk.count > 0 && walk.links[walk.count - 1] == link;
        if (g->ends[link][end] != node || (turns_back && one_in(g, 2)))
            continue;
        walk.links[walk.count++] = link;
        node = g->ends[link][1 - end];
    }
    return walk;
}

static void put_manoeuvre(Generator *g, const Walk *walk, int position) {
    PUT("%s{\"from_link\":%d,\"via_links\":[", comma(position), walk->links[0] + 1);
    for (int i = 1; i < walk->count - 1; i++)
        PUT("%s%d", comma(i - 1), walk->links[i] + 1);
    PUT("],\"to_link\":%d", walk->links[walk->count - 1] + 1);
    if (one_in(g, 4)) {
        put_number(g, "cost", 0, 9);
        put_number(g, "time", 0, 15);
    } else {
        put_ban_or_cost(g);
    }
    PUT("}");
}

/* Most are parts of the same walk as the one before, so that they overlap or hold one another. */
static void put_manoeuvres(Generator *g, int position) {
    Walk parts[MOST_MANOEUVRES];
    Walk walk = {0};
    for (int count = 0, left = between(g, 2, MOST_MANOEUVRES); left > 0; left--) {
        if (walk.count < 3 || one_in(g, 3))
            walk = random_walk(g);
        Walk part = {.count = one_in(g, 3) ? between(g, 4, 5) : 3};
        if (part.count > walk.count)
            continue;
        memcpy(part.links, walk.links + between(g, 0, walk.count - part.count),
               (size_t)part.count * sizeof *part.links);
        bool is_new = true;
        for (int i = 0; i < count; i++)
            is_new &= memcmp(&parts[i], &part, sizeof part) != 0;
        if (!is_new)
            continue;
        put_manoeuvre(g, &part, position + count);
        parts[count++] = part;
    }
}

void generate_turns(Generator *g) {
    if (USES(TURNS))
        put_turn_defaults(g);
    PUT(",\"turns\":[");
    int count = USES(TURNS) ? put_single_turns(g) : 0;
    if (USES(VIA_LINKS))
        put_manoeuvres(g, count);
    PUT("]");
}
