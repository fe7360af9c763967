#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "model/changes.h"
#include "tests/support/fixtures.h"
#include "tests/support/loops.h"

/* Six loops, with fields added to the first. */
static Instance *loops(const char *fields) {
    Buffer text = {0};
    buffer_add_text(&text, "{'depots':[{'node':0}],'links':[");
    for (int i = 0; i < 6; i++)
        buffer_format(&text, "%s{'from':0,'to':0,'cost':1,'demand':1%s}", i ? "," : "",
                      i ? "" : fields);
    buffer_add_text(&text, "]}");
    char *json = buffer_take(&text, NULL);
    Instance *instance = instance_from_text(json);
    free(json);
    return instance;
}

/* From words like "east=ab cd": the route "east" serves links 1 and 2, and one without an id serves
 * 3 and 4. */
static Solution *plan(const char *words) {
    Solution *solution = solution_new();
    Arena *arena = &solution->arena;
    solution->routes = ARENA_NEW(arena, Route, strlen(words));
    for (char *rest = arena_text(arena, words); rest;) {
        char *tasks = strsep(&rest, " ");
        Route *route = &solution->routes[solution->route_count++];
        route->id = strchr(tasks, '=') ? strsep(&tasks, "=") : NULL;
        route->steps = ARENA_NEW(arena, Step, strlen(tasks));
        for (; *tasks; tasks++)
            route->steps[route->step_count++] = (Step){STEP_SERVE, *tasks - 'a'};
    }
    return solution;
}

static char *in_words(const Solution *solution) {
    Buffer text = {0};
    for (int i = 0; i < solution->route_count; i++) {
        buffer_format(&text, "%s%s=", i ? " " : "", solution->routes[i].id);
        for (int step = 0; step < solution->routes[i].step_count; step++)
            buffer_format(&text, "%c", 'a' + solution->routes[i].steps[step].item);
    }
    return buffer_take(&text, NULL);
}

Test(changes, routes_keep_their_ids_and_order) {
    static const struct {
        const char *first_link, *earlier, *later, *named;
        int moved;
    } examples[] = {
        {"", NULL, "cd ab ef", "1=cd 2=ab 3=ef"},
        {",'route':2", NULL, "ab cd ef", "1=cd 2=ab 3=ef"},
        {",'route':1", NULL, "cd ef", "2=cd 3=ef"},
        {",'route':'east'", NULL, "cd ab", "east=ab 1=cd"},
        {"", "y=abc x=def", "fed cba", "y=cba x=fed", 0},
        {"", "x=abcd y=ef", "ae bcdf", "x=bcdf y=ae", 2},
        {"", "1=abc 3=d 02=e", "a f bc e", "1=bc 02=e 2=a 4=f", 2},
        {",'route':'y'", "x=abc y=def", "cdef ab", "x=cdef y=ab", 5},
        {"", "x=abc y=def", "def y=a bc", "x=bc y=a 1=def", 4},
        {"", "x=ab", "cd 1=ef", "1=ef 2=cd", 2},
        {",'passes':3", "x=aa y=ab", "aab a", "x=aab y=a", 1},
        {",'passes':3", "x=aaa y=bc", "abc aa", "x=aa y=abc", 1},
        {",'passes':3", "x=a", "aaa", "x=aaa", 0},
        {"", "x=aaa y=ab", "a b", "x=a y=b", 0},
        {",'required':false", "x=ab", "b", "x=b", 0},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        Instance *instance = loops(examples[i].first_link);
        Solution *earlier = examples[i].earlier ? plan(examples[i].earlier) : NULL;
        Solution *later = plan(examples[i].later);
        cr_assert(name_routes(instance, earlier, later));
        if (earlier)
            cr_expect_eq(count_moved_tasks(instance, earlier, later), examples[i].moved,
                         "example %zu", i);
        solution_free(earlier);
        instance_free(instance);
        char *named = in_words(later);
        cr_expect(strcmp(named, examples[i].named) == 0, "example %zu gave %s", i, named);
        free(named);
        solution_free(later);
    }
}

