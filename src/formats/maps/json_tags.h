#pragma once

#include "base/arena.h"
#include "formats/maps/roads.h"

/* An object's members as tags, with numbers and switches as text. Those of a member "tags" count
 * too; null and empty ones do not. */
Tags tags_from_json(Arena *arena, const json_t *object);
