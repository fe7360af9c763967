#include "base/faults.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/utf8.h"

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
    fault->code = NULL;
    snprintf(fault->pointer, sizeof fault->pointer, "%s", pointer ? pointer : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
    /* Messages quote users' text, cut at any byte, and end up in JSON and on terminals. */
    utf8_make_printable(fault->pointer);
    utf8_make_printable(fault->message);
    return false;
}

void fault_set_code(Faults *faults, const char *code) {
    assert(faults->count > 0);
    if (faults->dropped == 0)
        faults->items[faults->count - 1].code = code;
}
