/* A binary heap of vertices, least key first. Its owner sizes it. */
#pragma once

#include "graph/units.h"

typedef struct {
    Leg key;
    int vertex;
} HeapItem;

typedef struct {
    HeapItem *items;
    int count;
} Heap;

static inline void heap_sift_up(Heap *heap, int place, HeapItem item) {
    for (; place > 0 && leg_less(item.key, heap->items[(place - 1) / 2].key);
         place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = item;
}

static inline void heap_push(Heap *heap, Leg key, int vertex) {
    heap_sift_up(heap, heap->count++, (HeapItem){key, vertex});
}

static inline HeapItem heap_pop(Heap *heap) {
    HeapItem top = heap->items[0];
    HeapItem last = heap->items[--heap->count];
    int place = 0;
    for (int child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += leg_less(heap->items[child + 1].key, heap->items[child].key) &
                 (child + 1 < heap->count);
        heap->items[place] = heap->items[child];
    }
    heap_sift_up(heap, place, last);
    return top;
}
