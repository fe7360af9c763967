#include "model/days.h"

#include <assert.h>

#include "base/minmax.h"

int need_fewest_days(const Need *need) {
    int fewest = need->patterns.count ? MAX_DAYS : max_int(need->frequency, 1);
    for (int i = 0; i < need->patterns.count; i++)
        fewest = min_int(fewest, days_count(need->patterns.items[i]));
    return fewest;
}

int need_most_days(const Need *need) {
    int most = need->patterns.count ? 0 : max_int(need->frequency, 1);
    for (int i = 0; i < need->patterns.count; i++)
        most = max_int(most, days_count(need->patterns.items[i]));
    return most;
}

/* Whether the gaps between the days, round the cycle, differ by at most one. */
static bool are_evenly_spaced(Days days, int length) {
    int shortest = length / days_count(days);
    int first = days_first(days);
    for (int last = first; days;) {
        days &= days - 1;
        int next = days ? days_first(days) : first + length;
        if (next - last != shortest && next - last != shortest + 1)
            return false;
        last = next;
    }
    return true;
}

bool need_allows_days(const Instance *instance, const Need *need, Days days) {
    for (int i = 0; i < need->patterns.count; i++)
        if (need->patterns.items[i] == days)
            return true;
    return need->patterns.count == 0 && days_count(days) == need_most_days(need) &&
           are_evenly_spaced(days, cycle_length(instance));
}

/* The search for evenly spaced days that begin with one day. */
typedef struct {
    int length, shortest_gap;
    Days required, possible;
    int first;
    Days dead_ends[MAX_DAYS + 1]; /* by the number of gaps left: the days that lead to no pattern */
    Days *patterns;
    int count, most;
} Spacing;

/* Goes on from a day that has been chosen, with so many gaps left to the first day's return. */
static void space_days(Spacing *spacing, Days chosen, int day, int gaps) {
    int found = spacing->count;
    for (int next = day + spacing->shortest_gap;
         next <= day + spacing->shortest_gap + 1 && spacing->count < spacing->most; next++) {
        Days skipped = days_of_one(min_int(next, spacing->length)) - days_of_one(day + 1);
        if (skipped & spacing->required)
            break;
        if (gaps == 1 && next == spacing->first + spacing->length)
            spacing->patterns[spacing->count++] = chosen;
        else if (gaps > 1 && next < spacing->length && days_have(spacing->possible, next) &&
                 !days_have(spacing->dead_ends[gaps - 1], next))
            space_days(spacing, chosen | days_of_one(next), next, gaps - 1);
    }
    if (spacing->count == found)
        spacing->dead_ends[gaps] |= days_of_one(day);
}

/* Each day that a pattern can begin with gets an equal share of the room. */
static int list_evenly_spaced(int length, int frequency, Days required, Days possible,
                              Days *patterns) { // NOLINT(readability-non-const-parameter)
    assert(frequency > 0 && frequency <= length);
    int starts = (length + frequency - 1) / frequency;
    int count = 0;
    for (int first = 0; first < starts && !(required & (days_of_one(first) - 1)); first++) {
        Spacing spacing = {
            length, length / frequency,   required, possible,
            first,  .patterns = patterns, count,    count + MAX_DAY_PATTERNS / starts};
        if (days_have(possible, first))
            space_days(&spacing, days_of_one(first), first, frequency);
        count = spacing.count;
    }
    return count;
}

int need_list_patterns(const Instance *instance, const Need *need, Days required, Days possible,
                       Days patterns[MAX_DAY_PATTERNS]) {
    if (need->patterns.count == 0)
        return list_evenly_spaced(cycle_length(instance), need_most_days(need), required, possible,
                                  patterns);
    int count = 0;
    for (int i = 0; i < need->patterns.count; i++) {
        Days pattern = need->patterns.items[i];
        if (!(required & ~pattern) && !(pattern & ~possible))
            patterns[count++] = pattern;
    }
    return count;
}

void find_day_shares(const Instance *instance, double shares[MAX_DAYS]) {
    const Vehicle *end = instance->vehicles + instance->vehicle_count;
    bool is_counted = true;
    for (const Vehicle *vehicle = instance->vehicles; vehicle < end; vehicle++)
        is_counted &= vehicle->count != UNLIMITED;
    double total = 0;
    for (int day = 0; day < cycle_length(instance); day++) {
        double vehicles = 0;
        for (const Vehicle *vehicle = instance->vehicles; vehicle < end; vehicle++)
            if (days_have(vehicle_days(instance, vehicle), day))
                vehicles +=
                    (double)vehicle->count * (vehicle->depot == NONE ? instance->depot_count : 1);
        total += shares[day] = is_counted ? vehicles : vehicles > 0;
    }
    for (int day = 0; day < cycle_length(instance); day++)
        shares[day] /= fmax(total, 1);
}
