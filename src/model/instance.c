#include "model/instance.h"

const char *const SERVICE_NAMES[] = {"either", "forward", "backward", "both", NULL};
const char *const TURN_NAMES[] = {"straight", "left", "right", "u_turn", NULL};
const char *const METRIC_NAMES[] = {"euclidean", "euclidean_rounded", "haversine", NULL};

Instance *instance_new(void) {
    Arena arena = {0};
    Instance *instance = ARENA_NEW(&arena, Instance, 1);
    if (instance)
        *instance = (Instance){.arena = arena, .dimensions = 1, .travel.speed = 1};
    return instance;
}

void instance_free(Instance *instance) {
    if (instance)
        arena_free(&instance->arena);
}

int instance_task_count(const Instance *instance) {
    int count = instance->stop_count;
    for (int i = 0; i < instance->link_count; i++)
        count += instance->links[i].required * (instance->links[i].service == SERVICE_BOTH ? 2 : 1);
    return count;
}
