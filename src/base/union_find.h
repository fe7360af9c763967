/* Disjoint sets as trees, in which a root is its own parent. */
#pragma once

/* Also halves the path to the root. */
static inline int find_root(int *parents, int item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}
