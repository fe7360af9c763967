/* A route's clock: its shift, time windows and breaks, and what its duration costs. */
#include "model/verify_parts.h"

void verify_start(Drive *drive) {
    Route *route = drive->route;
    double shift_start = drive->vehicle->shift.open;
    if (isnan(route->start_time))
        route->start_time = shift_start;
    if (!within_limit(shift_start, route->start_time))
        verify_broken(drive->verifier, "/start_time",
                      "the route starts at %.15g, before the shift starts at %.15g",
                      route->start_time, shift_start);
    drive->clock = route->start_time;
}

static void wait_until(Drive *drive, double time) {
    if (time > drive->clock) {
        drive->route->waiting += time - drive->clock;
        drive->clock = time;
    }
}

void verify_windows(Drive *drive, Windows windows, const char *kind, const char *id) {
    for (int i = 0; i < windows.count; i++) {
        if (within_limit(drive->clock, windows.items[i].close)) {
            wait_until(drive, windows.items[i].open);
            return;
        }
    }
    if (windows.count > 0)
        verify_broken(drive->verifier, "",
                      "work at %s %s starts at %.15g, after its %stime window closes at %.15g",
                      kind, id, drive->clock, windows.count > 1 ? "last " : "",
                      windows_span(windows).close);
}

void verify_break(Drive *drive, Step *step) {
    const Vehicle *vehicle = drive->vehicle;
    Route *route = drive->route;
    step->time = drive->clock;
    if (drive->breaks_taken == vehicle->break_count) {
        verify_broken(drive->verifier, "", "no break is due: vehicle %s has %d", vehicle->label.id,
                      vehicle->break_count);
        return;
    }
    const Break *rest = &vehicle->breaks[drive->breaks_taken++];
    wait_until(drive, route->start_time + rest->after.open);
    step->time = drive->clock;
    if (!within_limit(drive->clock - route->start_time, rest->after.close))
        verify_broken(drive->verifier, "",
                      "break %d begins %.15g after the route's start, and must begin by %.15g",
                      drive->breaks_taken, drive->clock - route->start_time, rest->after.close);
    drive->clock += rest->duration;
    route->break_time += rest->duration;
}

static void check_breaks_left_out(const Drive *drive) {
    for (int i = drive->breaks_taken; i < drive->vehicle->break_count; i++) {
        double latest = drive->vehicle->breaks[i].after.close;
        if (!within_limit(drive->route->duration, latest))
            verify_broken(drive->verifier, "",
                          "the route lasts %.15g without break %d, which must begin by %.15g",
                          drive->route->duration, i + 1, latest);
    }
}

static void pay_for_time(Drive *drive) {
    const Vehicle *vehicle = drive->vehicle;
    Solution *solution = drive->verifier->solution;
    double duration = drive->route->duration;
    double overtime = fmax(duration - vehicle->overtime.after, 0);
    drive_spend(drive, (Effort){vehicle->rates.time_cost * duration, 0}, &solution->time_cost);
    drive_spend(drive, (Effort){vehicle->overtime.cost * overtime, 0}, &solution->overtime_cost);
}

void verify_end(Drive *drive) {
    const Vehicle *vehicle = drive->vehicle;
    Route *route = drive->route;
    route->duration = drive->clock - route->start_time;
    drive->verifier->solution->duration += route->duration;
    if (!within_limit(route->duration, vehicle->max_duration))
        verify_broken(drive->verifier, "",
                      "the route lasts %.15g, over the max_duration %.15g of vehicle %s",
                      route->duration, vehicle->max_duration, vehicle->label.id);
    if (!within_limit(drive->clock, vehicle->shift.close))
        verify_broken(drive->verifier, "", "the route ends at %.15g, after the shift ends at %.15g",
                      drive->clock, vehicle->shift.close);
    check_breaks_left_out(drive);
    pay_for_time(drive);
}
