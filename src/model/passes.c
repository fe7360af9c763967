#include "model/passes.h"

bool passes_init(Passes *passes, Arena *arena, int node_count, int link_count) {
    size_t count = 2 * (size_t)link_count;
    *passes = (Passes){
        .arena = arena,
        .node_count = node_count,
        .pass_count = (int)count,
        .tails = ARENA_NEW(arena, int, count),
        .first_exit = ARENA_NEW(arena, int, node_count),
        .next_exit = ARENA_NEW(arena, int, count),
        .degrees = ARENA_NEW(arena, int, node_count),
        .first_ban = ARENA_NEW(arena, int, count),
    };
    return !arena->failed;
}

void passes_add_link(Passes *passes, int link, int from, int to) {
    for (int pass = 2 * link; pass < 2 * link + 2; pass++) {
        int tail = pass_direction(pass) == FORWARD ? from : to;
        passes->tails[pass] = tail;
        passes->next_exit[pass] = passes->first_exit[tail];
        passes->first_exit[tail] = pass + 1;
        passes->degrees[tail]++;
    }
}

/* Both passes over a loop end at the same node. */
void passes_ban(Passes *passes, int from_link, int via, int to_link) {
    for (int pass = 2 * from_link; pass < 2 * from_link + 2; pass++) {
        if (passes_head(passes, pass) != via)
            continue;
        Ban *bans = arena_grow(passes->arena, passes->bans, passes->ban_count, &passes->ban_room,
                               sizeof *bans);
        if (!bans)
            return;
        passes->bans = bans;
        bans[passes->ban_count++] = (Ban){to_link, passes->first_ban[pass]};
        passes->first_ban[pass] = passes->ban_count;
    }
}

bool passes_is_banned(const Passes *passes, int in, int out) {
    for (int ban = passes->first_ban[in]; ban; ban = passes->bans[ban - 1].next)
        if (passes->bans[ban - 1].to_link == out / 2)
            return true;
    return false;
}
