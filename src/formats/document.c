#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "formats/decode.h"
#include "formats/formats.h"
#include "formats/json_guard.h"
#include "formats/maps/readers.h"

#define BLANKS " \t\n"

/* Real instances take up to about this many bytes of heap for each byte of JSON. */
enum { HEAP_PER_BYTE = 24 };

/* Where the JSON begins, perhaps under a title line; NULL if the text is something else. */
static const char *find_json(const char *text) {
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

static json_t *parse(const char *text, const char *json, const Intake *intake, Faults *faults) {
    if (!is_within_limits(json, intake, faults))
        return NULL;
    json_error_t error = {0};
    json_t *root = json_parse(json, JSON_REJECT_DUPLICATES, &error);
    if (!root && errno != ENOMEM && json_error_code(&error) == json_error_numeric_overflow)
        root = json_parse(json, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (root)
        return root;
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

bool document_read(Document *document, const void *bytes, size_t size, size_t max_size,
                   Faults *faults) {
    return document_take(document, bytes, size, &(Intake){max_size}, faults);
}

bool document_take(Document *document, const void *bytes, size_t size, const Intake *intake,
                   Faults *faults) {
    Encoding found = {intake->encoding};
    *document = (Document){.intake = *intake};
    Buffer text = {0};
    if (decode_text(&text, bytes, size, intake->max_size, &found, faults)) {
        document->encoding_is_guessed = found.guessed;
        bool is_pbf = osm_pbf_recognises(text.bytes, text.size);
        const char *json = is_pbf ? NULL : find_json(text.bytes);
        if (json)
            document->json = parse(text.bytes, json, intake, faults);
        else if (!is_pbf && text.bytes[strspn(text.bytes, BLANKS)] == '\0')
            fail(faults, STATUS_UNREADABLE, "the file is empty");
        else if (!(document->text = buffer_take(&text, &document->size)))
            fail_memory(faults);
    }
    buffer_free(&text);
    return document->json || document->text;
}

void document_free(Document *document) {
    json_decref(document->json);
    free(document->text);
    *document = (Document){0};
}
