#include "tests/support/fixtures.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static Document document_from_text(const char *text) {
    char *json = strdup(text);
    cr_assert_not_null(json);
    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    Document document = {0};
    Faults faults = {0};
    bool readable = document_read(&document, json, strlen(json), 1 << 24, &faults);
    free(json);
    cr_assert(readable, "%s in %s", faults.items[0].message, text);
    return document;
}

bool try_request(Request *request, const char *text, const json_t *settings, Faults *faults) {
    Document document = document_from_text(text);
    bool valid = request_read(request, &document, settings, 1, faults);
    document_free(&document);
    return valid;
}

Instance *instance_from_text(const char *text) {
    Document document = document_from_text(text);
    Faults faults = {0};
    Instance *instance = request_read_instance(&document, NULL, &faults);
    document_free(&document);
    cr_assert(instance, "%s: %s in %s", faults.items[0].pointer, faults.items[0].message, text);
    return instance;
}

Solution *solve_text(Request *request, const char *text, int iterations, uint64_t seed) {
    json_t *settings = json_pack("{si sI}", "max_iterations", iterations, "seed", (json_int_t)seed);
    Faults faults = {0};
    Solution *solution = try_request(request, text, settings, &faults)
                             ? solve(request, &(SolveControl){0}, &faults)
                             : NULL;
    json_decref(settings);
    cr_assert(solution, "%s: %s in %s", faults.items[0].pointer, faults.items[0].message, text);
    return solution;
}

bool has_fault(const Faults *faults, const char *pointer, const char *words) {
    for (int i = 0; i < faults->count; i++)
        if (strcmp(faults->items[i].pointer, pointer) == 0 &&
            strstr(faults->items[i].message, words))
            return true;
    return false;
}

json_t *solution_to_json(const Instance *instance, const Solution *solution) {
    char *text = solution_to_text(instance, solution);
    json_t *json = json_loads(text, 0, NULL);
    cr_assert(json, "%s", text);
    free(text);
    return json;
}

json_t *answer_for(const char *text, json_t *settings) {
    Request request;
    Faults faults = {0};
    Solution *solution = try_request(&request, text, settings, &faults)
                             ? solve(&request, &(SolveControl){0}, &faults)
                             : NULL;
    cr_assert(solution, "%s in %s", faults.items[0].message, text);
    json_t *json = solution_to_json(request.instance, solution);
    solution_free(solution);
    request_free(&request);
    json_decref(settings);
    return json;
}

double number_in(const json_t *json, const char *key) {
    cr_assert(json_is_number(json_object_get(json, key)), "%s", key);
    return json_number_value(json_object_get(json, key));
}

uint64_t number_from_environment(const char *name, uint64_t otherwise) {
    const char *given = getenv(name);
    if (!given)
        return otherwise;
    char *end = NULL;
    uint64_t number = strtoull(given, &end, 10);
    cr_assert(end > given && !*end, "%s must be a whole number, not \"%s\"", name, given);
    return number;
}
