#include "formats/gdal/reply.h"

#include <math.h>
#include <string.h>

static bool is_garbled(Faults *faults) {
    return fail(faults, STATUS_UNREADABLE, "GDAL's answer is cut off or garbled");
}

static bool pass_on_fault(Cursor *cursor, Faults *faults) {
    Status status = take_number(cursor, STATUS_INTERNAL);
    const char *text = take_text(cursor);
    bool is_known = status == STATUS_UNREADABLE || status == STATUS_INVALID ||
                    status == STATUS_TOO_LARGE || status == STATUS_INTERNAL;
    return cursor->failed || !is_known ? is_garbled(faults) : fail(faults, status, "%s", text);
}

static bool are_finite(const Position *positions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(positions[i].x) || !isfinite(positions[i].y))
            return false;
    return true;
}

bool read_positions_reply(const Buffer *reply, Position *positions, size_t count, Faults *faults) {
    Cursor cursor = {reply->bytes, reply->size};
    Record record = take_number(&cursor, RECORD_END);
    if (record == RECORD_FAULT)
        return pass_on_fault(&cursor, faults);
    size_t size = 0;
    const char *bytes = take_bytes(&cursor, &size);
    if (cursor.failed || record != RECORD_POSITIONS || size != count * sizeof *positions)
        return is_garbled(faults);
    if (size > 0)
        memcpy(positions, bytes, size);
    return are_finite(positions, count) || is_garbled(faults);
}
