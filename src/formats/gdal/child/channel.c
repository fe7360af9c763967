#include "formats/gdal/child/channel.h"

#include <unistd.h>

enum { CHUNK = 1 << 16 };

bool receive_request(Buffer *request) {
    while (buffer_reserve(request, CHUNK)) {
        ssize_t count = read(CHILD_SOCKET, request->bytes + request->size, CHUNK);
        if (count <= 0)
            return count == 0;
        request->size += (size_t)count;
    }
    return false;
}

bool send_records(Buffer *reply) {
    for (size_t sent = 0; !reply->failed && sent < reply->size;) {
        ssize_t count = write(CHILD_SOCKET, reply->bytes + sent, reply->size - sent);
        reply->failed = count < 0;
        sent += (size_t)count;
    }
    reply->size = 0;
    return !reply->failed;
}
