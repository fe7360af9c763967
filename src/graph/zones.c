#include "graph/zones.h"

/* The visits to other zones change a day's work, so the zones are resized so many times. */
enum { RESIZINGS = 8 };

/* Driving and unloading are taken to add so much to the time of serving: in part the same for each
 * task, and in part by its demand. */
#define TASK_OVERHEAD 0.3
#define DEMAND_OVERHEAD 0.5

/* A visit outside the day's zone counts so many times, since such tasks lie far apart. */
#define OTHER_DAY_WEIGHT 1.5

static double serving_time(const Instance *instance, const Task *task) {
    return task->is_stop ? instance->stops[task->item].serve.time
                         : instance->links[task->item].serve[task->direction].time;
}

static void weigh_work(const Problem *problem, const Task *tasks, const Curve *curve,
                       double *weights) {
    double time = 0;
    double demand = 0;
    for (int i = 0; i < problem->task_count; i++) {
        time += serving_time(problem->instance, &tasks[i]) / problem->task_count;
        demand += (double)tasks[i].demand[0] / problem->task_count;
    }
    for (int i = 0; i < problem->task_count; i++) {
        double weight = TASK_OVERHEAD +
                        (time > 0 ? serving_time(problem->instance, &tasks[i]) / time : 0) +
                        (demand > 0 ? DEMAND_OVERHEAD * (double)tasks[i].demand[0] / demand : 0);
        weights[i] = curve_reaches(curve, i) ? weight * tasks[i].daily_passes : 0;
    }
}

/* The pattern that has the day, and whose later days come soonest, so that neighbours agree. */
static Days pattern_from(const Problem *problem, DayPatterns patterns, int day) {
    Days best = patterns.count ? patterns.items[day % patterns.count] : 0;
    Days least = UINT64_MAX;
    for (int i = 0; i < patterns.count; i++) {
        Days pattern = patterns.items[i];
        Days rotated = pattern >> day | (pattern & (days_of_one(day) - 1))
                                            << (problem->day_count - day);
        if (days_have(pattern, day) && rotated < least) {
            least = rotated;
            best = pattern;
        }
    }
    return best;
}

bool zones_choose_patterns(const Problem *problem, const Task *tasks, Curve *curve, Arena *scratch,
                           Days *chosen) {
    double *weights = ARENA_NEW(scratch, double, problem->task_count);
    if (!weights)
        return false;
    weigh_work(problem, tasks, curve, weights);
    int days[MAX_DAYS];
    double shares[MAX_DAYS];
    Division division = {weights, shares};
    for (int day = 0; day < problem->day_count; day++) {
        days[division.zone_count] = day;
        shares[division.zone_count] = problem->day_shares[day];
        division.zone_count += problem->day_shares[day] > 0;
    }
    for (int round = 0; division.zone_count > 0 && round < RESIZINGS; round++) {
        const int *zones = curve_divide(curve, &division);
        double work[MAX_DAYS] = {0};
        double total = 0;
        for (int i = 0; i < problem->task_count; i++) {
            chosen[i] = pattern_from(problem, tasks[i].group.patterns, days[zones[i]]);
            for (Days rest = chosen[i]; rest; rest &= rest - 1) {
                double weight =
                    weights[i] * (days_first(rest) == days[zones[i]] ? 1 : OTHER_DAY_WEIGHT);
                work[days_first(rest)] += weight;
                total += weight;
            }
        }
        for (int zone = 0; total > 0 && zone < division.zone_count; zone++)
            shares[zone] *=
                fmin(fmax(problem->day_shares[days[zone]] * total / work[days[zone]], 0.5), 2);
    }
    return true;
}
