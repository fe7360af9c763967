#include "search/split.h"

#include "search/facilities.h"

/* A route for a stretch of the tour, and the cost of the tour up to its end. */
typedef struct Cut {
    Cost cost;
    int first; /* its first place in the tour */
    int fleet;
    bool reversed;
    int next; /* once the best path is known: where the following route ends */
} Cut;

/* One task of a tour, and the ways on from it. */
typedef struct Chain {
    int mode;
    Leg before, through; /* from the tour's start to the task's start, and to its end */
    Load load;           /* of the tasks before it */
    int site, last_site; /* for unloading on the way to the next task, and on the way home */
    Leg unloading, home; /* what the visit to `site` adds, and the way home by `last_site` */
} Chain;

/* Tasks between two looks at the clock. */
enum { STRIDE = 16 };

bool splitter_init(Splitter *splitter, Run *run) {
    Arena *arena = &run->arena;
    int places = run->problem->task_count + 1;
    *splitter = (Splitter){run,
                           ARENA_NEW(arena, Cut, places),
                           {ARENA_NEW(arena, Chain, places), ARENA_NEW(arena, Chain, places)},
                           ARENA_NEW(arena, int, places),
                           ARENA_NEW(arena, int, places),
                           ARENA_NEW(arena, int, plan_capacity(run->problem)),
                           ARENA_NEW(arena, Leg, places)};
    return !arena->failed;
}

static Leg leg_minus(Leg a, Leg b) {
    return (Leg){a.cost - b.cost, a.time - b.time};
}

/* The way between two points, by the cheapest facility if there are any. */
static Leg way_by_facility(Run *run, int from, int to, int *site) {
    Cost cost = 0;
    *site = run->problem->facility_count
                ? facility_between(run->problem, &run->oracle, from, to, &cost)
                : NONE;
    if (*site == NONE)
        return oracle_leg(&run->oracle, from, to);
    const Mode *visit = &run->problem->modes[*site];
    return (Leg){cost, oracle_leg(&run->oracle, from, visit->entry).time + visit->time +
                           oracle_leg(&run->oracle, visit->exit, to).time};
}

static void link_chain(Splitter *splitter, const int *tour, int count, bool reversed) {
    Run *run = splitter->run;
    const Problem *problem = run->problem;
    Chain *chain = splitter->chains[reversed];
    for (int i = 0; i < count; i++)
        chain[i].mode = reversed ? problem->modes[tour[count - 1 - i]].reverse : tour[i];
    for (int i = 0; i < count; i++) {
        const Mode *mode = &problem->modes[chain[i].mode];
        int next = problem->modes[chain[min_int(i + 1, count - 1)].mode].entry;
        Leg onward = oracle_leg(&run->oracle, mode->exit, next);
        chain[i].through = leg_add(chain[i].before, (Leg){mode->cost, mode->time});
        chain[i].unloading =
            leg_minus(way_by_facility(run, mode->exit, next, &chain[i].site), onward);
        chain[i].home = way_by_facility(
            run, mode->exit, problem->modes[problem->fleets[0].end].entry, &chain[i].last_site);
        chain[i + 1].before = leg_add(chain[i].through, onward);
        chain[i + 1].load = chain[i].load + problem->tasks[mode->task].demand[0];
    }
}

static void offer_route(Splitter *splitter, int first, int end, Cut route) {
    route.cost += splitter->cuts[first].cost;
    route.first = first;
    if (route.cost < splitter->cuts[end].cost)
        splitter->cuts[end] = route;
}

/* A task alone may be turned or may take another facility, so that every tour has a split. */
static void offer_single_route(Splitter *splitter, int place, int fleet) {
    Run *run = splitter->run;
    int task = run->problem->modes[splitter->chains[0][place].mode].task;
    fleet = fleet == NONE ? nearest_fleet(run->problem, &run->oracle, task) : fleet;
    offer_route(splitter, place, place + 1,
                (Cut){single_route(run->problem, &run->oracle, fleet, task).cost, .fleet = fleet});
}

static void offer_single_trips(Splitter *splitter, int first, int count, int fleet_index) {
    Run *run = splitter->run;
    const Mode *modes = run->problem->modes;
    const Fleet *fleet = &run->problem->fleets[fleet_index];
    const Chain *chain = splitter->chains[0];
    Leg out = oracle_leg(&run->oracle, modes[fleet->start].exit, modes[chain[first].mode].entry);
    for (int last = first + 1;
         last < count && chain[last + 1].load - chain[first].load <= fleet->capacity[0]; last++) {
        Leg so_far = leg_add(out, leg_minus(chain[last].through, chain[first].before));
        Leg home = oracle_leg(&run->oracle, modes[chain[last].mode].exit, modes[fleet->end].entry);
        if (so_far.time > fleet->max_duration || out.cost >= problem_no_way(run->problem) ||
            chain[last].before.cost - chain[last - 1].through.cost >= problem_no_way(run->problem))
            return;
        if (home.cost < problem_no_way(run->problem) &&
            so_far.time + home.time <= fleet->max_duration)
            offer_route(splitter, first, last + 1,
                        (Cut){fleet->fixed_cost + so_far.cost + home.cost, .fleet = fleet_index});
    }
}

