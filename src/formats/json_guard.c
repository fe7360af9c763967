#include "formats/json_guard.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* While a thread parses, this reserve has room for jansson's token buffer to double up to the
 * longest token, so that growing that buffer never fails. After one malloc has failed, every other
 * allocation fails too, which ends the parse. */
static _Thread_local struct {
    char *bytes;
    size_t size, used;
    bool failed;
} reserve;

static void *allocate(size_t size) {
    void *memory = reserve.bytes && reserve.failed ? NULL : malloc(size);
    reserve.failed |= !memory;
    bool may_be_token = size >= 16 && (size & (size - 1)) == 0;
    if (memory || !may_be_token || size > reserve.size - reserve.used)
        return memory;
    reserve.used += size;
    return reserve.bytes + reserve.used - size;
}

static void release(void *memory) {
    if ((uintptr_t)memory - (uintptr_t)reserve.bytes >= reserve.size)
        free(memory);
}

/* This runs before main, since jansson's allocator must not change once it is in use. */
__attribute__((constructor)) static void install(void) {
    json_set_alloc_funcs(allocate, release);
}

static size_t longest_token(const char *text) {
    size_t longest = 0;
    while (*text) {
        const char *start = text;
        if (*text++ == '"') {
            while (*(text += strcspn(text, "\"\\")) == '\\')
                text += text[1] ? 2 : 1;
            text += *text != '\0';
        } else {
            while ((unsigned char)*text > ',' && *text != ':')
                text++;
        }
        longest = (size_t)(text - start) > longest ? (size_t)(text - start) : longest;
    }
    return longest;
}

json_t *json_parse(const char *text, size_t flags, json_error_t *error) {
    size_t size = 8 * longest_token(text) + 4096;
    reserve.bytes = malloc(size);
    reserve.size = reserve.bytes ? size : 0;
    reserve.failed = !reserve.bytes;
    json_t *json = reserve.failed ? NULL : json_loads(text, flags, error);
    if (reserve.failed) {
        json_decref(json);
        json = NULL;
    }
    free(reserve.bytes);
    errno = reserve.failed ? ENOMEM : 0;
    memset(&reserve, 0, sizeof reserve);
    return json;
}

char *json_print(const json_t *json, size_t flags) {
    reserve.failed = false;
    char *text = json_dumps(json, flags);
    if (!reserve.failed)
        return text;
    free(text);
    errno = ENOMEM;
    return NULL;
}
