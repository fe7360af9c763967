#include "base/faults.h"

#include <stdarg.h>
#include <stdio.h>

static int utf8_length(const unsigned char *text) {
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xC2 || text[0] > 0xF4)
        return 0;
    int length = text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    unsigned code = text[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    static const unsigned lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < lowest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/* Messages quote users' text, cut at any byte, and end up in JSON and on terminals. */
static void make_printable(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at;) {
        int length = utf8_length(at);
        if (length == 0 || *at < ' ' || *at == 0x7F)
            *at++ = '?';
        else
            at += length;
    }
}

bool fail_at(Faults *faults, Status status, const char *pointer, int line, const char *format,
             ...) {
    if (faults->status == STATUS_OK || status >= STATUS_NO_MEMORY)
        faults->status = status;
    if (faults->count == MAX_FAULTS) {
        faults->dropped++;
        return false;
    }
    Fault *fault = &faults->items[faults->count++];
    fault->line = line;
    snprintf(fault->pointer, sizeof fault->pointer, "%s", pointer ? pointer : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
    make_printable(fault->pointer);
    make_printable(fault->message);
    return false;
}
