#include "graph/units.h"

#include <math.h>

#include "base/minmax.h"
#include "graph/rates.h"
#include "model/days.h"
#include "model/geometry.h"

enum { MAX_DECIMALS = 12, ORDERS = 64 };

#define NARROW_PATH 0x1p28 /* half of NARROW_NO_WAY */
#define LARGEST_SUM 0x1p56
#define LARGEST_STEP 0x1p47 /* of one path or service: the search packs these with an index */
/* Rounding is harmless while a short link still spans this many units. */
#define FINE_ENOUGH 100

/* What a scale has to hold. */
typedef struct {
    int decimals;   /* that make every number whole; past MAX_DECIMALS, none do */
    double path;    /* no deadhead path is longer */
    double largest; /* service */
    double sum;     /* of what a plan can use beside its paths */
    int64_t hops_by_order[2 * ORDERS], hops; /* positive deadhead values, by binary exponent */
} Survey;

typedef struct {
    Rates rates; /* of the vehicle at hand */
    Survey cost, time;
    bool time_is_cost;
    double slowest;   /* the most time for a unit of cost, of any deadhead */
    double free_time; /* of all the deadheads that cost nothing */
} Surveys;

static bool is_whole(double value) {
    return fabs(value - nearbyint(value)) <= 4e-16 * value;
}

static double power_of_ten(int exponent) {
    static const double powers[] = {1,   1e1, 1e2, 1e3,  1e4,  1e5, 1e6,
                                    1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    return exponent >= 0 && exponent <= MAX_DECIMALS ? powers[exponent] : pow(10, exponent);
}

static void note(Survey *survey, double value) {
    while (isfinite(value) && survey->decimals <= MAX_DECIMALS &&
           !is_whole(value * power_of_ten(survey->decimals)))
        survey->decimals++;
}

static void note_used(Survey *survey, double value, double times) {
    note(survey, value);
    survey->sum += value * times;
}

static void note_hop(Survey *survey, double value) {
    note(survey, value);
    if (value > 0) {
        survey->hops_by_order[ORDERS + max_int(min_int(ilogb(value), ORDERS - 1), -ORDERS)]++;
        survey->hops++;
    }
}

static void note_deadhead(Surveys *surveys, Effort effort, double times) {
    note_hop(&surveys->cost, effort.cost);
    note_hop(&surveys->time, effort.time);
    surveys->cost.path += effort.cost * times;
    surveys->time.path += effort.time * times;
    surveys->time_is_cost &= effort.cost == effort.time;
    if (effort.cost > 0)
        surveys->slowest = fmax(surveys->slowest, effort.time / effort.cost);
    else
        surveys->free_time += effort.time * fmax(times, 1);
}

static void survey_links(Surveys *surveys, const Instance *instance) {
    Rates rates = surveys->rates;
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        note_deadhead(surveys, effort_of_drive(rates, link->drive[FORWARD]), 1);
        if (!link->oneway)
            note_deadhead(surveys, effort_of_drive(rates, link->drive[BACKWARD]), 1);
    }
    for (int i = 0; i < instance->turn_count; i++)
        note_deadhead(surveys, effort_of_move(rates, instance->turns[i].effort), 1);
    for (int i = 0; i < instance->manoeuvre_count; i++)
        note_deadhead(surveys, effort_of_move(rates, instance->manoeuvres[i].effort), 1);
    for (int kind = 0; kind < TURN_KINDS; kind++) {
        double cost = instance->turn_costs[kind];
        note_deadhead(surveys, effort_of_move(rates, (Effort){cost, cost}),
                      2.0 * instance->link_count);
    }
}

static void survey_matrix(Surveys *surveys, const Instance *instance) {
    Effort longest = {0};
    bool has_holes = false;
    for (int from = 0; from < instance->node_count; from++) {
        for (int to = 0; to < instance->node_count; to++) {
            Effort hop = effort_of_drive(surveys->rates, travel_hop(instance, from, to));
            has_holes |= isinf(hop.cost);
            if (isinf(hop.cost))
                continue;
            note_deadhead(surveys, hop, 0);
            longest = (Effort){fmax(longest.cost, hop.cost), fmax(longest.time, hop.time)};
        }
    }
    /* A cheapest path costs no more than the direct hop, but it may take longer. */
    surveys->cost.path = longest.cost * (has_holes ? instance->node_count : 1);
    surveys->time.path =
        surveys->time_is_cost ? surveys->cost.path : longest.time * instance->node_count;
}

static void survey_metric(Surveys *surveys, const Instance *instance) {
    double radius = 0;
    for (int node = 1; node < instance->node_count; node++)
        radius = fmax(radius, travel_hop(instance, 0, node).cost);
    double length =
        2 * radius * (1 + 1e-9) + 2 * (instance->travel.kind == TRAVEL_EUCLIDEAN_ROUNDED);
    Effort unit = effort_of_drive(surveys->rates, (Effort){1, 1 / instance->travel.speed});
    surveys->cost.path = length * unit.cost;
    surveys->time.path = length * unit.time;
    surveys->time_is_cost &= unit.cost == unit.time;
    if (instance->travel.kind != TRAVEL_EUCLIDEAN_ROUNDED)
        surveys->cost.decimals = surveys->time.decimals = MAX_DECIMALS + 1;
    note(&surveys->cost, unit.cost);
    note(&surveys->time, unit.time);
}

