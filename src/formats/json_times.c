/* The times and time windows of instance JSON. */
#include <math.h>

#include "formats/clock_time.h"
#include "formats/json_reader.h"

static double time_from(const Field *field, double fallback) {
    const char *text = json_string_value(field->json);
    if (!text)
        return amount_from(field, fallback);
    double seconds = fallback;
    if (!clock_time_parse(text, &seconds))
        field_fail(field,
                   "a time must be a number, or text such as \"7:30\" or \"7:30:15\", not \"%s\"",
                   text);
    return seconds;
}

double read_time(const Field *object, const char *key, double fallback) {
    Field field = field_member(object, key);
    return time_from(&field, fallback);
}

/* `name` is what messages call it. After a fault the window is always open. */
static Window window_from(const Field *field, const char *name) {
    Field open = field_item(field, 0);
    Field close = field_item(field, 1);
    if (json_array_size(field->json) != 2) {
        field_fail(field, "%s must be a list of two numbers: when it opens and when it closes",
                   name);
        return ANY_TIME;
    }
    Window window;
    window.open = time_from(&open, 0);
    window.close = time_from(&close, INFINITY);
    if (window.open <= window.close)
        return window;
    field_fail(
        field, "%s closes at %.10g, before it opens at %.10g%s", name, window.close, window.open,
        json_is_string(close.json) ? "; after midnight the hours count on, as in \"26:00\"" : "");
    return ANY_TIME;
}

Window read_window(const Field *object, const char *key) {
    Field field = field_member(object, key);
    return field.json ? window_from(&field, key) : ANY_TIME;
}

Windows read_windows(JsonReader *reader, const Field *object, const char *key) {
    Field field = field_member(object, key);
    Window given[MAX_WINDOWS];
    int count = 0;
    if (json_is_array(field.json) && json_array_size(field.json) == 0) {
        field_fail(&field, "%s is empty; leave it out if any time will do", key);
    } else if (!json_is_array(json_array_get(field.json, 0))) {
        if (field.json)
            given[count++] = window_from(&field, field.key);
    } else if (json_array_size(field.json) > MAX_WINDOWS) {
        field_fail(&field, "%s has %zu windows, and the limit is %d", key,
                   json_array_size(field.json), MAX_WINDOWS);
    } else {
        for (; count < field_length(&field); count++) {
            Field item = field_item(&field, count);
            given[count] = window_from(&item, "a window");
        }
    }
    return builder_windows(reader->builder, given, count);
}