Test(changes, another_day_is_a_move_and_ids_stay_on_their_day) {
    static const struct {
        const char *link, *earlier, *later, *named;
        int moved, changed_days;
    } examples[] = {
        {"", "x=1ab y=2c", "x=3ab 2c", "x=ab y=c", 2, 2},
        {"", "x=1a y=1bc", "1ab 1c", "x=ab y=c", 1, 0},
        {"", "x=1abc", "2ab 1c", "x=c 1=ab", 2, 2},
        {"", "x=1ab", "1a", "x=a", 1, 1},
        {",'frequency':2", "x=1ab y=3a", "1a 3ab", "x=a y=ab", 1, 1},
        {",'frequency':2", "x=1a y=3a", "2a 4a", "x=a y=a", 2, 2},
        {",'frequency':2", "x=1aaa", "1a 3a", "x=a 1=a", 0, 0},
        {"", "x=1a y=3a", "3a", "y=a", 0, 0},
        {",'passes':2", "x=1a y=1a", "1aa", "x=aa", 1, 0},
        {"", "x=-ab y=?c", "2ab 3c", "x=ab y=c", 1, 1},
        {",'route':'east'", "x=1c", "1c 2b 3a", "x=c 1=b east=a", 0, 0},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        Instance *instance = loops_in_four_days(examples[i].link, "", "");
        Solution *earlier = plan_over_loops(examples[i].earlier);
        Solution *later = plan_over_loops(examples[i].later);
        cr_assert(name_routes(instance, earlier, later));
        char *named = in_words(later);
        int moved = count_moved_tasks(instance, earlier, later);
        int changed_days = count_changed_days(instance, earlier, later);
        cr_expect(strcmp(named, examples[i].named) == 0 && moved == examples[i].moved &&
                      changed_days == examples[i].changed_days,
                  "example %zu gave %s, %d and %d", i, named, moved, changed_days);
        free(named);
        solution_free(earlier);
        solution_free(later);
        instance_free(instance);
    }
}

Test(changes, a_route_inherits_its_name_and_a_copy_owns_it) {
    Instance *instance = loops("");
    Solution *earlier = plan("x=ab");
    Solution *later = plan("cd ab");
    char name[] = "Old Town";
    earlier->routes[0].name = name;
    cr_assert(name_routes(instance, earlier, later));
    Arena arena = {0};
    const Route *copies = solution_copy_routes(later, &arena);
    cr_expect(later->routes[0].name != name && copies[0].name != later->routes[0].name);
    cr_expect_neq(copies[0].id, later->routes[0].id);
    cr_expect_str_eq(copies[0].name, "Old Town");
    cr_expect_null(copies[1].name);
    arena_free(&arena);
    solution_free(earlier);
    solution_free(later);
    instance_free(instance);
}

Test(changes, a_task_that_no_plan_could_serve_has_not_moved) {
    Instance *instance = loops(",'passes':2");
    Solution *earlier = plan("x=aab");
    Solution *later = plan("x=b");
    later->unserved = &(Unserved){.item = 0};
    later->unserved_count = 1;
    for (Reason reason = 0; reason < REASON_COUNT; reason++) {
        later->unserved->reason = reason;
        bool by_choice = reason == REASON_FLEET_FULL || reason == REASON_SKIPPED;
        cr_expect_eq(count_moved_tasks(instance, earlier, later), by_choice ? 2 : 0);
    }
    solution_free(earlier);
    solution_free(later);
    instance_free(instance);
}

/* Route r serves `size` stops, from stop size * r + shift. */
static Solution *blocks(int routes, int size, int shift) {
    Solution *solution = solution_new();
    solution->routes = ARENA_NEW(&solution->arena, Route, routes);
    for (; solution->route_count < routes; solution->route_count++) {
        Route *route = &solution->routes[solution->route_count];
        route->steps = ARENA_NEW(&solution->arena, Step, size);
        for (; route->step_count < size; shift++)
            route->steps[route->step_count++] = (Step){STEP_STOP, shift % (routes * size)};
    }
    return solution;
}

Test(changes, a_city_is_matched_route_for_route) {
    enum { ROUTES = 10000, SIZE = 10 };
    Instance *instance = instance_new();
    instance->stop_count = ROUTES * SIZE;
    instance->stops = ARENA_NEW(&instance->arena, Stop, instance->stop_count);
    Solution *earlier = blocks(ROUTES, SIZE, 0);
    Solution *later = blocks(ROUTES, SIZE, 500 * SIZE + 1);
    cr_assert(name_routes(instance, NULL, earlier) && name_routes(instance, earlier, later));
    cr_expect_eq(count_moved_tasks(instance, earlier, later), ROUTES);
    cr_expect_str_eq(later->routes[ROUTES - 1].id, "10000");
    cr_expect_eq(later->routes[0].steps[0].item, 1);
    solution_free(earlier);
    solution_free(later);
    instance_free(instance);
}
