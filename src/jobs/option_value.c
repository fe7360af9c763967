#include "jobs/option_value.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "base/spelling.h"
#include "formats/decode.h"
#include "formats/json_guard.h"
#include "formats/json_out.h"
#include "formats/maps/area.h"
#include "formats/maps/days.h"
#include "formats/maps/roads.h"
#include "formats/maps/times.h"

/* The functions that give numbers give NAN for a value of the wrong kind. */

static double number_in(const json_t *given) {
    if (json_is_number(given))
        return json_number_value(given);
    const char *text = json_string_value(given);
    if (!text || !*text || text[strspn(text, "0123456789+-.eE")])
        return NAN;
    char *end = NULL;
    double number = strtod(text, &end);
    return *end || !isfinite(number) ? NAN : number;
}

static double switch_in(const json_t *given) {
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes"};
    if (json_is_boolean(given))
        return json_is_true(given);
    for (size_t i = 0; json_is_string(given) && i < sizeof words / sizeof *words; i++)
        if (strcasecmp(json_string_value(given), words[i]) == 0)
            return (double)(i % 2);
    double number = number_in(given);
    return number == 0 || number == 1 ? number : NAN;
}

/* NULL if the option is no choice. */
static const char *const *choices_of(const Option *option, const char *solvers[MAX_SOLVERS + 1]) {
    solver_names(solvers);
    return option->kind == KIND_SOLVER ? solvers : option->choices;
}

static double choice_in(const Option *option, const json_t *given) {
    const char *solvers[MAX_SOLVERS + 1];
    const char *const *choices = choices_of(option, solvers);
    for (int i = 0; json_is_string(given) && choices[i]; i++)
        if (strcmp(json_string_value(given), choices[i]) == 0)
            return i;
    return NAN;
}

double option_number(const Option *option, const json_t *value) {
    if (!value)
        return option->preset;
    if (option->kind == KIND_SWITCH)
        return switch_in(value);
    if (option->kind == KIND_CHOICE || option->kind == KIND_SOLVER)
        return choice_in(option, value);
    double number = option->takes_clock && json_is_string(value)
                        ? parse_time(json_string_value(value))
                        : number_in(value);
    bool fractional = option->kind == KIND_INTEGER && number != floor(number);
    return fractional || number < option->min || number > option->max ? NAN : number;
}

static json_t *number_to_json(const Option *option, double number) {
    const char *solvers[MAX_SOLVERS + 1];
    switch (option->kind) {
    case KIND_REAL:
        return json_real(number);
    case KIND_INTEGER:
        return json_integer((json_int_t)number);
    case KIND_SWITCH:
        return json_boolean(number != 0);
    default:
        return json_string(choices_of(option, solvers)[(int)number]);
    }
}

json_t *option_default(const Option *option) {
    return isnan(option->preset) ? json_null() : number_to_json(option, option->preset);
}

static bool is_node_id(const json_t *id) {
    return json_is_integer(id) ||
           (json_string_length(id) > 0 && !strchr(json_string_value(id), ','));
}

static bool is_node_list(const json_t *given) {
    for (size_t i = 0; i < json_array_size(given); i++)
        if (!is_node_id(json_array_get(given, i)))
            return false;
    return json_array_size(given) > 0 || json_string_length(given) > 0 || json_is_integer(given);
}

/* A word, or a list of words, as comma-separated text. */
static json_t *join_words(const json_t *given) {
    Buffer text = {0};
    size_t count = json_is_array(given) ? json_array_size(given) : 1;
    for (size_t i = 0; i < count; i++) {
        const json_t *word = json_is_array(given) ? json_array_get(given, i) : given;
        buffer_add(&text, ",", i > 0);
        if (json_is_integer(word))
            buffer_format(&text, "%" JSON_INTEGER_FORMAT, json_integer_value(word));
        else
            buffer_add_text(&text, json_string_value(word));
    }
    json_t *joined = text.failed ? NULL : json_string(text.bytes);
    buffer_free(&text);
    return joined;
}

static bool check_classes(const char *list, const char *pointer, Faults *faults) {
    bool known = true;
    for (size_t length = 0; *(list += strspn(list, ", ;")); list += length) {
        char word[40];
        const char *hint = NULL;
        length = strcspn(list, ", ;");
        snprintf(word, sizeof word, "%.*s", (int)(length < sizeof word ? length : sizeof word),
                 list);
        if (!is_road_class(word, &hint))
            known = fail_at(faults, STATUS_INVALID, pointer, 0,
                            "unknown road class \"%s\"; %s \"%s\"%s", word,
                            hint ? "did you mean" : "they are values of OpenStreetMap's tag",
                            hint ? hint : "highway", hint ? "?" : "");
    }
    return known;
}

static bool names_known_classes(const Option *option, const json_t *value, const char *pointer,
                                Faults *faults) {
    bool known =
        option->kind != KIND_CLASSES || check_classes(json_string_value(value), pointer, faults);
    for (size_t i = 0; option->kind == KIND_FREQUENCIES && i < json_array_size(value); i++)
        known &= check_classes(json_string_value(json_array_get(json_array_get(value, i), 0)),
                               pointer, faults);
    return known;
}

