/* The days of a random instance, of its tasks and of its vehicles. */
#include "model/days.h"
#include "tests/support/generator_parts.h"

static void put_days(Generator *g, Days days) {
    static const char *const names[] = {"mon", "tue", "wed", "thu"};
    PUT("[");
    for (int i = 0; days; days &= days - 1)
        PUT("%s\"%s\"", comma(i++), names[days_first(days)]);
    PUT("]");
}

static Days some_days(Generator *g, int count) {
    Days days = 0;
    while (days_count(days) < count)
        days |= days_of_one(between(g, 0, g->days - 1));
    return days;
}

void generate_cycle(Generator *g) {
    g->days = between(g, 2, 4);
    PUT(",\"days\":");
    put_days(g, days_of_one(g->days) - 1);
}

/* Most are of one size, since the search tries only the smallest. */
static void put_patterns(Generator *g, int most_days) {
    int size = one_in(g, 2) ? 1 : between(g, 1, most_days);
    bool sizes_differ = one_in(g, 6);
    unsigned given = 0; /* a bit for each set of days */
    PUT(",\"day_patterns\":[");
    for (int tries = between(g, 1, 3); tries > 0; tries--) {
        Days days = some_days(g, sizes_differ ? between(g, 1, most_days) : size);
        if (given >> days & 1)
            continue;
        PUT("%s", given ? "," : "");
        put_days(g, days);
        given |= 1U << days;
    }
    PUT("]");
}

void generate_task_days(Generator *g, bool is_pinned) {
    if (one_in(g, 3))
        put_patterns(g, is_pinned ? 1 : g->days);
    else if (!is_pinned && one_in(g, 2))
        PUT(",\"frequency\":%d", one_in(g, 2) ? 2 : between(g, 2, g->days));
}

void generate_working_days(Generator *g) {
    if (!one_in(g, 3))
        return;
    PUT(",\"days\":");
    put_days(g, some_days(g, one_in(g, 2) ? g->days - 1 : between(g, 1, g->days)));
}
