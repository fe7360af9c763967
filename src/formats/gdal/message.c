#include "formats/gdal/message.h"

#include <limits.h>
#include <string.h>

void pack_number(Buffer *message, uint32_t number) {
    buffer_add(message, &number, sizeof number);
}

void pack_bytes(Buffer *message, const void *bytes, size_t size) {
    message->failed |= size > UINT32_MAX;
    pack_number(message, (uint32_t)size);
    buffer_add(message, bytes, size);
}

void pack_text(Buffer *message, const char *text) {
    pack_bytes(message, text ? text : "", text ? strlen(text) + 1 : 1);
}

static const char *advance(Cursor *cursor, size_t size) {
    cursor->failed |= size > cursor->left;
    if (cursor->failed)
        return NULL;
    cursor->at += size;
    cursor->left -= size;
    return cursor->at - size;
}

uint32_t take_number(Cursor *cursor, uint32_t most) {
    uint32_t number = 0;
    const char *bytes = advance(cursor, sizeof number);
    if (bytes)
        memcpy(&number, bytes, sizeof number);
    cursor->failed |= number > most;
    return cursor->failed ? 0 : number;
}

int take_count(Cursor *cursor) {
    size_t most = cursor->left / sizeof(uint32_t);
    return (int)take_number(cursor, most < INT_MAX ? (uint32_t)most : INT_MAX);
}

const char *take_bytes(Cursor *cursor, size_t *size) {
    *size = take_number(cursor, UINT32_MAX);
    const char *bytes = advance(cursor, *size);
    if (!bytes)
        *size = 0;
    return bytes ? bytes : "";
}

const char *take_text(Cursor *cursor) {
    size_t size = 0;
    const char *text = take_bytes(cursor, &size);
    cursor->failed |= size == 0 || text[size - 1] != '\0';
    return cursor->failed ? "" : text;
}
