#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/fixtures.h"
#include "tests/support/generator.h"

static Rules rules_in_random_instances(Rules allowed) {
    Rules found = 0;
    for (uint64_t seed = 1; seed <= 60; seed++) {
        char *text = random_instance(seed, allowed);
        Instance *instance = instance_from_text(text);
        char pointer[80];
        for (Rule rule = 0; rule < RULE_COUNT; rule++)
            if (rule_is_used(rule, instance, &(Options){0}, pointer, sizeof pointer))
                found |= (Rules)1 << rule;
        instance_free(instance);
        free(text);
    }
    return found;
}

Test(rules, are_found_where_they_are_used_and_nowhere_else) {
    for (Rule rule = 0; rule < RULE_OBJECTIVE; rule++) {
        Rules allowed = RULE(STREETS) | (Rules)1 << rule;
        if (rule == RULE_DELIVER)
            allowed |= RULE(FACILITIES);
        cr_expect_eq(rules_in_random_instances(allowed), allowed, "%s", rule_name(rule));
    }
}
