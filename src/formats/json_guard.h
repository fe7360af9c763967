/* jansson 2.14 ignores a failed allocation while it reads a token or writes a key: it then drops
 * bytes, or overruns a buffer. Use these in place of json_loads and json_dumps. When memory runs
 * out they give NULL, and errno is ENOMEM. */
#pragma once

#include <jansson.h>

json_t *json_parse(const char *text, size_t flags, json_error_t *error);
char *json_print(const json_t *json, size_t flags);
