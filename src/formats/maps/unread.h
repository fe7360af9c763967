/* Tags that may keep a truck off a road, and that nothing else reads. */
#pragma once

#include "formats/maps/remarks.h"

void remark_on_unread_tags(const Tags *tags, Remarks *remarks);
