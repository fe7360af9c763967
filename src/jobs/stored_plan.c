#include "jobs/stored_plan.h"

#include <errno.h>
#include <stdlib.h>

#include "formats/json_guard.h"
#include "formats/solution_json.h"

static size_t offset_of(const json_t *item, const char *key) {
    return (size_t)json_integer_value(json_object_get(item, key));
}

static bool is_within(const StoredPlan *plan, const json_t *item) {
    return offset_of(item, "begin") <= offset_of(item, "end") &&
           offset_of(item, "end") <= plan->glance.size;
}

static void read_outline(StoredPlan *plan, const char *text, Faults *faults) {
    plan->outline = text ? json_parse(text, 0, NULL) : NULL;
    const json_t *routes = json_object_get(plan->outline, "routes");
    bool is_sound = routes && is_within(plan, plan->outline);
    for (size_t i = 0; i < json_array_size(routes); i++)
        is_sound &= is_within(plan, json_array_get(routes, i));
    if (!plan->outline && errno == ENOMEM)
        fail_memory(faults);
    else if (!is_sound)
        fail(faults, STATUS_INTERNAL, "the stored plan is damaged");
}

StoreResult stored_plan_open(StoredPlan *plan, Store *store, const Job *job, bool all_at_once,
                             Reservation *memory, Faults *faults) {
    *plan = (StoredPlan){store};
    Glance *glance = &plan->glance;
    StoreResult result = store_glance(store, job, PART_SOLUTION, glance);
    if (result == STORE_OK && glance->outline.size > 0 && !all_at_once) {
        read_outline(plan, glance->outline.bytes, faults);
        return result;
    }
    if (result == STORE_OK && glance->text.size < glance->size) {
        /* The database's own copy is there too while the text is read. */
        if (!reserve(memory, 2 * (double)glance->size)) {
            fail_memory(faults);
            return result;
        }
        glance_free(glance);
        result = store_read(store, job, PART_SOLUTION, &glance->text);
        glance->size = glance->text.size;
    }
    if (result != STORE_OK)
        return result;
    errno = 0;
    char *outline = solution_outline(glance->text.bytes);
    read_outline(plan, outline, faults);
    free(outline);
    return result;
}

void stored_plan_close(StoredPlan *plan) {
    glance_free(&plan->glance);
    json_decref(plan->outline);
    plan->outline = NULL;
}

static StoreResult add_range(const StoredPlan *plan, size_t begin, size_t end, Buffer *text) {
    if (plan->glance.text.size == 0)
        return store_read_range(plan->store, &plan->glance, begin, end, text);
    buffer_add(text, plan->glance.text.bytes + begin, end - begin);
    return STORE_OK;
}

StoreResult stored_plan_add_head(const StoredPlan *plan, Buffer *text) {
    return add_range(plan, 0, offset_of(plan->outline, "begin"), text);
}

StoreResult stored_plan_add_routes(const StoredPlan *plan, const json_t *routes, Buffer *text) {
    StoreResult result = STORE_OK;
    for (size_t i = 0; result == STORE_OK && i < json_array_size(routes); i++) {
        const json_t *route = json_array_get(routes, i);
        buffer_add(text, ",", i > 0);
        result = add_range(plan, offset_of(route, "begin"), offset_of(route, "end"), text);
    }
    return result;
}

StoreResult stored_plan_add_tail(const StoredPlan *plan, Buffer *text) {
    return add_range(plan, offset_of(plan->outline, "end"), plan->glance.size, text);
}

static double size_of(const json_t *item) {
    return (double)(offset_of(item, "end") - offset_of(item, "begin"));
}

double stored_routes_size(const json_t *routes) {
    double size = 0;
    for (size_t i = 0; i < json_array_size(routes); i++)
        size += size_of(json_array_get(routes, i));
    return size;
}

double stored_plan_frame_size(const StoredPlan *plan) {
    return (double)plan->glance.size - size_of(plan->outline);
}
