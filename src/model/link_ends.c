#include "model/link_ends.h"

bool link_ends_index(LinkEnds *ends, Arena *arena, const Instance *instance) {
    *ends = (LinkEnds){ARENA_NEW(arena, int, instance->node_count),
                       ARENA_NEW(arena, int, 2 * (size_t)instance->link_count),
                       ARENA_NEW(arena, int, instance->node_count)};
    if (arena->failed)
        return false;
    for (int node = 0; node < instance->node_count; node++)
        ends->first[node] = NONE;
    for (int end = 0; end < 2 * instance->link_count; end++) {
        int node = link_tail(&instance->links[pass_link(end)], pass_direction(end));
        ends->next[end] = ends->first[node];
        ends->first[node] = end;
        ends->degrees[node]++;
    }
    return true;
}
