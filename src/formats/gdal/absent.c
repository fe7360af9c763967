/* The child of a program that was built without GDAL's headers. */
#include <unistd.h>

#include "base/faults.h"
#include "formats/gdal/gdal.h"
#include "formats/gdal/message.h"

int gdal_child_main(void) {
    Buffer reply = {0};
    pack_number(&reply, RECORD_FAULT);
    pack_number(&reply, STATUS_UNREADABLE);
    pack_text(&reply, NEEDS_GDAL ", and arcroute was built without it; install the package "
                                 "libgdal-dev and build again, " WITHOUT_GDAL);
    bool sent = write(CHILD_SOCKET, reply.bytes, reply.size) == (ssize_t)reply.size;
    buffer_free(&reply);
    return !sent;
}