/* Finds the cheapest facility visits of the routes from `first` to each later task before `end`,
 * and offers those routes unless `count`, the tour's length, is 0. The queue holds the places where
 * the trip at hand could begin, by rising cost. */
static void sweep_trips(Splitter *splitter, bool reversed, int first, int end, int count) {
    Run *run = splitter->run;
    const Fleet *fleet = &run->problem->fleets[0];
    const Chain *chain = splitter->chains[reversed];
    Leg out = oracle_leg(&run->oracle, run->problem->modes[fleet->start].exit,
                         run->problem->modes[chain[first].mode].entry);
    int head = 0;
    int tail = 0;
    splitter->trips[first] = (Leg){0};
    for (int last = first; last < end; last++) {
        while (tail > head &&
               leg_less(splitter->trips[last], splitter->trips[splitter->queue[tail - 1]]))
            tail--;
        splitter->queue[tail++] = last;
        while (chain[last + 1].load - chain[splitter->queue[head]].load > fleet->capacity[0])
            head++;
        Leg unloadings = splitter->trips[splitter->queue[head]];
        Leg so_far = leg_add(out, leg_minus(chain[last].through, chain[first].before));
        Leg whole = leg_add(leg_add(so_far, unloadings), chain[last].home);
        if (so_far.time > fleet->max_duration)
            return;
        splitter->previous[last + 1] = splitter->queue[head];
        splitter->trips[last + 1] = leg_add(unloadings, chain[last].unloading);
        if (count && last > first && whole.time <= fleet->max_duration)
            offer_route(splitter, reversed ? count - 1 - last : first,
                        reversed ? count - first : last + 1,
                        (Cut){fleet->fixed_cost + whole.cost, .reversed = reversed});
    }
}

/* Fills splitter->visits from the back, and returns the first that it wrote. */
static int list_visits(Splitter *splitter, const Cut *cut, int end, int count) {
    const Chain *chain = splitter->chains[cut->reversed];
    int first = cut->reversed ? count - end : cut->first;
    int place = plan_capacity(splitter->run->problem);
    end = cut->reversed ? count - cut->first : end;
    if (splitter->run->problem->facility_count)
        sweep_trips(splitter, cut->reversed, first, end, 0);
    for (int last = end - 1, unloads = end; last >= first; last--) {
        if (splitter->run->problem->facility_count && last + 1 == unloads) {
            splitter->visits[--place] = unloads == end ? chain[last].last_site : chain[last].site;
            unloads = splitter->previous[unloads];
        }
        splitter->visits[--place] = chain[last].mode;
    }
    return place;
}

static void write_routes(Splitter *splitter, int count, Plan *plan) {
    Run *run = splitter->run;
    Cut *cuts = splitter->cuts;
    for (int end = count; end > 0; end = cuts[end].first)
        cuts[cuts[end].first].next = end;
    for (int first = 0; first < count; first = cuts[first].next) {
        const Cut *cut = &cuts[cuts[first].next];
        if (cuts[first].next == first + 1) {
            int task = run->problem->modes[splitter->chains[0][first].mode].task;
            SingleRoute single = single_route(run->problem, &run->oracle, cut->fleet, task);
            plan_add_route(plan, cut->fleet, single.visits, single.count);
        } else {
            int place = list_visits(splitter, cut, cuts[first].next, count);
            plan_add_route(plan, cut->fleet, &splitter->visits[place],
                           plan_capacity(run->problem) - place);
        }
    }
}

static void begin(Splitter *splitter, const int *tour, int count) {
    link_chain(splitter, tour, count, false);
    for (int place = 0; place <= count; place++)
        splitter->cuts[place].cost = place ? INT64_MAX : 0;
}

bool split_tour(Splitter *splitter, const int *tour, int count, int fleet, Plan *plan) {
    begin(splitter, tour, count);
    for (int first = 0; first < count; first++) {
        if (first % STRIDE == STRIDE - 1 && run_is_cut_short(splitter->run))
            return false;
        offer_single_route(splitter, first, fleet);
        for (int other = 0; other < splitter->run->problem->fleet_count; other++)
            if (fleet == NONE || other == fleet)
                offer_single_trips(splitter, first, count, other);
    }
    write_routes(splitter, count, plan);
    return true;
}

bool split_with_facilities(Splitter *splitter, const int *tour, int count, Plan *plan) {
    if (!splitter->run->problem->facility_count)
        return split_tour(splitter, tour, count, 0, plan);
    begin(splitter, tour, count);
    link_chain(splitter, tour, count, true);
    for (int place = 0; place < count; place++) {
        if (place % STRIDE == STRIDE - 1 && run_is_cut_short(splitter->run))
            return false;
        /* The routes that begin here, and the reversed ones, which end here in the tour. */
        offer_single_route(splitter, place, 0);
        sweep_trips(splitter, false, place, count, count);
        sweep_trips(splitter, true, count - 1 - place, count, count);
    }
    write_routes(splitter, count, plan);
    return true;
}
