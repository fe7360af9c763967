#include "formats/maps/versions.h"

#include <stdlib.h>
#include <string.h>

static int compare_ids(const void *left, const void *right) {
    int64_t a = ((const OsmEntry *)left)->version.id;
    int64_t b = ((const OsmEntry *)right)->version.id;
    return (a > b) - (a < b);
}

/* The version that counts comes first. Overpass may give one version twice, once without its tags;
 * NONE is the highest unsigned number, so the earliest entry with an item wins. */
static int compare_entries(const void *left, const void *right) {
    const OsmEntry *a = left;
    const OsmEntry *b = right;
    if (a->version.id != b->version.id)
        return compare_ids(left, right);
    if (a->version.number != b->version.number)
        return a->version.number > b->version.number ? -1 : 1;
    if (a->version.is_deleted != b->version.is_deleted)
        return a->version.is_deleted ? -1 : 1;
    return ((unsigned)a->item > (unsigned)b->item) - ((unsigned)a->item < (unsigned)b->item);
}

static bool is_sorted(const Buffer *entries, size_t size) {
    for (size_t at = size; at < entries->size; at += size)
        if (compare_entries(entries->bytes + at - size, entries->bytes + at) > 0)
            return false;
    return true;
}

void settle_versions(Buffer *entries, size_t size) {
    if (!is_sorted(entries, size))
        qsort(entries->bytes, entries->size / size, size, compare_entries);
    size_t kept = 0;
    int64_t last_id = 0;
    for (size_t at = 0; at < entries->size; at += size) {
        OsmVersion version = ((const OsmEntry *)(entries->bytes + at))->version;
        if ((at == 0 || version.id != last_id) && !version.is_deleted) {
            memmove(entries->bytes + kept, entries->bytes + at, size);
            kept += size;
        }
        last_id = version.id;
    }
    entries->size = kept;
}

void *find_entry(const Buffer *entries, size_t size, int64_t id) {
    if (entries->size == 0)
        return NULL;
    return bsearch(&(OsmEntry){{id}}, entries->bytes, entries->size / size, size, compare_ids);
}
