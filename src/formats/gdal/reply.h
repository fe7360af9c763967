/* Reads the child's replies. A file may have taken the child over, so nothing in them is trusted.
 */
#pragma once

#include "formats/gis/layer_list.h"

bool read_positions_reply(const Buffer *reply, Position *positions, size_t count, Faults *faults);

/* Adds the layers in `layers->reply`, with their texts in UTF-8. `encoding` is the user's, or NULL.
 */
bool read_layers_reply(Layers *layers, const char *encoding, Faults *faults);
