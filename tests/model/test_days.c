/* Patterns of days, against the enumeration of all subsets of a cycle. */
#include <criterion/criterion.h>

#include "base/minmax.h"
#include "base/random.h"
#include "model/day_names.h"
#include "model/days.h"

static bool is_evenly_spaced(Days days, int length, int frequency) {
    int shortest = length;
    int longest = 0;
    for (int day = 0; day < length; day++) {
        if (!days_have(days, day))
            continue;
        int gap = 1;
        while (!days_have(days, (day + gap) % length))
            gap++;
        shortest = min_int(shortest, gap);
        longest = max_int(longest, gap);
    }
    return days_count(days) == frequency && longest - shortest <= 1;
}

static bool is_allowed(const Instance *instance, const Need *need, Days days) {
    bool is_listed = false;
    for (int i = 0; i < need->patterns.count; i++)
        is_listed |= need->patterns.items[i] == days;
    return need->patterns.count
               ? is_listed
               : is_evenly_spaced(days, cycle_length(instance), max_int(need->frequency, 1));
}

/* Returns how many are listed, each of which is allowed, within the limits and listed once. */
static int list_soundly(const Instance *instance, const Need *need, Days required, Days possible) {
    Days patterns[MAX_DAY_PATTERNS];
    int count = need_list_patterns(instance, need, required, possible, patterns);
    for (int i = 0; i < count; i++) {
        bool is_sound = is_allowed(instance, need, patterns[i]) && !(required & ~patterns[i]) &&
                        !(patterns[i] & ~possible);
        for (int k = 0; k < i; k++)
            is_sound &= patterns[k] != patterns[i];
        if (!is_sound)
            cr_assert_fail("%d of %d days gave %#lx", need->frequency, instance->day_count,
                           patterns[i]);
    }
    return count;
}

static void compare_with_all_subsets(const Instance *instance, const Need *need, Random *random) {
    for (int round = 0; round < 12; round++) {
        Days required = round % 2 ? all_days(instance) : 0;
        for (int i = 0; i < 3; i++)
            required &= random_bits(random);
        Days lacking = round % 3 ? random_bits(random) : 0;
        Days possible = all_days(instance) & ~(lacking & random_bits(random));
        int count = 0;
        for (Days days = 0; days <= all_days(instance); days++) {
            bool allowed = is_allowed(instance, need, days);
            if (need_allows_days(instance, need, days) != allowed)
                cr_assert_fail("%d of %d days: %#lx", need->frequency, instance->day_count, days);
            count += allowed && !(required & ~days) && !(days & ~possible);
        }
        cr_assert_eq(list_soundly(instance, need, required, possible), count,
                     "%d of %d days, with %#lx and within %#lx", need->frequency,
                     instance->day_count, required, possible);
    }
}

Test(days, a_frequency_has_all_the_evenly_spaced_patterns) {
    Random random = {1};
    for (int length = 0; length <= 12; length++)
        for (int frequency = 0; frequency <= max_int(length, 1); frequency++)
            compare_with_all_subsets(&(Instance){.day_count = length},
                                     &(Need){.frequency = frequency}, &random);
}

Test(days, given_patterns_are_the_only_ones) {
    Random random = {2};
    for (int round = 0; round < 50; round++) {
        Instance instance = {.day_count = 1 + round % 6};
        Days patterns[64] = {all_days(&instance)};
        Need need = {.patterns = {patterns, 1}};
        for (Days days = 1; days < all_days(&instance); days++)
            if (random_below(&random, 3) == 0)
                patterns[need.patterns.count++] = days;
        compare_with_all_subsets(&instance, &need, &random);
    }
}

/* The verifier and the search both take an empty list to mean that no pattern exists. */
Test(days, a_long_cycle_lists_some_pattern_whenever_one_fits) {
    Random random = {3};
    for (int round = 0; round < 2000; round++) {
        Instance instance = {.day_count = 13 + random_below(&random, MAX_DAYS - 12)};
        int length = instance.day_count;
        Need need = {.frequency = 1 + random_below(&random, length)};
        Days pattern = 0;
        int day = random_below(&random, length);
        for (int gaps = need.frequency, longer = length % gaps; gaps > 0; gaps--) {
            bool is_longer = random_below(&random, gaps) < longer;
            longer -= is_longer;
            day = (day + length / need.frequency + is_longer) % length;
            pattern |= days_of_one(day);
        }
        cr_assert(need_allows_days(&instance, &need, pattern));
        Days required = pattern & random_bits(&random);
        Days possible = (pattern | random_bits(&random)) & all_days(&instance);
        cr_assert_gt(list_soundly(&instance, &need, round % 2 ? required : 0, possible), 0,
                     "%#lx of %d days", pattern, length);
    }
}

Test(days, are_named_in_a_list_that_is_cut_short) {
    Instance instance = {.day_count = MAX_DAYS, .days = {"mon", "tue", "wed"}};
    for (int day = 3; day < MAX_DAYS; day++)
        instance.days[day] = "a day of the later weeks";
    cr_expect_str_eq(days_list(&instance, 2).text, "tue");
    cr_expect_str_eq(days_phrase(&instance, 7).text, " on mon, tue and wed");
    cr_expect_str_eq(days_phrase(&(Instance){0}, 1).text, "");
    cr_expect_str_eq(days_list(&instance, all_days(&instance)).text,
                     "mon, tue, wed, a day of the later weeks, a day of the later weeks, a day of "
                     "the later weeks and 56 more");
}
