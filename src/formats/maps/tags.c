#include "formats/maps/tags.h"

#include <stddef.h>
#include <strings.h>

const char *tag(const Tags *tags, const char *key) {
    for (int i = 0; i < tags->count; i++)
        if (strcasecmp(tags->items[i].key, key) == 0)
            return tags->items[i].value;
    return NULL;
}
