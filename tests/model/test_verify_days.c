#include <criterion/criterion.h>

#include "model/verify.h"
#include "tests/support/fixtures.h"
#include "tests/support/loops.h"

#define TWICE ",'frequency':2"
#define SIDES ",'service':'both'"
#define PATTERNS ",'day_patterns':[['mon','tue'],['thu']]"

/* `words` are those of the only fault, or NULL if the plan is valid. */
typedef struct {
    const char *link, *depot, *vehicle, *plan, *pointer, *words;
} Example;

typedef bool Verify(const Instance *instance, Solution *solution, Faults *faults);

static void expect_verdict(Verify *verify, const Example *example) {
    Instance *instance = loops_in_four_days(example->link, example->depot, example->vehicle);
    Solution *solution = plan_over_loops(example->plan);
    Faults faults = {0};
    bool valid = verify(instance, solution, &faults);
    cr_expect(example->words ? !valid && faults.count == 1 &&
                                   has_fault(&faults, example->pointer, example->words)
                             : valid,
              "%s with %s gave %d, first %s: %s", example->plan, example->link, faults.count,
              faults.items[0].pointer, faults.items[0].message);
    solution_free(solution);
    instance_free(instance);
}

Test(verify_days, each_rule_holds_for_each_day) {
    static const Example examples[] = {
        {"", ",'capacity':1", ",'count':1", "1a 2b 4c"},
        {"", "", ",'count':1", "2a 1c 2b", "/routes", "2 of the routes from depot 1 on tue"},
        {"", ",'capacity':1", "", "3a 1c 3b", "/routes", "carry 2 on wed, over its capacity 1"},
        {"", "", ",'days':['mon','thu']", "1a 2b", "/routes/1/day",
         "van does not work on tue, only on mon and thu"},
        {"", "", "", "-a", "/routes/0/day", "names no day"},
        {"", "", "", "5a", "/routes/0/day", "names no day"},
        {"", "", "", "1a 3a", "/routes", "on mon and wed, but must be served on one day only"},
        {TWICE, "", "", "4a 2ab"},
        {TWICE, "", "", "1a", "/routes", "on mon, but must be served on 2 evenly spaced days"},
        {TWICE, "", "", "1a 4a", "/routes", "on mon and thu, but"},
        {TWICE, "", "", "1a 3a 3a", "/routes/2/steps/0", "twice on wed, first in /routes/1"},
        {PATTERNS, "", "", "1a 2a"},
        {PATTERNS, "", "", "4a"},
        {PATTERNS, "", "", "1a", "/routes", "on mon, but that is none of its day_patterns"},
        {",'day_patterns':[['tue']]", "", "", "1a", "/routes", "but must be served on tue"},
        {TWICE ",'passes':2", "", "", "1aa 3a 3a"},
        {TWICE ",'passes':2", "", "", "1aa 3a", "/routes", "1 of its 2 passes on wed"},
        {TWICE ",'passes':2", "", "", "1aaa 3aa", "/routes/0/steps/2", "3 times on mon"},
        {TWICE SIDES, "", "", "1aA 3a 3A"},
        {TWICE SIDES, "", "", "1a 3a 2A 4A", "/routes",
         "forward on mon and wed and backward on tue and thu"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        expect_verdict(verify_and_measure, &examples[i]);
}

Test(verify_days, some_of_the_routes_need_only_part_of_a_pattern) {
    static const Example examples[] = {
        {TWICE, "", "", "2a"},
        {TWICE ",'passes':2", "", "", "2a 4a"},
        {TWICE, "", "", "2a 3a", "/routes", "2 evenly spaced days"},
        {"", "", "", "2a 3a", "/routes", "one day only"},
        {PATTERNS, "", "", "2a"},
        {PATTERNS, "", "", "2a 4a", "/routes", "part of none of its day_patterns"},
        {TWICE SIDES, "", "", "1a 3A"},
        {TWICE SIDES, "", "", "1a 2A", "/routes", "must share their days"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        expect_verdict(verify_routes, &examples[i]);
}

Test(verify_days, a_penalty_counts_once_and_one_side_may_be_left_out) {
    Instance *instance = loops_in_four_days(TWICE SIDES ",'penalty':100", "", "");
    Solution *solution = plan_over_loops("1Abc 3A");
    solution->unserved[solution->unserved_count++] = (Unserved){.item = 0};
    cr_expect(verify_and_measure(instance, solution, &(Faults){0}));
    cr_expect(solution->complete && solution->cost == 104);
    solution_free(solution);
    instance_free(instance);
}
