/* CSV that a crew can follow: a row for each stretch. */
#include <math.h>

#include "formats/escape.h"
#include "formats/exports/addresses.h"
#include "formats/exports/road_words.h"
#include "formats/exports/sheet.h"
#include "formats/exports/stretches.h"
#include "formats/json_out.h"

/* The columns for days, names, passes, breaks and bins are there only where a plan can fill them.
 */
typedef struct {
    Export *export;
    bool has_names, has_passes, has_breaks;
} CrewSheet;

typedef struct {
    const char *action, *turn, *street, *until;
    double distance, time;
    const double *load;
    const char *pass;
    const Step *rest; /* the break, if the row is one */
    double bins;
} Row;

static void put_row(const CrewSheet *sheet, int index, int number, const Row *row) {
    Export *export = sheet->export;
    const Instance *instance = export->instance;
    const Route *route = &export->solution->routes[index];
    Buffer *out = &export->out;
    escape_csv(out, route_id(export, index));
    put_cell(out, label_text(&instance->vehicles[route->vehicle].label));
    buffer_format(out, ",%d", number);
    put_clock(out, export->start_clock + row->time);
    put_cell(out, row->turn);
    put_cell(out, row->action);
    put_cell(out, row->street);
    put_cell(out, row->until);
    bool in_metres = instance->coordinates == COORDINATES_LON_LAT;
    buffer_format(out, ",%.15g", in_metres ? round(row->distance) : tidy_sum(row->distance));
    for (int dimension = 0; dimension < instance->dimensions; dimension++)
        buffer_format(out, ",%.15g", tidy_sum(row->load[dimension]));
    if (instance->day_count)
        put_cell(out, route_day(export, index));
    if (sheet->has_passes)
        put_cell(out, row->pass);
    if (sheet->has_breaks)
        put_clock(out, row->rest ? break_duration(instance, route, row->rest) : NAN);
    if (sheet->has_names)
        put_cell(out, route->name);
    if (instance->address_count && row->bins > 0)
        buffer_format(out, ",%.15g", tidy_sum(row->bins));
    else if (instance->address_count)
        put_cell(out, NULL);
    if (instance->attribution)
        put_cell(out, number == 0 ? instance->attribution : NULL);
    buffer_add_text(out, "\r\n");
}

static const char *street_of(Export *export, const Stretch *stretch) {
    const Instance *instance = export->instance;
    if (stretch->name || stretch->first->item == NONE)
        return stretch->name;
    if (instance->coordinates == COORDINATES_LON_LAT)
        return arena_format(&export->arena, "(%s)", describe_road(export, stretch));
    return arena_format(&export->arena, "link %s", instance->links[stretch->first->item].label.id);
}

static Row row_for(Export *export, const Route *route, const Stretch *stretch) {
    Row row = {stretch_action(export, stretch),
               stretch->turn,
               street_of(export, stretch),
               stretch->until,
               stretch->distance,
               stretch->first->time,
               stretch->last->load,
               .bins = stretch_bins(export, route, stretch)};
    /* A spreadsheet would turn "1/2" into a date. */
    if (stretch->passes)
        row.pass = arena_format(&export->arena, "%d of %d", stretch->pass, stretch->passes);
    if (stretch->first->type == STEP_BREAK)
        row.rest = stretch->first;
    return row;
}

static const char *depot_text(Export *export, int depot) {
    return arena_format(&export->arena, "depot %s",
                        label_text(&export->instance->depots[depot].label));
}

/* A step's load is what is on board after it. A vehicle that delivers leaves with that, and with
 * what its first step hands over, unless it has yet to load. */
static void find_starting_load(const Instance *instance, const Route *route, double *load) {
    const Step *first = route->steps;
    if (instance->flow != FLOW_DELIVER || route->step_count == 0 || first->type == STEP_FACILITY)
        return;
    for (int k = 0; k < instance->dimensions; k++)
        load[k] =
            first->load[k] + (step_need(instance, first) ? step_demand(instance, first)[k] : 0);
}

static void put_route(const CrewSheet *sheet, int index) {
    Export *export = sheet->export;
    const Route *route = &export->solution->routes[index];
    const Vehicle *vehicle = &export->instance->vehicles[route->vehicle];
    double load[MAX_DIMENSIONS] = {0};
    find_starting_load(export->instance, route, load);
    Row row = {"start", .street = depot_text(export, route->depot), .time = route->start_time,
               .load = load};
    int number = 0;
    put_row(sheet, index, number, &row);
    for (Stretch stretch = {0}; next_stretch(export, route, &stretch);) {
        row = row_for(export, route, &stretch);
        put_row(sheet, index, ++number, &row);
    }
    int end = vehicle->end_depot == NONE ? route->depot : vehicle->end_depot;
    put_row(sheet, index, ++number,
            &(Row){"finish", .street = vehicle->open_end ? row.street : depot_text(export, end),
                   .time = route->start_time + route->duration, .load = row.load});
}

static CrewSheet choose_columns(Export *export) {
    const Instance *instance = export->instance;
    CrewSheet sheet = {export};
    for (int i = 0; i < export->solution->route_count; i++)
        sheet.has_names |= export->solution->routes[i].name != NULL;
    for (int i = 0; i < instance->link_count; i++)
        sheet.has_passes |= instance->links[i].passes > 1;
    for (int i = 0; i < instance->vehicle_count; i++)
        sheet.has_breaks |= instance->vehicles[i].break_count > 0;
    return sheet;
}

void export_csv(Export *export) {
    Buffer *out = &export->out;
    CrewSheet sheet = choose_columns(export);
    buffer_add_text(out, "route,vehicle,step,time,turn,action,street,until,distance,load");
    for (int dimension = 1; dimension < export->instance->dimensions; dimension++)
        buffer_format(out, ",load_%d", dimension + 1);
    buffer_format(out, "%s%s%s%s%s%s\r\n", export->instance->day_count ? ",day" : "",
                  sheet.has_passes ? ",pass" : "", sheet.has_breaks ? ",duration" : "",
                  sheet.has_names ? ",route_name" : "",
                  export->instance->address_count ? ",bins" : "",
                  export->instance->attribution ? ",attribution" : "");
    for (int i = 0; i < export->route_count; i++)
        put_route(&sheet, export->routes[i]);
    add_bom_if_needed(out);
}
