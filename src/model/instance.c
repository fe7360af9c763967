#include "model/instance.h"

#include "base/minmax.h"
#include "model/days.h"

const char *const SERVICE_NAMES[] = {"either", "forward", "backward", "both", NULL};
const char *const DIRECTION_NAMES[] = {"forward", "backward", NULL};
const char *const UNPLACED_NAMES[] = {"no_position", "far_from_streets", "outside_area", NULL};
const char *const TURN_NAMES[] = {"straight", "left", "right", "u_turn", NULL};
const char *const METRIC_NAMES[] = {"euclidean", "euclidean_rounded", "haversine", NULL};
const char *const SIZE_NAMES[] = {"height", "width", "length", "weight", NULL};
const char *const MAX_SIZE_NAMES[] = {"max_height", "max_width", "max_length", "max_weight", NULL};

Instance *instance_new(void) {
    Arena arena = {0};
    Instance *instance = ARENA_NEW(&arena, Instance, 1);
    /* Loops run up to `list + count`, which C does not allow for NULL. */
    Link *links = ARENA_NEW(&arena, Link, 0);
    Stop *stops = ARENA_NEW(&arena, Stop, 0);
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    *instance = (Instance){
        .arena = arena, .links = links, .stops = stops, .dimensions = 1, .travel.speed = 1};
    return instance;
}

void instance_free(Instance *instance) {
    if (instance)
        arena_free(&instance->arena);
}

int instance_task_count(const Instance *instance) {
    int64_t count = 0;
    for (int i = 0; i < instance->stop_count; i++)
        count += need_most_days(&instance->stops[i].need);
    for (int i = 0; i < instance->link_count; i++)
        count += (int64_t)instance->links[i].required * instance->links[i].passes *
                 need_most_days(&instance->links[i].need) *
                 (instance->links[i].service == SERVICE_BOTH ? 2 : 1);
    return (int)min_i64(count, INT32_MAX);
}

bool link_has_demand(const Link *link) {
    for (int k = 0; k < MAX_DIMENSIONS; k++)
        if (link_demand(link, FORWARD)[k] > 0 || link_demand(link, BACKWARD)[k] > 0)
            return true;
    return false;
}

static bool same_numbers(const double *a, const double *b, int count) {
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static bool same_window(Window a, Window b) {
    return a.open == b.open && a.close == b.close;
}

static bool same_hours(const Vehicle *a, const Vehicle *b) {
    bool same = a->max_duration == b->max_duration && same_window(a->shift, b->shift) &&
                a->break_count == b->break_count;
    for (int i = 0; same && i < a->break_count; i++)
        same = a->breaks[i].duration == b->breaks[i].duration &&
               same_window(a->breaks[i].after, b->breaks[i].after);
    return same;
}

static bool same_costs(const Vehicle *a, const Vehicle *b) {
    return a->fixed_cost == b->fixed_cost && a->rates.cost_factor == b->rates.cost_factor &&
           a->rates.time_cost == b->rates.time_cost && a->overtime.after == b->overtime.after &&
           a->overtime.cost == b->overtime.cost;
}

bool vehicles_are_alike(const Vehicle *a, const Vehicle *b) {
    return same_numbers(a->capacity, b->capacity, MAX_DIMENSIONS) &&
           same_numbers(a->size, b->size, SIZE_KINDS) && same_hours(a, b) && same_costs(a, b) &&
           a->rates.speed_factor == b->rates.speed_factor && a->skills == b->skills &&
           a->end_depot == b->end_depot && a->open_end == b->open_end && a->days == b->days;
}
