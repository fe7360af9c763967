/* Starts the GDAL child, and exchanges one request for one reply. */
#pragma once

#include "base/faults.h"
#include "formats/gdal/message.h"

/* The limits for work on `size` bytes of unpacked input, and a reply of at most `reply` bytes. */
Limits limits_for(size_t size, size_t reply);

void begin_request(Buffer *request, const Limits *limits, Task task);

/* Safe in any thread. The reply is not to be trusted, and the caller frees it either way. */
bool ask_child(const Buffer *request, const Limits *limits, Buffer *reply, Faults *faults);
