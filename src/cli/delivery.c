#include "cli/delivery.h"

#include <limits.h>
#include <stdlib.h>

const Flag DELIVERY_FLAGS[] = {
    {"route", "N", "Write only this route, counted from 1."},
    {"day", "NAME", "Write only the routes of this day."},
    {"split_tracks", NULL, "For gpx: begin a new track where one would run over itself."},
    {"start_clock", "HH:MM",
     "For csv, gpx and svg: the time of day at which the plan's time is 0."},
    {0},
};

bool read_delivery(const Arguments *arguments, Delivery *delivery, Faults *faults) {
    const char *text = arguments_flag(arguments, "route");
    char *end = NULL;
    long route = text ? strtol(text, &end, 10) : 0;
    if (text && (*end || route < 1 || route > INT_MAX))
        return fail(faults, STATUS_INVALID, "--route takes a whole number from 1, not \"%s\"",
                    text);
    *delivery = (Delivery){(Format)arguments->format, (int)route,
                           arguments_flag(arguments, "split_tracks") != NULL,
                           read_start_clock(arguments_flag(arguments, "start_clock"), faults),
                           arguments_flag(arguments, "day")};
    return faults->status == STATUS_OK;
}
