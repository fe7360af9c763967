/* Writes results. A path of NULL is standard output. Failures are printed on standard error. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "jobs/deliver.h"

/* Whether the path can be written and is none of the inputs. It leaves nothing changed. */
bool output_check(const char *path, const char *const *inputs, int input_count);

/* Writes the JSON; passing NULL reports that memory ran out. A file that cannot be written in full
 * keeps its old content. */
bool output_json(const char *path, const json_t *json);

/* The same for a text, which this frees. */
bool output_text(const char *path, char *text);

/* The same for what `deliver` made. */
bool output_delivered(const char *path, char *file, Format format);

/* Refuses to write a binary format to a terminal. */
bool output_can_take(const char *path, Format format, Faults *faults);

/* The exit code after printing to standard output. */
int output_flush(void);
