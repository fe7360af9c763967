#include "formats/exports/week.h"

#include "formats/escape.h"
#include "formats/exports/symbols.h"
#include "model/days.h"

static int place_of(const Instance *instance, const Step *step) {
    return step->item + (step->type == STEP_STOP ? instance->link_count : 0);
}

/* By link, and then by stop: the days on which the plan serves it. NULL when memory runs out. */
static const Days *days_served(Export *export) {
    const Instance *instance = export->instance;
    const Solution *solution = export->solution;
    Days *days = ARENA_NEW(&export->arena, Days, instance->link_count + instance->stop_count);
    for (int i = 0; days && i < solution->route_count; i++) {
        const Route *route = &solution->routes[i];
        for (const Step *step = route->steps; step < route->steps + route->step_count; step++)
            if (step_need(instance, step))
                days[place_of(instance, step)] |= days_of_one(route->day);
    }
    return days;
}

bool has_repeated_work(Export *export) {
    const Days *days = days_served(export);
    for (int i = 0; days && i < export->instance->link_count + export->instance->stop_count; i++)
        if (days_count(days[i]) > 1)
            return true;
    return false;
}

/* The steps of one type on one day or, if that is NONE, the work that is done on several. */
typedef struct {
    const Canvas *canvas;
    const Days *served;
    StepType type;
    int day;
} Group;

static bool belongs(const Group *group, const Route *route, const Step *step) {
    if (step->type != group->type)
        return false;
    Days days = step->type == STEP_DRIVE
                    ? days_of_one(route->day)
                    : group->served[place_of(group->canvas->export->instance, step)];
    return group->day == NONE ? days_count(days) > 1 && route->day == days_first(days)
                              : days == days_of_one(group->day);
}

static const char *colour_of(const Group *group) {
    return group->day == NONE ? REPEATED_COLOUR : palette_colour(group->day);
}

static void trace_route(const Group *group, const Route *route) {
    const Step *end = route->steps + route->step_count;
    for (const Step *step = route->steps; step < end; step++) {
        if (!belongs(group, route, step))
            continue;
        const Step *first = step;
        while (step + 1 < end && belongs(group, route, step + 1))
            step++;
        canvas_trace(group->canvas, first, step);
    }
}

static void draw_lines(const Group *group) {
    Export *export = group->canvas->export;
    bool dashed = group->type == STEP_DRIVE && export->instance->link_count > 0;
    buffer_format(&export->out, "<path stroke=\"%s\" %s d=\"", colour_of(group),
                  dashed ? DEADHEAD : SERVED);
    for (int i = 0; i < export->solution->route_count; i++)
        trace_route(group, &export->solution->routes[i]);
    buffer_add_text(&export->out, "\"><title>");
    escape_xml(&export->out,
               group->day == NONE ? "on several days" : export->instance->days[group->day]);
    buffer_add_text(&export->out, "</title></path>\n");
}

static void draw_stops(const Group *group) {
    const Solution *solution = group->canvas->export->solution;
    for (int i = 0; i < solution->route_count; i++) {
        const Route *route = &solution->routes[i];
        for (const Step *step = route->steps; step < route->steps + route->step_count; step++)
            if (belongs(group, route, step))
                put_on_node(group->canvas, DOT, step->from, colour_of(group));
    }
}

void draw_week(const Canvas *canvas) {
    const Days *served = days_served(canvas->export);
    int days = served ? canvas->export->instance->day_count : NONE;
    for (int day = 0; day < days; day++)
        draw_lines(&(Group){canvas, served, STEP_DRIVE, day});
    for (int day = NONE; day < days; day++)
        draw_lines(&(Group){canvas, served, STEP_SERVE, day});
    for (int day = NONE; day < days; day++)
        draw_stops(&(Group){canvas, served, STEP_STOP, day});
}
