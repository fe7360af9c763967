#include "jobs/settings.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/field.h"
#include "formats/maps/area_file.h"
#include "jobs/option_value.h"

#define PARAM_PREFIX "param."

/* Takes over `value`. Parameters are merged one by one; any other option is replaced. */
static bool store(json_t *settings, const Option *option, json_t *value, Faults *faults) {
    json_t *earlier = json_object_get(settings, option->name);
    int error = earlier && option->kind == KIND_PARAMS
                    ? json_object_update_new(earlier, value)
                    : json_object_set_new(settings, option->name, value);
    return !error || fail_memory(faults);
}

static bool add_option(json_t *settings, const char *root, const char *name, const json_t *given,
                       Faults *faults) {
    Pointer pointer = pointer_to(root, name);
    const Option *option = option_find(name, pointer.text, faults);
    if (!option)
        return false;
    if (json_is_null(given))
        return true;
    json_t *value = option_parse(option, given, pointer.text, faults);
    return value && store(settings, option, value, faults);
}

bool settings_add(json_t *settings, const char *name, const char *value, Faults *faults) {
    bool is_param = strncmp(name, PARAM_PREFIX, strlen(PARAM_PREFIX)) == 0;
    const char *key = is_param ? name + strlen(PARAM_PREFIX) : name;
    const char *text = value ? value : "";
    /* A parameter stays text until the solver, and with it the parameter's kind, is known. */
    json_error_t error;
    json_t *given =
        is_param ? json_pack_ex(&error, 0, "{ss}", key, text) : json_pack_ex(&error, 0, "s", text);
    if (!given && json_error_code(&error) == json_error_invalid_utf8)
        return fail_at(faults, STATUS_INVALID, pointer_to(is_param ? "/params" : "", key).text, 0,
                       "%s is not given in UTF-8", name);
    if (!given)
        return fail_memory(faults);
    json_t *earlier = json_incref(json_object_get(settings, name));
    bool added = add_option(settings, "", is_param ? "params" : name, given, faults);
    if (added && earlier && option_find(name, NULL, faults)->repeatable)
        added = (json_array_extend(earlier, json_object_get(settings, name)) == 0 &&
                 json_object_set(settings, name, earlier) == 0) ||
                fail_memory(faults);
    json_decref(earlier);
    json_decref(given);
    return added;
}

static bool is_listed(const char *name, const char *const *names) {
    for (; names && *names; names++)
        if (strcmp(name, *names) == 0)
            return true;
    return false;
}

static void add_options(json_t *settings, const char *root, const json_t *object,
                        const char *const *other_keys, Faults *faults) {
    const char *name = NULL;
    json_t *given = NULL;
    json_object_foreach((json_t *)object, name, given) {
        if (!is_listed(name, other_keys))
            add_option(settings, root, name, given, faults);
    }
}

void settings_add_all(json_t *settings, const char *root, const json_t *options, Faults *faults) {
    add_options(settings, root, options, NULL, faults);
}

void settings_overlay(json_t *settings, json_t *others, Faults *faults) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(others, name, value) {
        store(settings, option_find(name, NULL, faults), json_incref(value), faults);
    }
}

static void add_text_file(json_t *settings, const char *name, const char *content, Faults *faults) {
    char *text = strdup(content);
    if (text)
        settings_add(settings, name, trim_spaces(text), faults);
    else
        fail_memory(faults);
    free(text);
}

void settings_add_document(json_t *settings, const char *name, const Document *document,
                           Faults *faults) {
    const Option *area = &OPTIONS[OPTION_AREA];
    if (strcmp(name, area->name) == 0) {
        json_t *polygons = area_from_document(document, faults);
        if (polygons)
            store(settings, area, polygons, faults);
    } else if (document->json) {
        add_option(settings, "", name, document->json, faults);
    } else {
        add_text_file(settings, name, document->text ? document->text : "", faults);
    }
}

bool is_wrapped(const Document *document) {
    return json_object_get(document->json, "instance") != NULL;
}

json_t *merge_settings(const Document *document, const json_t *outside,
                       const char *const *other_keys, Faults *faults) {
    json_t *settings = json_object();
    if (!settings) {
        fail_memory(faults);
        return NULL;
    }
    if (is_wrapped(document)) {
        const json_t *grouped = json_object_get(document->json, "options");
        if (grouped && !json_is_object(grouped) && !json_is_null(grouped))
            fail_at(faults, STATUS_INVALID, "/options", 0, "options must be an object");
        add_options(settings, "/options", grouped, NULL, faults);
        add_options(settings, "", document->json, other_keys, faults);
    }
    add_options(settings, "", outside, NULL, faults);
    return settings;
}
