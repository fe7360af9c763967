#include "base/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Under AddressSanitizer every array gets its own block, so that overruns are caught. */
#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(*-reserved-identifier,cert-dcl*)
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
enum { BLOCK_SIZE = 4 };
#else
enum { BLOCK_SIZE = 64 * 1024 };
#endif

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    size_t size, used;
    alignas(max_align_t) unsigned char bytes[];
} ArenaBlock;

/* Searches read all over their arrays, and with small pages most reads would miss the TLB. */
static void prefer_huge_pages(unsigned char *bytes, size_t size) {
    enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };
    size_t skipped = PAGE - (uintptr_t)bytes % PAGE;
    if (size > HUGE_PAGE)
        madvise(bytes + skipped, (size - skipped) / PAGE * PAGE, MADV_HUGEPAGE);
}

static ArenaBlock *add_block(Arena *arena, size_t bytes) {
    bool own_block = bytes >= BLOCK_SIZE / 4;
    size_t size = own_block ? bytes : BLOCK_SIZE;
    ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block)
        return NULL;
    block->size = size;
    prefer_huge_pages(block->bytes, size);
    /* A large array goes behind the first block, which may still have room for small ones. */
    ArenaBlock **place = own_block && arena->blocks ? &arena->blocks->next : &arena->blocks;
    block->next = *place;
    *place = block;
    return block;
}

void *arena_array(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) {
        arena->failed = true;
        return NULL;
    }
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    ArenaBlock *block = arena->blocks;
    if (!block || block->size - block->used < bytes)
        block = add_block(arena, bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void *arena_grow(Arena *arena, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    if (count > INT_MAX / 2) {
        arena->failed = true;
        return NULL;
    }
    int larger = count < 4 ? 8 : count * 2;
    void *moved = arena_array(arena, (size_t)larger, size);
    if (!moved)
        return NULL;
    if (count)
        memcpy(moved, items, (size_t)count * size);
    *capacity = larger;
    return moved;
}

char *arena_text(Arena *arena, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = arena_array(arena, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = arena_array(arena, length < 0 ? SIZE_MAX : (size_t)length + 1, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

size_t arena_size(const Arena *arena) {
    size_t size = 0;
    for (const ArenaBlock *block = arena->blocks; block; block = block->next)
        size += block->size;
    return size;
}

void arena_free(Arena *arena) {
    ArenaBlock *block = arena->blocks;
    /* Clear the arena before freeing, because it may live in one of its own blocks. */
    *arena = (Arena){0};
    while (block) {
        ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
}
