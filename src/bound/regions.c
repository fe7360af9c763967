/* How many routes, trips and passes the work in a region takes. */
#include <math.h>

#include "bound/relaxation.h"

/* The limit is widened slightly, because sums carry rounding errors and the verifier has a small
 * tolerance. */
static int times_needed(double amount, double limit) {
    return (int)fmin(ceil(amount / (limit * (1 + 1e-8) + 1e-5) - 1e-6), 1e8);
}

int fewest_trips(const Relaxation *relaxation, const Workload *workload) {
    int trips = workload->tasks > 0;
    for (int dimension = 0; trips && dimension < MAX_DIMENSIONS; dimension++)
        if (workload->of[dimension] > relaxation->limits[dimension])
            trips = max_int(trips,
                            times_needed(workload->of[dimension], relaxation->limits[dimension]));
    return min_int(trips, workload->tasks);
}

/* A route has for these tasks only the time that is left beside its ways out and home. */
int fewest_routes(const Relaxation *relaxation, const Workload *workload) {
    int routes = relaxation->has_facilities ? 1 : fewest_trips(relaxation, workload);
    double left = fmax(relaxation->limits[SERVICE_TIME] * (1 + 1e-8) - workload->approach.out -
                           workload->approach.home,
                       0);
    if (workload->of[SERVICE_TIME] > left)
        routes = max_int(routes, times_needed(workload->of[SERVICE_TIME], left));
    return min_int(routes, workload->tasks);
}

Region region_of_junction(const Relaxation *relaxation, int junction) {
    const Junction *own = &relaxation->junctions[junction];
    Region region = {own->workload, 0, own->is_depot, own->is_facility};
    for (int at = own->first; at < own[1].first; at++) {
        const Workload *workload = &relaxation->streets[relaxation->incident[at]].workload;
        workload_add(&region.workload, workload, 1);
        region.crossing += workload->tasks;
    }
    return region;
}

/* Routes are closed, so they cross any border an even number of times. Each route that serves a
 * region without a depot must enter it, and each trip that serves a region without a facility must
 * leave it. If a region has all the facilities and no depot, every route of the plan must enter
 * it. */
int passes_needed(const Relaxation *relaxation, const Region *region) {
    int visits = region->depots == 0 ? fewest_routes(relaxation, &region->workload) : 0;
    if (relaxation->has_facilities && region->facilities == 0)
        visits = max_int(visits, fewest_trips(relaxation, &region->workload));
    if (relaxation->has_facilities && region->depots == 0 &&
        region->facilities == relaxation->facility_junctions)
        visits = relaxation->routes;
    return max_int(2 * visits - region->crossing, region->crossing % 2);
}

bool require_duration(Relaxation *relaxation, double duration) {
    int before = relaxation->routes;
    if (before == 0 || !(duration > relaxation->limits[SERVICE_TIME]))
        return false;
    int routes =
        min_int(times_needed(duration, relaxation->limits[SERVICE_TIME]), relaxation->task_count);
    if (routes <= before)
        return false;
    relaxation->routes = routes;
    relaxation->constant += relaxation->fixed_cost * (routes - before) +
                            relaxation->visit_cost * (max_int(routes, relaxation->trips) -
                                                      max_int(before, relaxation->trips));
    return true;
}
