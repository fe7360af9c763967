/* The child: it loads GDAL, confines itself, and only then looks at what the user sent. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "formats/gdal/child/channel.h"
#include "formats/gdal/child/crs.h"
#include "formats/gdal/child/data_sets.h"
#include "formats/gdal/confine.h"
#include "formats/gdal/gdal.h"

/* A parent that died before the call has closed its end of the socket. */
static bool die_with_parent(void) {
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 &&
           poll(&(struct pollfd){CHILD_SOCKET, 0, 0}, 1, 0) == 0;
}

static bool transform(Cursor *request, Buffer *reply, Faults *faults) {
    Crs crs;
    if (!crs_from_text(&crs, take_text(request), faults))
        return false;
    size_t size = 0;
    const char *bytes = take_bytes(request, &size);
    Position *positions = malloc(size + 1);
    if (!positions)
        return fail(faults, STATUS_TOO_LARGE, "there are too many positions to transform");
    memcpy(positions, bytes, size);
    const Position *wrong = crs_transform(&crs, positions, size / sizeof *positions);
    if (wrong) {
        fail(faults, STATUS_INVALID,
             "%.12g,%.12g is no position in %s; the option crs names the right coordinate system",
             wrong->x, wrong->y, crs.name);
    } else {
        pack_number(reply, RECORD_POSITIONS);
        pack_bytes(reply, positions, size);
    }
    free(positions);
    return !wrong;
}

static bool answer(Cursor *request, Buffer *reply, Faults *faults) {
    Limits limits;
    size_t size = 0;
    const char *bytes = take_bytes(request, &size);
    Task task = take_number(request, TASK_READ);
    if (request->failed || size != sizeof limits)
        return fail(faults, STATUS_INTERNAL, "the request to GDAL is cut off");
    memcpy(&limits, bytes, size);
    if (!library_load(faults) || !crs_prepare(faults))
        return false;
    if (task == TASK_READ)
        data_sets_prepare();
    if (!confine(&limits, gdal.OSRGetPROJSearchPaths(), faults))
        return false;
    return task == TASK_READ ? read_data_sets(request, reply, faults)
                             : transform(request, reply, faults);
}

/* Nothing is freed, since the process ends here. */
int gdal_child_main(void) {
    static Buffer request;
    static Buffer reply;
    Faults faults = {0};
    prctl(PR_SET_NAME, "arcroute-gdal");
    if (!die_with_parent() || !receive_request(&request))
        return EXIT_FAILURE;
    if (answer(&(Cursor){request.bytes, request.size}, &reply, &faults)) {
        pack_number(&reply, RECORD_END);
    } else if (faults.count > 0) {
        pack_number(&reply, RECORD_FAULT);
        pack_number(&reply, faults.status);
        pack_text(&reply, faults.items[0].message);
    }
    return send_records(&reply) ? EXIT_SUCCESS : EXIT_FAILURE;
}
