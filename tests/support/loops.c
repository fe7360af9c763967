#include "tests/support/loops.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/fixtures.h"

enum { LOOPS = 3 };

#define LOOP(id) "{'id':'" id "','from':0,'to':0,'cost':1,'demand':1"

Instance *loops_in_four_days(const char *link, const char *depot, const char *vehicle) {
    char text[1000];
    snprintf(text, sizeof text,
             "{'days':['mon','tue','wed','thu'],'links':[%s%s},%s},%s}],'depots':[{'node':0%s}],"
             "'vehicles':[{'id':'van'%s}]}",
             LOOP("a"), link, LOOP("b"), LOOP("c"), depot, vehicle);
    return instance_from_text(text);
}

static void read_route(Route *route, char *word, Arena *arena, bool *is_served) {
    route->id = strchr(word, '=') ? strsep(&word, "=") : NULL;
    route->day = isdigit(*word) ? *word - '1' : NONE;
    route->lost_day = *word == '?';
    route->steps = ARENA_NEW(arena, Step, strlen(word));
    for (word++; *word; word++) {
        Step step = {STEP_SERVE, tolower(*word) - 'a',
                     .direction = isupper(*word) ? BACKWARD : FORWARD};
        route->steps[route->step_count++] = step;
        is_served[step.item] = true;
    }
}

Solution *plan_over_loops(const char *words) {
    Solution *solution = solution_new();
    Arena *arena = &solution->arena;
    solution->routes = ARENA_NEW(arena, Route, strlen(words));
    solution->unserved = ARENA_NEW(arena, Unserved, LOOPS);
    bool is_served[LOOPS] = {0};
    for (char *rest = arena_text(arena, words); rest;)
        read_route(&solution->routes[solution->route_count++], strsep(&rest, " "), arena,
                   is_served);
    for (int i = 0; i < LOOPS; i++)
        if (!is_served[i])
            solution->unserved[solution->unserved_count++] =
                (Unserved){.item = i, .reason = REASON_FLEET_FULL};
    return solution;
}
