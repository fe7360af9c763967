#include "formats/gdal/gdal.h"

#include "formats/gdal/process.h"
#include "formats/gdal/reply.h"

/* Room in a reply for a fault, warnings and the names of layers. */
enum { REPLY_SLACK = 1 << 20 };

bool gdal_to_wgs84(const char *crs, Position *positions, size_t count, Faults *faults) {
    size_t size = count * sizeof *positions;
    Limits limits = limits_for(size, size + REPLY_SLACK);
    Buffer request = {0};
    Buffer reply = {0};
    begin_request(&request, &limits, TASK_TRANSFORM);
    pack_text(&request, crs);
    pack_bytes(&request, positions, size);
    bool done = ask_child(&request, &limits, &reply, faults) &&
                read_positions_reply(&reply, positions, count, faults);
    buffer_free(&request);
    buffer_free(&reply);
    return done;
}