static void survey_paths(Surveys *surveys, const Instance *instance) {
    Effort longest = {surveys->cost.path, surveys->time.path};
    surveys->cost.path = surveys->time.path = 0;
    if (instance->travel.kind == TRAVEL_LINKS)
        survey_links(surveys, instance);
    else if (instance->travel.kind == TRAVEL_MATRIX)
        survey_matrix(surveys, instance);
    else
        survey_metric(surveys, instance);
    /* A path may pass a link again in the middle of a manoeuvre. */
    double repeats = instance->manoeuvre_count ? 2 : 1;
    surveys->cost.path = fmax(repeats * surveys->cost.path, longest.cost);
    surveys->time.path = fmax(repeats * surveys->time.path, longest.time);
}

static void note_windows(Survey *survey, Windows windows, double times) {
    for (int i = 0; i < windows.count; i++) {
        note_used(survey, windows.items[i].open, i + 1 == windows.count ? times : 0);
        note(survey, windows.items[i].close);
    }
}

static int all_passes(const Link *link) {
    return link->passes * need_most_days(&link->need);
}

static void survey_task(Surveys *surveys, Effort serve, const Need *need, int passes) {
    note_used(&surveys->cost, serve.cost, passes);
    surveys->cost.largest = fmax(surveys->cost.largest, serve.cost);
    note_used(&surveys->cost, need->penalty, 1);
    note_used(&surveys->time, serve.time, passes);
    note_windows(&surveys->time, need->windows, passes);
}

/* Returns how many tasks there are at most. */
static double survey_work(Surveys *surveys, const Instance *instance) {
    Rates rates = surveys->rates;
    double tasks = 1;
    for (const Stop *stop = instance->stops; stop < instance->stops + instance->stop_count;
         stop++) {
        survey_task(surveys, effort_of_work(rates, stop->serve), &stop->need,
                    need_most_days(&stop->need));
        tasks += need_most_days(&stop->need);
    }
    for (int i = 0; i < instance->link_count; i++) {
        const Link *link = &instance->links[i];
        for (int side = 0; link->required && side < 2; side++)
            survey_task(surveys, effort_of_move(rates, link->serve[side]), &link->need,
                        all_passes(link));
        tasks += 2 * link->required * all_passes(link);
    }
    for (int i = 0; i < instance->facility_count; i++) {
        Effort visit = effort_of_work(rates, instance->facilities[i].visit);
        note_used(&surveys->cost, visit.cost, tasks);
        note_used(&surveys->time, visit.time, tasks);
        note_windows(&surveys->time, instance->facilities[i].windows, tasks);
    }
    return tasks;
}

static void survey_vehicle(Surveys *surveys, const Vehicle *vehicle, double tasks) {
    note_used(&surveys->cost, vehicle->fixed_cost, tasks);
    note_used(&surveys->time, vehicle->shift.open, tasks);
    note(&surveys->time, vehicle->shift.close);
    note(&surveys->time, vehicle->max_duration);
    note(&surveys->time, vehicle->overtime.after);
    for (int i = 0; i < vehicle->break_count; i++) {
        note_used(&surveys->time, vehicle->breaks[i].duration, tasks);
        note_used(&surveys->time, vehicle->breaks[i].after.open, tasks);
        note(&surveys->time, vehicle->breaks[i].after.close);
    }
}

/* Waiting, breaks and overtime are paid by the unit of time, so all times must be known first. */
static void survey_wages(Surveys *surveys, const Instance *instance, double tasks) {
    double unit = 1 / power_of_ten(surveys->time.decimals);
    double dearest = 0;
    for (int i = 0; i < instance->vehicle_count; i++) {
        const Vehicle *vehicle = &instance->vehicles[i];
        note(&surveys->cost, vehicle->rates.time_cost * unit);
        note(&surveys->cost, vehicle->overtime.cost * unit);
        dearest = fmax(dearest, vehicle->rates.time_cost + vehicle->overtime.cost);
    }
    if (dearest > 0 && surveys->time.decimals > MAX_DECIMALS)
        surveys->cost.decimals = MAX_DECIMALS + 1;
    surveys->cost.sum += dearest * (surveys->time.sum + 3 * tasks * surveys->time.path);
}

/* The lower quartile of the deadhead values, roughly. */
static double short_hop(const Survey *survey) {
    int64_t seen = 0;
    for (int order = 0; survey->hops && order < 2 * ORDERS; order++) {
        seen += survey->hops_by_order[order];
        if (seen * 4 >= survey->hops)
            return ldexp(1.5, order - ORDERS);
    }
    return INFINITY;
}

