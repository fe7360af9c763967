/* CSV that a crew can follow: a row for each stretch. */
#include <math.h>

#include "formats/escape.h"
#include "formats/exports/stretches.h"
#include "formats/json_out.h"

typedef struct {
    const char *action, *turn, *street, *until;
    double distance, time;
    const double *load;
} Row;

static void put_cell(Buffer *out, const char *text) {
    buffer_add(out, ",", 1);
    escape_csv(out, text ? text : "");
}

static void put_row(Export *export, int route, int number, const Row *row) {
    const Instance *instance = export->instance;
    Buffer *out = &export->out;
    double clock = floor(export->start_clock + row->time + 0.5);
    buffer_format(out, "%d", route + 1);
    put_cell(out, label_text(&instance->vehicles[export->solution->routes[route].vehicle].label));
    buffer_format(out, ",%d,%02.0f:%02.0f:%02.0f", number, floor(clock / 3600),
                  floor(fmod(clock, 3600) / 60), fmod(clock, 60));
    put_cell(out, row->turn);
    put_cell(out, row->action);
    put_cell(out, row->street);
    put_cell(out, row->until);
    bool in_metres = instance->coordinates == COORDINATES_LON_LAT;
    buffer_format(out, ",%.15g", in_metres ? round(row->distance) : tidy_sum(row->distance));
    for (int dimension = 0; dimension < instance->dimensions; dimension++)
        buffer_format(out, ",%.15g", tidy_sum(row->load[dimension]));
    if (instance->attribution)
        put_cell(out, number == 0 ? instance->attribution : NULL);
    buffer_add_text(out, "\r\n");
}

static const char *street_of(Export *export, const Stretch *stretch) {
    const Instance *instance = export->instance;
    if (stretch->name || stretch->first->item == NONE)
        return stretch->name;
    if (instance->coordinates == COORDINATES_LON_LAT)
        return "(unnamed)";
    return arena_format(&export->arena, "link %s", instance->links[stretch->first->item].label.id);
}

static void put_route(Export *export, int index) {
    static const double empty[MAX_DIMENSIONS] = {0};
    const Instance *instance = export->instance;
    const Route *route = &export->solution->routes[index];
    Row row = {"start", .street = label_text(&instance->depots[route->depot].label),
               .time = route->start_time, .load = empty};
    int number = 0;
    row.street = arena_format(&export->arena, "depot %s", row.street);
    put_row(export, index, number, &row);
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);) {
        row = (Row){stretch_action(export, &stretch),
                    stretch.turn,
                    street_of(export, &stretch),
                    stretch.until,
                    stretch.distance,
                    stretch.first->time,
                    stretch.last->load};
        put_row(export, index, ++number, &row);
    }
    int end = instance->vehicles[route->vehicle].end_depot;
    const Label *depot = &instance->depots[end == NONE ? route->depot : end].label;
    put_row(export, index, ++number,
            &(Row){"finish", .street = arena_format(&export->arena, "depot %s", label_text(depot)),
                   .time = route->start_time + route->duration, .load = row.load});
}

/* Excel reads UTF-8 only after a byte-order mark, but the mark confuses other programs. So it is
 * added only if the text is not ASCII. */
static void add_bom_if_needed(Buffer *out) {
    bool ascii = true;
    for (size_t i = 0; i < out->size; i++)
        ascii &= (unsigned char)out->bytes[i] < 0x80;
    if (ascii || out->failed)
        return;
    Buffer marked = {0};
    buffer_add_text(&marked, "\xEF\xBB\xBF");
    buffer_add(&marked, out->bytes, out->size);
    buffer_free(out);
    *out = marked;
}

void export_csv(Export *export) {
    Buffer *out = &export->out;
    buffer_add_text(out, "route,vehicle,step,time,turn,action,street,until,distance,load");
    for (int dimension = 1; dimension < export->instance->dimensions; dimension++)
        buffer_format(out, ",load_%d", dimension + 1);
    buffer_add_text(out, export->instance->attribution ? ",attribution\r\n" : "\r\n");
    for (int route = export->first_route; route < export->past_route; route++)
        put_route(export, route);
    add_bom_if_needed(out);
}
