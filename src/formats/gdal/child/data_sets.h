/* Opens the data sets of a request, from memory, and sends their layers. */
#pragma once

#include "base/faults.h"
#include "formats/gdal/message.h"

/* Does what the confinement would not allow. It looks at nothing of the user's. */
void data_sets_prepare(void);

bool read_data_sets(Cursor *request, Buffer *reply, Faults *faults);
