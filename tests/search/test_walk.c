/* What the walk of a plan holds, against what is counted without walking. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "search/walk.h"
#include "tests/support/compiled.h"

static int64_t drives(const Solution *solution) {
    int64_t count = 0;
    for (int route = 0; route < solution->route_count; route++)
        for (int step = 0; step < solution->routes[route].step_count; step++)
            count += solution->routes[route].steps[step].type == STEP_DRIVE;
    return count;
}

Test(walk, a_route_for_each_street_drives_only_approaches) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        char *text =
            grid_instance(seed, 5, 0, seed % 2 ? "'facilities':[{'node':17}]" : "'meta':0");
        Compiled compiled;
        compile_text(&compiled, text);
        Run *run = &compiled.run;
        for (int task = 0; task < run->problem->task_count; task++) {
            SingleRoute single = single_route(run->problem, &run->oracle, 0, task);
            plan_add_route(&run->best, 0, single.visits, single.count);
        }
        Solution *solution = walk_plan(run->problem, &run->oracle, &run->best);
        cr_assert(solution && drives(solution) > run->problem->task_count);
        cr_assert_eq(walk_count_approaches(run->problem, &run->oracle, &run->best),
                     drives(solution));
        solution_free(solution);
        compiled_free(&compiled);
        free(text);
    }
}
