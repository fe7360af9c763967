/* The pieces of JSON text, for documents too large to build as a tree first. */
#pragma once

#include "base/buffer.h"

void json_write_string(Buffer *out, const char *text);
void json_write_number(Buffer *out, double value);
