/* The values of options and parameters, between text, JSON and numbers. */
#pragma once

#include <jansson.h>

#include "jobs/option_table.h"

/* Returns the checked value in canonical JSON form, or NULL with a fault under `pointer`. Numbers
 * and switches may be given as strings, since flags and query arguments have no other type. */
json_t *option_parse(const Option *option, const json_t *given, const char *pointer,
                     Faults *faults);

/* A parsed value as a number (a choice is its position); the default for NULL. */
double option_number(const Option *option, const json_t *value);

/* The default as JSON, which is null when none is fixed. NULL when memory runs out. */
json_t *option_default(const Option *option);
