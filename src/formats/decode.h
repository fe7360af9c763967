/* Decodes a file, however it was saved, to plain UTF-8. */
#pragma once

#include "base/buffer.h"
#include "base/faults.h"

typedef struct {
    const char *name; /* of the encoding of text that is not Unicode; NULL for Windows-1252 */
    bool guessed;     /* set if the text was not Unicode and there was no name */
} Encoding;

/* Undoes gzip, any byte-order mark, UTF-16, UTF-32 and a code page, and ends lines with '\n'. A
 * PBF file stays as it is. The caller frees `text` either way. */
bool decode_text(Buffer *text, const void *bytes, size_t size, size_t max_size, Encoding *encoding,
                 Faults *faults);

bool is_encoding(const char *name);
