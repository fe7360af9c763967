/* Escapes users' text, so that it cannot act as markup or a formula in the files that we write. */
#pragma once

#include "base/buffer.h"

/* One cell, quoted if need be. What a spreadsheet would take for a formula gets an apostrophe. */
void escape_csv(Buffer *out, const char *text);

/* For an element's content or a quoted attribute. */
void escape_xml(Buffer *out, const char *text);
