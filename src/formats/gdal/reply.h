/* Reads the child's replies. A file may have taken the child over, so nothing in them is trusted.
 */
#pragma once

#include "base/faults.h"
#include "formats/gdal/message.h"
#include "model/instance.h"

bool read_positions_reply(const Buffer *reply, Position *positions, size_t count, Faults *faults);
