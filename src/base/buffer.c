#include "base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool buffer_reserve(Buffer *buffer, size_t more) {
    if (buffer->failed || more < buffer->capacity - buffer->size)
        return !buffer->failed;
    size_t capacity = buffer->size + buffer->size / 2 + more + 64;
    char *bytes = more < PTRDIFF_MAX / 4 ? realloc(buffer->bytes, capacity) : NULL;
    buffer->failed = !bytes;
    if (!bytes)
        return false;
    bytes[buffer->size] = '\0';
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t size) {
    if (!buffer_reserve(buffer, size) || size == 0)
        return;
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    for (size_t room = 64; buffer_reserve(buffer, room);) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(buffer->bytes + buffer->size, room + 1, format, arguments);
        va_end(arguments);
        if (length >= 0 && (size_t)length <= room) {
            buffer->size += (size_t)length;
            return;
        }
        room = (size_t)length;
    }
}

char *buffer_take(Buffer *buffer, size_t *size) {
    if (!buffer_reserve(buffer, 0)) {
        buffer_free(buffer);
        return NULL;
    }
    char *bytes = buffer->bytes;
    if (size)
        *size = buffer->size;
    *buffer = (Buffer){0};
    return bytes;
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
