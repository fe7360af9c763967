/* From a file as it was saved to plain UTF-8. */
#pragma once

#include "base/buffer.h"
#include "base/faults.h"

/* Undoes gzip, any byte-order mark, UTF-16, UTF-32 and Windows-1252, and ends lines with '\n'.
 * The caller frees `text` either way. */
bool decode_text(Buffer *text, const void *bytes, size_t size, size_t max_size, Faults *faults);
