/* The child's end of the socket to its parent. */
#pragma once

#include "formats/gdal/message.h"

bool receive_request(Buffer *request);

/* Sends the records in `reply`, and empties it. */
bool send_records(Buffer *reply);
