#include "formats/json_document.h"

#include <errno.h>
#include <string.h>

#include "base/minmax.h"
#include "formats/gis/esri_json.h"
#include "formats/json_guard.h"
#include "formats/json_repair.h"
#include "formats/maps/readers.h"

#define BLANKS " \t\n\x1E"

/* Real instances take up to about this many bytes of heap for each byte of JSON. */
enum { HEAP_PER_BYTE = 24 };

const char *find_json(const char *text) {
    text += strspn(text, BLANKS);
    const char *inside = text + (*text != '\0');
    if (*text == '{' || (*text == '[' && strchr("{[\"]", inside[strspn(inside, BLANKS)])))
        return text;
    text += strcspn(text, "\n");
    text += strspn(text, BLANKS);
    return *text == '{' ? text : NULL;
}

/* Estimates the bytes that jansson will allocate, which for a run of "{}," is 80 times the text.
 * Also finds the depth of nesting. */
static double heap_needed(const char *json, int *deepest) {
    double bytes = 0;
    bool quoted = false;
    for (int depth = 0; *json; json++) {
        if (*json == '"') {
            quoted = !quoted;
        } else if (quoted) {
            json += json[0] == '\\' && json[1];
        } else if (*json == '{' || *json == '[') {
            bytes += *json == '{' ? 220 : 120;
            *deepest = max_int(*deepest, ++depth);
        } else if (*json == ',' || *json == ':') {
            bytes += *json == ',' ? 44 : 100;
        } else {
            depth -= *json == '}' || *json == ']';
        }
    }
    return bytes;
}

static bool is_within_limits(const char *json, const Intake *intake, Faults *faults) {
    int depth = 0;
    if (heap_needed(json, &depth) > HEAP_PER_BYTE * (double)intake->max_size)
        return fail(faults, STATUS_TOO_LARGE,
                    "the JSON has too many values for the limit of %zu bytes", intake->max_size);
    return !intake->max_depth || depth <= intake->max_depth ||
           fail(faults, STATUS_TOO_LARGE, "the JSON is nested %d deep, and the limit is %d", depth,
                intake->max_depth);
}

static json_t *parse(const char *json, json_error_t *error) {
    json_t *root = json_parse(json, JSON_REJECT_DUPLICATES, error);
    if (!root && errno != ENOMEM && json_error_code(error) == json_error_numeric_overflow)
        root = json_parse(json, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, error);
    return root;
}

/* The reader of GeoJSON names any item that is no feature. */
static bool are_features(const json_t *list) {
    bool any = false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (json_object_get(json_array_get(list, i), "features"))
            return false;
        any |= geojson_recognises(json_array_get(list, i));
    }
    return any;
}

/* NaN is how Python writes a layer's empty cell, but in an instance it is a number that went
 * wrong. */
static json_t *root_of_repaired(json_t *list, Repairs repairs) {
    json_t *first = json_array_get(list, 0);
    if (json_array_size(list) != 1)
        return are_features(list) ? json_incref(list) : NULL;
    bool is_layer = geojson_recognises(first) || esri_json_recognises(first) || are_features(first);
    return is_layer || !repairs.has_nan ? json_incref(first) : NULL;
}

/* Takes over `root`. GeoJSON lines, or a bare list of features, become one collection. */
static json_t *collected(json_t *root, Faults *faults) {
    if (are_features(root) &&
        !(root = json_pack("{ssso}", "type", "FeatureCollection", "features", root)))
        fail_memory(faults);
    return root;
}

/* On failure `error` stays that of the text as it is, unless that only objects to a second value.
 */
static json_t *parse_repaired(const char *json, json_error_t *error) {
    Buffer text = {0};
    Repairs repairs = json_repair(&text, json);
    json_error_t later = {0};
    errno = ENOMEM;
    json_t *list = text.failed ? NULL : parse(text.bytes, &later);
    json_t *root = list ? root_of_repaired(list, repairs) : NULL;
    int cause = list ? 0 : errno;
    if (!list && repairs.values > 1 && later.line > 1)
        *error = later;
    json_decref(list);
    buffer_free(&text);
    errno = cause;
    return root;
}

json_t *json_document(const char *text, const char *json, const Intake *intake, Faults *faults) {
    if (!is_within_limits(json, intake, faults))
        return NULL;
    json_error_t error = {0};
    json_t *root = parse(json, &error);
    if (!root && errno != ENOMEM)
        root = parse_repaired(json, &error);
    if (root)
        return collected(root, faults);
    int line = error.line;
    for (; text < json; text++)
        line += *text == '\n';
    if (errno == ENOMEM)
        fail_memory(faults);
    else if (json_error_code(&error) == json_error_premature_end_of_input)
        fail_at(faults, STATUS_UNREADABLE, NULL, line, "the JSON is cut off: %s", error.text);
    else
        fail_at(faults, STATUS_UNREADABLE, NULL, line, "not valid JSON at column %d: %s",
                error.column, error.text);
    return NULL;
}
