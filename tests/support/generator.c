#include "tests/support/generator.h"

#include <criterion/criterion.h>

#include "tests/support/generator_parts.h"

/* A rule that shows only together with another brings that one along, if it is allowed. */
static void choose_rules(Generator *g, Rules allowed) {
    g->rules = allowed & (Rules)random_bits(&g->random);
    if (!USES(STOPS))
        g->rules |= allowed & RULE(STREETS) ? RULE(STREETS) : RULE(STOPS);
    if (USES(FACILITY_HOURS))
        g->rules |= allowed & RULE(FACILITIES);
    if (USES(SEVERAL_WINDOWS) && !USES(FACILITY_HOURS))
        g->rules |= allowed & RULE(TIME_WINDOWS);
    if (USES(REVERSE_DEMAND))
        g->rules |= allowed & RULE(KERBS);
}

static void put_instance(Generator *g) {
    PUT("{\"nodes\":[");
    for (int i = 0; i < g->nodes; i++) {
        PUT("%s{\"id\":%d", comma(i), i + 1);
        put_number(g, "x", 0, 12);
        put_number(g, "y", 0, 12);
        PUT("}");
    }
    PUT("]");
    if (USES(DAYS))
        generate_cycle(g);
    if (USES(STREETS) || one_in(g, 3))
        generate_links(g);
    else
        generate_travel(g);
    if (USES(STOPS))
        generate_stops(g);
    if ((USES(TURNS) || USES(VIA_LINKS)) && g->links > 0)
        generate_turns(g);
    generate_fleet(g);
    PUT("}");
}

char *random_instance(uint64_t seed, Rules allowed) {
    char *text = NULL;
    size_t size = 0;
    Generator generator = {.random = {seed}, .out = open_memstream(&text, &size)};
    Generator *g = &generator;
    cr_assert_not_null(g->out);
    choose_rules(g, allowed);
    g->unit = one_in(g, 3) ? 0.1 : 1;
    g->nodes = between(g, 3, 6);
    if (USES(SIZE_LIMITS)) {
        g->size_kinds[0] = between(g, 0, SIZE_KINDS - 1);
        g->size_kinds[1] = (g->size_kinds[0] + between(g, 1, SIZE_KINDS - 1)) % SIZE_KINDS;
    }
    put_instance(g);
    fclose(g->out);
    return text;
}
