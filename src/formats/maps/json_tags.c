#include "formats/maps/json_tags.h"

static const char *text_of(Arena *arena, const json_t *value) {
    if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    if (json_is_number(value))
        return arena_format(arena, "%.15g", json_number_value(value));
    return json_string_length(value) ? json_string_value(value) : NULL;
}

static void add_tags(Arena *arena, Tags *tags, const json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)object, key, value) {
        const char *text = text_of(arena, value);
        if (text)
            tags->items[tags->count++] = (Tag){key, text};
    }
}

Tags tags_from_json(Arena *arena, const json_t *object) {
    const json_t *nested = json_object_get(object, "tags");
    Tags tags = {ARENA_NEW(arena, Tag, json_object_size(object) + json_object_size(nested)), 0};
    if (tags.items) {
        add_tags(arena, &tags, object);
        add_tags(arena, &tags, nested);
    }
    return tags;
}
