/* What the exports in CSV share. */
#pragma once

#include "base/buffer.h"

/* Each begins with a comma. The cell is empty for NULL and for NAN. */
void put_cell(Buffer *out, const char *text);
void put_clock(Buffer *out, double seconds);

/* Excel reads UTF-8 only after a byte-order mark, but the mark confuses other programs. So it is
 * added only if the text is not ASCII. */
void add_bom_if_needed(Buffer *out);
