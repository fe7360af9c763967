/* Building JSON with one check at the end: a part that could not be made turns the whole into
 * NULL. Each function takes over the value that it is given. */
#pragma once

#include <jansson.h>

void json_put(json_t **object, const char *key, json_t *value);
void json_push(json_t **array, json_t *value);

/* A whole number is written without a fraction. */
json_t *json_amount(double value);

/* One amount as a number, several as an array; INFINITY becomes null. */
json_t *json_amounts(const double *values, int count);

/* Rounds away the floating-point error that a long sum leaves in the last digits. */
double tidy_sum(double sum);
json_t *json_sum(double sum);

json_t *json_texts(const char *const *texts, int count);
