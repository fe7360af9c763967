/* Zeroed memory that is freed all at once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. `failed` stays set, so a run of allocations needs one check after it. */
typedef struct {
    struct ArenaBlock *blocks;
    bool failed;
} Arena;

/* NULL when memory runs out or the size overflows. A count of 0 gives a valid pointer. */
void *arena_array(Arena *arena, size_t count, size_t size) __attribute__((malloc));
#define ARENA_NEW(arena, type, count) ((type *)arena_array((arena), (size_t)(count), sizeof(type)))

/* Returns the list `items` with room for index `count`, copied to a larger array if it was full.
 * Returns NULL when memory runs out. */
void *arena_grow(Arena *arena, void *items, int count, int *capacity, size_t size);

char *arena_text(Arena *arena, const char *text);
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The bytes that it holds. */
size_t arena_size(const Arena *arena);

void arena_free(Arena *arena);