/* The scale with the fewest decimals that is exact, or else the most that keep `size` in `room`. */
static Scale fit(const Survey *survey, double size, double room) {
    int decimals = min_int(survey->decimals, MAX_DECIMALS);
    while (decimals > -40 && size * power_of_ten(decimals) > room)
        decimals--;
    return (Scale){power_of_ten(decimals), decimals == survey->decimals};
}

static Scale choose(const Survey *survey, double tasks, bool *narrow) {
    /* A task brings up to three paths, and one that does not exist counts as four. */
    Scale wide = fit(survey, survey->sum + 12 * tasks * survey->path, LARGEST_SUM);
    Scale single = fit(survey, fmax(survey->path, survey->largest), LARGEST_STEP);
    if (single.factor < wide.factor)
        wide = single;
    /* Rounding up adds at most a unit a hop. */
    Scale tight = fit(survey, survey->path, fmax(NARROW_PATH - (double)survey->hops, 1));
    if (wide.factor <= tight.factor)
        return wide;
    if (short_hop(survey) * tight.factor >= FINE_ENOUGH)
        return tight;
    *narrow = false;
    return wide;
}

static Scale choose_load(const Instance *instance, int dimension) {
    Survey survey = {0};
    for (const Link *link = instance->links; link < instance->links + instance->link_count;
         link++) {
        note_used(&survey, link_demand(link, FORWARD)[dimension], all_passes(link));
        note_used(&survey, link_demand(link, BACKWARD)[dimension], all_passes(link));
    }
    for (int i = 0; i < instance->stop_count; i++)
        note_used(&survey, instance->stops[i].need.demand[dimension],
                  need_most_days(&instance->stops[i].need));
    return fit(&survey, survey.sum, 0x1p50);
}

Units units_choose(const Instance *instance, const Vehicle *const *vehicles, int count, bool timed,
                   double dearest_path) {
    Surveys surveys = {.time_is_cost = true};
    double tasks = 0;
    for (int i = 0; i < count; i++) {
        surveys.rates = vehicles[i]->rates;
        survey_paths(&surveys, instance);
        tasks = survey_work(&surveys, instance);
    }
    for (int i = 0; i < instance->vehicle_count; i++)
        survey_vehicle(&surveys, &instance->vehicles[i], tasks);
    if (dearest_path < surveys.cost.path) {
        surveys.cost.path = dearest_path;
        surveys.time.path =
            fmin(surveys.time.path, surveys.slowest * dearest_path + surveys.free_time);
    }

    survey_wages(&surveys, instance, tasks);

    Units units = {.timed = timed, .time_is_cost = timed && surveys.time_is_cost, .narrow = true};
    if (units.time_is_cost) {
        surveys.cost.decimals = max_int(surveys.cost.decimals, surveys.time.decimals);
        surveys.cost.sum += surveys.time.sum;
    }
    units.time = units.cost = choose(&surveys.cost, tasks, &units.narrow);
    if (timed && !units.time_is_cost)
        units.time = choose(&surveys.time, tasks, &units.narrow);
    units.no_way = NARROW_NO_WAY;
    if (!units.narrow)
        units.no_way += (Cost)(4 * surveys.cost.path * units.cost.factor);
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++)
        units.load[dimension] = choose_load(instance, dimension);
    return units;
}

int64_t scale_amount(Scale scale, double amount) {
    double scaled = min_real(amount * scale.factor, (double)BOUNDLESS);
    /* A table of hops asks for millions, and this usual case needs no call into libm. */
    if (scaled >= 0 && scaled == (double)(int64_t)scaled)
        return (int64_t)scaled;
    return (int64_t)(is_whole(scaled) ? nearbyint(scaled) : ceil(scaled));
}

int64_t scale_limit(Scale scale, double limit) {
    /* Thirds that are rounded up still fill a whole: the verifier allows twice this slack. */
    double slack = scale.exact ? 1 : 1 + 5e-10;
    double scaled = fmin(limit * scale.factor * slack, (double)BOUNDLESS);
    return (int64_t)(is_whole(scaled) ? nearbyint(scaled) : floor(scaled));
}

Leg scale_effort(const Units *units, Effort effort) {
    if (isinf(effort.cost))
        return (Leg){units->no_way, 0};
    return (Leg){scale_amount(units->cost, effort.cost),
                 units->timed ? scale_amount(units->time, effort.time) : 0};
}

Leg scale_deadhead(const Units *units, Effort effort) {
    Leg leg = scale_effort(units, effort);
    bool too_long = leg.cost >= units->no_way || (units->narrow && leg.time >= NARROW_NO_WAY);
    return too_long ? (Leg){units->no_way, 0} : leg;
}

Time scale_time_down(const Units *units, double time) {
    double scaled = fmin(time * units->time.factor, (double)LARGEST_LEG_TIME);
    return units->timed ? (Time)(is_whole(scaled) ? nearbyint(scaled) : floor(scaled)) : 0;
}
