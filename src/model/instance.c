#include "model/instance.h"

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
