#include "formats/json_out.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void discard(json_t **container) {
    json_decref(*container);
    *container = NULL;
}

void json_put(json_t **object, const char *key, json_t *value) {
    if (json_object_set_new_nocheck(*object, key, value) != 0)
        discard(object);
}

void json_push(json_t **array, json_t *value) {
    if (json_array_append_new(*array, value) != 0)
        discard(array);
}

json_t *json_amount(double value) {
    if (!isfinite(value))
        return json_null();
    return value == floor(value) && fabs(value) < 0x1p53 ? json_integer((json_int_t)value)
                                                         : json_real(value);
}

json_t *json_amounts(const double *values, int count) {
    if (count == 1)
        return json_amount(values[0]);
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_push(&array, json_amount(values[i]));
    return array;
}

double tidy_sum(double sum) {
    if (sum == floor(sum))
        return sum;
    char text[32];
    snprintf(text, sizeof text, "%.*g", sum < 1e8 ? 12 : 15, sum);
    return strtod(text, NULL);
}

json_t *json_sum(double sum) {
    return json_amount(tidy_sum(sum));
}

json_t *json_texts(const char *const *texts, int count) {
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_push(&array, json_string(texts[i]));
    return array;
}
