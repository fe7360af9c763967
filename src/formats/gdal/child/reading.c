#include "formats/gdal/child/reading.h"

#include <limits.h>
#include <stdarg.h>

bool is_wanted(const Reading *reading, const char *layer) {
    Cursor names = reading->names;
    int count = take_count(&names);
    for (int i = 0; i < count; i++)
        if (strcasecmp(take_text(&names), layer) == 0)
            return true;
    return count == 0;
}

void send_skipped(Reading *reading, const char *layer, const char *crs, int64_t count) {
    pack_number(reading->reply, RECORD_SKIPPED);
    pack_text(reading->reply, layer);
    pack_text(reading->reply, crs);
    pack_number(reading->reply, count > 0 && count < INT_MAX ? (uint32_t)count : 0);
}

void send_warning(Reading *reading, const char *format, ...) {
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pack_number(reading->reply, RECORD_WARNING);
    pack_text(reading->reply, text);
}

bool is_undamaged(Reading *reading, const char *layer) {
    const char *error = library_error();
    if (error && strstr(error, "out of memory"))
        return fail(reading->faults, STATUS_TOO_LARGE,
                    "layer \"%.80s\" needs more memory than a file of its size may have", layer);
    return !error || fail(reading->faults, STATUS_UNREADABLE,
                          "layer \"%.80s\" is cut off or damaged; save it again, or choose "
                          "another with the option layer. GDAL says: %s",
                          layer, error);
}
