/* Settings are the options of a request, as a JSON object of checked and typed values. They come
 * from flags, a query, a form or the body. Each function records a fault for an unknown name or a
 * value of the wrong kind. */
#pragma once

#include "formats/formats.h"

/* Adds an option given as text. `name` is an option's name or "param.NAME". */
bool settings_add(json_t *settings, const char *name, const char *value, Faults *faults);

/* Adds an option given as a file, such as an area. */
void settings_add_document(json_t *settings, const char *name, const Document *document,
                           Faults *faults);

/* Adds an object of options, which may be NULL. `root` is its pointer. */
void settings_add_all(json_t *settings, const char *root, const json_t *options, Faults *faults);

/* Adds other settings, which win. */
void settings_overlay(json_t *settings, json_t *others, Faults *faults);

/* Whether the value of the option `addresses` asks for the map's own. */
bool means_osm_addresses(const json_t *value);

/* Whether the body holds its instance under "instance", with options beside it. */
bool is_wrapped(const Document *document);

/* The body's options, then those from outside, which win. `other_keys` are the body's keys that
 * are no options. NULL only when memory runs out. */
json_t *merge_settings(const Document *document, const json_t *outside,
                       const char *const *other_keys, Faults *faults);
