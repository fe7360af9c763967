#include "formats/field.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/spelling.h"

/* The limit leaves room to double a list's length in an int. */
enum { LONGEST_LIST = 100 * 1000 * 1000 };

Pointer pointer_to(const char *parent, const char *key) {
    Pointer pointer = {0};
    size_t used = (size_t)snprintf(pointer.text, sizeof pointer.text, "%.190s/", parent);
    for (; *key && used + 2 < sizeof pointer.text; key++) {
        if (*key == '~' || *key == '/') {
            pointer.text[used++] = '~';
            pointer.text[used++] = *key == '~' ? '0' : '1';
        } else {
            pointer.text[used++] = *key;
        }
    }
    return pointer;
}

Pointer field_pointer(const Field *field) {
    Pointer own = {0};
    if (field->key)
        snprintf(own.text, sizeof own.text, "%s", field->key);
    else
        snprintf(own.text, sizeof own.text, "%d", field->index);
    return field->parent ? pointer_to(field_pointer(field->parent).text, own.text) : own;
}

static const json_t *unless_null(const json_t *json) {
    return json_is_null(json) ? NULL : json;
}

Field field_root(const json_t *json, const char *pointer, Faults *faults) {
    return (Field){unless_null(json), faults, NULL, pointer, 0};
}

Field field_member(const Field *object, const char *key) {
    return (Field){unless_null(json_object_get(object->json, key)), object->faults, object, key, 0};
}

Field field_item(const Field *array, int index) {
    return (Field){unless_null(json_array_get(array->json, (size_t)index)), array->faults, array,
                   NULL, index};
}

bool field_fail(const Field *field, const char *format, ...) {
    if (!field->faults)
        return false;
    char message[sizeof(((Fault *)NULL)->message)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return fail_at(field->faults, STATUS_INVALID, field_pointer(field).text, 0, "%s", message);
}

static const char *name_of(const Field *field) {
    return field->key && field->parent ? field->key : "this";
}

static bool wrong_kind(const Field *field, const char *wanted) {
    static const char *const kinds[] = {
        [JSON_OBJECT] = "an object",      [JSON_ARRAY] = "a list",
        [JSON_STRING] = "a string",       [JSON_INTEGER] = "a number",
        [JSON_REAL] = "a decimal number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",           [JSON_NULL] = "null",
    };
    return field_fail(field, "%s must be %s, not %s", name_of(field), wanted,
                      kinds[field->json ? json_typeof(field->json) : JSON_NULL]);
}

bool field_require(const Field *field) {
    return field->json || field_fail(field, "%s is missing", name_of(field));
}

static int position_in(const char *const *names, const char *name) {
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

bool field_is_object(const Field *field, const char *const *known) {
    if (!json_is_object(field->json))
        return wrong_kind(field, "an object");
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)field->json, key, value) {
        if (!known || position_in(known, key) >= 0 || json_is_null(value))
            continue;
        Field member = field_member(field, key);
        const char *hint =
            field->faults && field->faults->count < MAX_FAULTS ? nearest_name(key, known) : NULL;
        if (hint)
            field_fail(&member, "unknown field \"%s\"; did you mean \"%s\"?", key, hint);
        else
            field_fail(&member, "unknown field \"%s\"; your own data can go in \"meta\"", key);
    }
    return true;
}

int field_length(const Field *field) {
    if (field->json && !json_is_array(field->json))
        wrong_kind(field, "a list");
    if (json_array_size(field->json) <= LONGEST_LIST)
        return (int)json_array_size(field->json);
    field_fail(field, "%s has more than %d items", name_of(field), LONGEST_LIST);
    return 0;
}

double field_number(const Field *field, double min, double max, double fallback) {
    if (!field->json || (!json_is_number(field->json) && !wrong_kind(field, "a number")))
        return fallback;
    double value = json_number_value(field->json);
    if (value >= min && value <= max)
        return value + 0.0; /* without the sign of -0 */
    if (value < 0 && min == 0)
        field_fail(field, "%s must not be negative, but is %g", name_of(field), value);
    else
        field_fail(field, "%s must be from %g to %g, but is %g", name_of(field), min, max, value);
    return fallback;
}

bool field_boolean(const Field *field, bool fallback) {
    if (field->json && !json_is_boolean(field->json))
        wrong_kind(field, "true or false");
    return json_is_boolean(field->json) ? json_is_true(field->json) : fallback;
}

const char *field_string(const Field *field) {
    if (field->json && !json_is_string(field->json))
        wrong_kind(field, "a string");
    return json_string_value(field->json);
}

int field_choice(const Field *field, const char *const *choices, int fallback) {
    const char *text = field_string(field);
    int position = text ? position_in(choices, text) : fallback;
    if (!text || position >= 0)
        return position;
    char list[200] = "";
    for (size_t used = 0; *choices && used < sizeof list; choices++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s\"%s\"", used ? ", " : "",
                                 *choices);
    field_fail(field, "%s must be one of %s, not \"%s\"", name_of(field), list, text);
    return fallback;
}

const char *field_id(const Field *field, IdText *room) {
    if (!field->json || json_is_string(field->json))
        return json_string_value(field->json);
    double real = json_real_value(field->json);
    if (!json_is_integer(field->json) &&
        !(json_is_real(field->json) && real == floor(real) && fabs(real) < 0x1p53)) {
        wrong_kind(field, "a string or an integer");
        return NULL;
    }
    snprintf(room->digits, sizeof room->digits, "%" JSON_INTEGER_FORMAT,
             json_is_real(field->json) ? (json_int_t)real : json_integer_value(field->json));
    return room->digits;
}
