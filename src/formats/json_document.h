/* Parses the JSON of a file, within the limits of the intake. */
#pragma once

#include "formats/formats.h"

/* Where the JSON begins, perhaps under a title line; NULL if the text is something else. */
const char *find_json(const char *text);

/* `json` is where find_json found it in `text`. NULL with a fault. */
json_t *json_document(const char *text, const char *json, const Intake *intake, Faults *faults);
