/* A growable byte buffer. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. A NUL follows the bytes once there are any. `failed` stays set, so a run of
 * additions needs one check after it. */
typedef struct {
    char *bytes;
    size_t size, capacity;
    bool failed;
} Buffer;

/* Room for `more` bytes and a NUL after the present ones. */
bool buffer_reserve(Buffer *buffer, size_t more);

void buffer_add(Buffer *buffer, const void *bytes, size_t size);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_format(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Hands the text to the caller to free, or NULL if an addition failed. `size` may be NULL. */
char *buffer_take(Buffer *buffer, size_t *size);
void buffer_free(Buffer *buffer);
