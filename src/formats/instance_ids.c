#include "formats/instance_ids.h"

#define INDEX(ids, items, count) \
    for (int i = 0; i < (count); i++) \
    ids_add(&(ids), (items)[i].label.id, i)

InstanceIds instance_ids(const Instance *instance) {
    InstanceIds ids = {0};
    INDEX(ids.nodes, instance->nodes, instance->node_count);
    INDEX(ids.links, instance->links, instance->link_count);
    INDEX(ids.stops, instance->stops, instance->stop_count);
    INDEX(ids.depots, instance->depots, instance->depot_count);
    INDEX(ids.facilities, instance->facilities, instance->facility_count);
    INDEX(ids.vehicles, instance->vehicles, instance->vehicle_count);
    ids.is_whole = !(ids.nodes.failed || ids.links.failed || ids.stops.failed ||
                     ids.depots.failed || ids.facilities.failed || ids.vehicles.failed);
    return ids;
}

void instance_ids_free(InstanceIds *ids) {
    Ids *all[] = {&ids->nodes,  &ids->links,      &ids->stops,
                  &ids->depots, &ids->facilities, &ids->vehicles};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        ids_free(all[i]);
}
