/* gzip and bzip2. */
#pragma once

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/bytes.h"

/* Refuses a file of more than `max_size` bytes, before or after decompression. If it is compressed,
 * `file` then points into `room`, which the caller frees either way. */
bool decompress(Bytes *file, Buffer *room, size_t max_size, Faults *faults);

bool fail_too_large(size_t max_size, Faults *faults);
