/* Decodes a file, however it was saved, to plain UTF-8. */
#pragma once

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/bytes.h"

typedef struct {
    const char *name; /* of the encoding of text that is not Unicode; NULL for Windows-1252 */
    bool guessed;     /* set if the text was not Unicode, and nothing named its encoding */
} Encoding;

/* Undoes any byte-order mark, UTF-16, UTF-32 and a code page, and ends lines with '\n'. The caller
 * frees `text` either way. */
bool decode_text(Buffer *text, Bytes file, Encoding *encoding, Faults *faults);

bool is_encoding(const char *name);
