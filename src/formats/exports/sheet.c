#include "formats/exports/sheet.h"

#include <math.h>

#include "formats/escape.h"

void put_cell(Buffer *out, const char *text) {
    buffer_add(out, ",", 1);
    escape_csv(out, text ? text : "");
}

void put_clock(Buffer *out, double seconds) {
    double clock = floor(seconds + 0.5);
    buffer_add(out, ",", 1);
    if (!isnan(clock))
        buffer_format(out, "%02.0f:%02.0f:%02.0f", floor(clock / 3600),
                      floor(fmod(clock, 3600) / 60), fmod(clock, 60));
}

void add_bom_if_needed(Buffer *out) {
    bool ascii = true;
    for (size_t i = 0; i < out->size; i++)
        ascii &= (unsigned char)out->bytes[i] < 0x80;
    if (ascii || out->failed)
        return;
    Buffer marked = {0};
    buffer_add_text(&marked, "\xEF\xBB\xBF");
    buffer_add(&marked, out->bytes, out->size);
    buffer_free(out);
    *out = marked;
}
