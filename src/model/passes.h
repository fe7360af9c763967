/* A road network as passes over its links, with the turns between them that are forbidden. A pass
 * is numbered 2 * link + direction, so `pass ^ 1` is the way back. */
#pragma once

#include "model/instance.h"

typedef struct {
    int to_link;
    int next; /* in the same list, plus one */
} Ban;

typedef struct {
    Arena *arena;
    int node_count, pass_count;
    int *tails;                  /* by pass: the node where it begins */
    int *first_exit, *next_exit; /* by node: lists of the passes that begin there, plus one */
    int *degrees;                /* by node: how many passes begin there */
    int *first_ban;              /* by pass: lists of the turns forbidden after it, plus one */
    Ban *bans;
    int ban_count, ban_room;
} Passes;

/* Returns false when memory runs out. Every link must then be added. */
bool passes_init(Passes *passes, Arena *arena, int node_count, int link_count);
void passes_add_link(Passes *passes, int link, int from, int to);

/* The arena fails when memory runs out. */
void passes_ban(Passes *passes, int from_link, int via, int to_link);
bool passes_is_banned(const Passes *passes, int in, int out);

static inline int passes_head(const Passes *passes, int pass) {
    return passes->tails[pass ^ 1];
}

/* Every pass that begins at the node, whether or not it may be driven. */
#define EACH_EXIT(pass, passes, node) \
    for (int(pass) = (passes)->first_exit[node] - 1; (pass) != NONE; \
         (pass) = (passes)->next_exit[pass] - 1)