static bool is_text(const json_t *given) {
    return json_string_length(given) > 0;
}

static bool is_text_list(const json_t *given) {
    for (size_t i = 0; i < json_array_size(given); i++)
        if (!is_text(json_array_get(given, i)))
            return false;
    return json_array_size(given) > 0 || is_text(given);
}

static bool is_acceptable(const Option *option, const json_t *given) {
    switch (option->kind) {
    case KIND_PARAMS:
        return json_is_object(given);
    case KIND_NODES:
    case KIND_CLASSES:
        return is_node_list(given);
    case KIND_TEXT:
        return is_text(given);
    case KIND_TEXTS:
        return is_text_list(given);
    case KIND_ENCODING:
        return json_is_string(given) && is_encoding(json_string_value(given));
    case KIND_SOLUTION:
    case KIND_ADDRESSES:
        return json_is_object(given) || json_string_length(given) > 0;
    default:
        return !isnan(option_number(option, given));
    }
}

static void refuse(const Option *option, const json_t *given, const char *pointer, Faults *faults) {
    char expectation[300];
    option_expectation(option, expectation, sizeof expectation);
    const char *solvers[MAX_SOLVERS + 1];
    const char *const *choices = choices_of(option, solvers);
    const char *hint =
        choices && json_is_string(given) ? nearest_name(json_string_value(given), choices) : NULL;
    char *text = json_print(given, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    if (!text)
        fail_memory(faults);
    else if (hint)
        fail_at(faults, STATUS_INVALID, pointer, 0, "unknown %s %.60s; did you mean \"%s\"?",
                option->name, text, hint);
    else
        fail_at(faults, STATUS_INVALID, pointer, 0, "%s cannot be %.60s; it takes %s", option->name,
                text, expectation);
    free(text);
}

static bool is_read_as_list(const Option *option, const json_t *given) {
    if (option->takes_list)
        return json_is_array(given) || (is_text(given) && strchr(json_string_value(given), ','));
    return option->kind == KIND_POSITIONS || option->kind == KIND_AREA ||
           option->kind == KIND_TIMES || option->kind == KIND_DAYS ||
           option->kind == KIND_FREQUENCIES;
}

/* From [9000, 20] or "9000,20". "9,000" is one number with a thousands separator, and so wrong. */
static json_t *amounts_from_json(const Option *option, const json_t *given) {
    double amounts[MAX_DIMENSIONS + 1];
    int count = 0;
    for (; count <= MAX_DIMENSIONS && (size_t)count < json_array_size(given); count++)
        amounts[count] = number_in(json_array_get(given, (size_t)count));
    for (const char *text = json_string_value(given); text && count <= MAX_DIMENSIONS; count++) {
        char *end = NULL;
        amounts[count] = strtod(text, &end);
        if (end == text || (*end && *end != ',') || strncmp(text, "00", 2) == 0)
            return NULL;
        text = *end ? end + 1 : NULL;
    }
    for (int i = 0; i < count; i++)
        if (!(amounts[i] >= option->min && amounts[i] <= option->max))
            return NULL;
    return count > 0 && count <= MAX_DIMENSIONS ? json_amounts(amounts, count) : NULL;
}

/* NULL for a wrong value, and with errno set when memory runs out. */
static json_t *read_as_list(const Option *option, const json_t *given) {
    if (option->takes_list)
        return amounts_from_json(option, given);
    if (option->kind == KIND_DAYS || option->kind == KIND_FREQUENCIES)
        return option->kind == KIND_DAYS ? days_from_json(given) : frequencies_from_json(given);
    if (option->kind != KIND_TIMES)
        return option->kind == KIND_AREA ? area_from_json(given) : positions_from_json(given);
    json_t *rows = rows_from_json(given, option->row);
    if (option->repeatable || json_array_size(rows) == 1)
        return rows;
    json_decref(rows);
    return NULL;
}

json_t *option_parse(const Option *option, const json_t *given, const char *pointer,
                     Faults *faults) {
    bool is_list = is_read_as_list(option, given);
    errno = 0;
    json_t *value = is_list ? read_as_list(option, given) : NULL;
    if (is_list ? !value && errno != ENOMEM : !is_acceptable(option, given)) {
        refuse(option, given, pointer, faults);
        return NULL;
    }
    if (option->kind == KIND_NODES || option->kind == KIND_CLASSES)
        value = join_words(given);
    else if (option->kind == KIND_TEXTS && is_text(given))
        value = json_pack("[O]", given);
    else if (option->kind == KIND_ADDRESSES)
        value = json_incref((json_t *)given);
    else if (option->kind >= KIND_PARAMS && !is_list)
        value = json_deep_copy(given);
    else if (!is_list)
        value = number_to_json(option, option_number(option, given));
    if (!value) {
        fail_memory(faults);
    } else if (!names_known_classes(option, value, pointer, faults)) {
        json_decref(value);
        return NULL;
    }
    return value;
}
