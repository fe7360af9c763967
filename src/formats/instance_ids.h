/* The ids by which a solution names the items of its instance. Threads may share them. */
#pragma once

#include "formats/ids.h"

typedef struct {
    Ids nodes, links, stops, depots, facilities, vehicles;
    bool is_whole; /* false if memory ran out */
} InstanceIds;

InstanceIds instance_ids(const Instance *instance);
void instance_ids_free(InstanceIds *ids);
