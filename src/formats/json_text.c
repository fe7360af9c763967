#include "formats/json_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/formats.h"

/* Deeper than a route's steps, everything stays on one line. */
enum { MAX_MULTILINE_DEPTH = 3 };

void json_write_string(Buffer *out, const char *text) {
    buffer_add(out, "\"", 1);
    for (const char *end = text + strlen(text); text < end; text++) {
        const char *plain = text;
        while (text < end && (unsigned char)*text >= ' ' && *text != '"' && *text != '\\')
            text++;
        buffer_add(out, plain, (size_t)(text - plain));
        if (text == end)
            break;
        if (*text == '"' || *text == '\\')
            buffer_format(out, "\\%c", *text);
        else
            buffer_format(out, "\\u%04x", (unsigned)*text);
    }
    buffer_add(out, "\"", 1);
}

/* This is several times faster than printf, which matters for the steps of a large solution. */
static void write_whole(Buffer *out, uint64_t value) {
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + value % 10);
        value /= 10;
    } while (value);
    buffer_add(out, digits + first, sizeof digits - first);
}

void json_write_number(Buffer *out, double value) {
    if (value >= 0 && value < 0x1p53 && value == floor(value)) {
        write_whole(out, (uint64_t)value);
        return;
    }
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_add_text(out, text);
}

/* Whether the value is written with a line for each item. Lists of objects and matrices are, and so
 * are the objects that contain them. */
static bool is_multiline(const json_t *json, int depth) {
    const json_t *first = json_array_get(json, 0);
    if (depth > MAX_MULTILINE_DEPTH || !json_is_object(json))
        return depth <= MAX_MULTILINE_DEPTH &&
               (json_is_object(first) || (json_is_array(first) && depth < MAX_MULTILINE_DEPTH));
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach((json_t *)json, key, member) {
        if (depth == 0 || is_multiline(member, depth + 1))
            return true;
    }
    return false;
}

static void separate(Buffer *out, bool first, bool multiline, int depth) {
    if (!first)
        buffer_add_text(out, multiline ? "," : ", ");
    if (multiline)
        buffer_add(out, "\n        ", 1 + 2 * (size_t)depth);
}

static void write_value(Buffer *out, const json_t *json, int depth);

static void write_container(Buffer *out, const json_t *json, int depth) {
    bool multiline = is_multiline(json, depth);
    bool first = true;
    buffer_add(out, json_is_object(json) ? "{" : "[", 1);
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach((json_t *)json, key, member) {
        separate(out, first, multiline, depth + 1);
        json_write_string(out, key);
        buffer_add(out, ": ", 2);
        write_value(out, member, depth + 1);
        first = false;
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        separate(out, i == 0, multiline, depth + 1);
        write_value(out, json_array_get(json, i), depth + 1);
    }
    separate(out, true, multiline, depth);
    buffer_add(out, json_is_object(json) ? "}" : "]", 1);
}

static void write_value(Buffer *out, const json_t *json, int depth) {
    if (json_is_object(json) || json_is_array(json))
        write_container(out, json, depth);
    else if (json_is_string(json))
        json_write_string(out, json_string_value(json));
    else if (json_is_integer(json))
        buffer_format(out, "%" JSON_INTEGER_FORMAT, json_integer_value(json));
    else if (json_is_real(json))
        json_write_number(out, json_real_value(json));
    else if (json_is_boolean(json))
        buffer_add_text(out, json_is_true(json) ? "true" : "false");
    else
        buffer_add_text(out, "null");
}

char *json_to_text(const json_t *json, size_t *size) {
    if (!json)
        return NULL;
    Buffer out = {0};
    write_value(&out, json, 0);
    buffer_add(&out, "\n", 1);
    return buffer_take(&out, size);
}
