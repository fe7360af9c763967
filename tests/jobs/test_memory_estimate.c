#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#include "jobs/memory_estimate.h"
#include "tests/support/fixtures.h"

/* One long road with the depot at its end, so that every trip drives back along it. */
static char *long_road(int streets, int capacity) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    cr_assert(out);
    fprintf(out, "{'depots':[{'node':0}],'vehicles':[{'capacity':%d}],'links':[", capacity);
    for (int i = 0; i < streets; i++)
        fprintf(out, "%s{'from':%d,'to':%d,'cost':1,'demand':1}", i ? "," : "", i, i + 1);
    fputs("]}", out);
    fclose(out);
    return text;
}

Test(memory_estimate, follows_the_steps_of_the_plan_as_trucks_shrink) {
    for (int capacity = 1; capacity <= 64; capacity *= 4) {
        char *text = long_road(64, capacity);
        Request request;
        Solution *solution = solve_text(&request, text, 200, 1);
        int steps = 0;
        for (int i = 0; i < solution->route_count; i++)
            steps += solution->routes[i].step_count;
        double estimate = estimate_steps(request.instance);
        cr_expect(steps <= estimate && estimate <= 3 * steps, "capacity %d: %d steps, not %g",
                  capacity, steps, estimate);
        solution_free(solution);
        request_free(&request);
        free(text);
    }
}
