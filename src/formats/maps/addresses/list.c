#include "formats/maps/addresses/list.h"

#include "base/minmax.h"

static const char *name_from(Arena *arena, const AddressFields *fields) {
    if (fields->name)
        return arena_text(arena, fields->name);
    if (!fields->house_number)
        return NULL;
    return fields->street ? arena_format(arena, "%s %s", fields->house_number, fields->street)
                          : arena_text(arena, fields->house_number);
}

/* Where nothing gives a weight, a bin counts as 1, so that a capacity is a number of bins. */
static void weigh(Instance *instance, const MapOptions *options, const AddressFields *fields,
                  Address *address) {
    for (int k = 0; k < MAX_DIMENSIONS; k++) {
        double each = given_or(options->bin_weight[k], k == 0);
        each = k == 0 ? given_or(fields->bin_weight, each) : each;
        address->demand[k] = fmin(given_or(fields->demand[k], address->bins * each), MAX_NUMBER);
        if (!isnan(fields->demand[k]) || !isnan(options->bin_weight[k]))
            instance->dimensions = max_int(instance->dimensions, k + 1);
    }
}

MapAddress *add_address(Builder *builder, const MapOptions *options, const AddressFields *fields) {
    AddressList *list = options->addresses;
    Arena *arena = &builder->instance->arena;
    MapAddress *items =
        builder_has_room(builder, list->count, ADDRESSES_PER_NODE, "addresses")
            ? arena_grow(&builder->scratch, list->items, list->count, &list->room, sizeof *items)
            : NULL;
    if (!items)
        return NULL;
    list->items = items;
    MapAddress *added = &items[list->count++];
    double bins = given_or(fields->bins, 1);
    *added = (MapAddress){
        {{fields->id ? arena_text(arena, fields->id) : arena_format(arena, "%d", list->count),
          name_from(arena, fields)},
         .link = NONE,
         .bins = bins},
        fields->street ? arena_text(&builder->scratch, fields->street) : NULL,
        given_or(fields->time, bins * given_or(fields->bin_time, options->bin_time)),
        .way = NONE};
    weigh(builder->instance, options, fields, &added->address);
    return added;
}

static int count_before(const AddressList *list, int way, double offset) {
    int low = 0;
    for (int high = list->placed_count; low < high;) {
        int middle = low + (high - low) / 2;
        const MapAddress *other = list->placed[middle];
        if (other->way < way || (other->way == way && other->offset < offset))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int addresses_between(const AddressList *list, int way, double from, double to,
                      MapAddress ***first) {
    if (!list || list->placed_count == 0)
        return 0;
    int before = count_before(list, way, from);
    *first = &list->placed[before];
    return count_before(list, way, to) - before;
}
