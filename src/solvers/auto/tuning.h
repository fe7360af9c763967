/* The one set of defaults, chosen by measurement on the public instances. Temperatures are in units
 * of the spacing between tasks. */
#pragma once

/* ---- Prices of excess ---- */

/* Steady prices change once in PRICING_PERIOD iterations, by at most the fraction PRICE_STEP, and
 * aim for FEASIBLE_SHARE of the iterations to end without excess. See Adaptation. */
#define PRICING_PERIOD 100
#define PRICE_STEP 0.05
#define FEASIBLE_SHARE 0.7
/* The same three settings for oscillating prices. */
#define OSCILLATING_PERIOD 10
#define OSCILLATING_STEP 0.3
#define OSCILLATING_FEASIBLE_SHARE 0.3
/* Above this temperature, compactness counts for less. */
#define OVERLAP_TEMPERATURE 2.0

/* ---- Pacing ---- */

/* The iterations that measure the speed get this share of the run, up to a limit. */
#define WARM_UP_SHARE 0.03
#define LONGEST_WARM_UP 1000.0

/* ---- Seeds, the tasks that iterations start from ---- */

/* A seed is drawn from a window of SEED_WINDOW consecutive tasks, which moves on by one task every
 * SEED_PACE iterations. */
#define SEED_WINDOW 64
#define SEED_PACE 2
/* Most streets of a good plan follow each other with no deadhead, and nothing can be saved there.
 * So of this many draws, the task with the longest deadheads beside it becomes the seed. */
#define SEED_DRAWS 3

/* An iteration's temperature is multiplied by the sparseness around its seed to this power, so that
 * a dense centre and its villages freeze at about the same time. The sparseness counts as at least
 * LEAST_SPARSENESS. */
#define LOCAL_HEAT 0.5
#define LEAST_SPARSENESS 0.05

/* ---- Ruin ---- */

/* A ruin removes about MEAN_REMOVED tasks, and at most LONGEST_STRING from one string. */
#define MEAN_REMOVED 9.0
#define LONGEST_STRING 9.0
/* SPLIT_SHARE of the strings leave up to LONGEST_KEPT tasks in their middle in place. */
#define SPLIT_SHARE 0.5
#define LONGEST_KEPT 30
/* A trip with at least this many tasks may lose several strings in one ruin. */
#define LONG_TRIP 40
/* A neighbour with no deadhead beside it is passed over with this chance. */
#define NO_DEADHEAD_SKIP 0.7
/* This share of the strings end at the longer of their task's two deadheads. */
#define AT_DEADHEAD_SHARE 0.5
/* A ruin that saves nothing can at best lead to an equal plan. This share of them are undone at
 * once. */
#define NO_SAVING_SKIP 0.9

/* This share of the ruins around a task with a choice of days keep to its present day. The others
 * remove each task from all its days. */
#define ONE_DAY_SHARE 0.7

/* ---- Recreate ---- */

/* An insertion tries the slots beside this many of the nearest tasks. */
#define NEAR_TASKS 14
#define NEAR_TASKS_WITH_WINDOWS 28
/* In one iteration out of every 1 + tasks / END_TASKS, an insertion also tries the first and last
 * slots of END_TRIPS trips that have room for the task. */
#define END_TRIPS 6
#define END_TASKS 64
/* If the best slot so far adds excess, the first and last slots of this many trips are tried. */
#define EXCESS_TRIPS 8
/* A new trip for a task is tried beside this many existing trips. */
#define NEW_TRIP_TRIES 12
/* This share of the insertions that would add excess search every trip with room. Under turn rules,
 * the same share of the other insertions try a new trip. */
#define FAR_SHARE 0.02
/* An insertion skips about one slot in this many, at random. */
#define BLINK_PERIOD 150
/* This share of the recreate steps put their first task in a new route. */
#define NEW_ROUTE_SHARE 0.01

/* ---- Ejection chains ---- */

/* They are used where a full trip holds fewer tasks than this. */
#define MOST_TASKS_FOR_EJECTIONS 80.0
/* A chain moves at most so many tasks. */
#define EJECTION_DEPTH 3
/* A task is tried beside so many of its nearest, and at the ends of so many trips. */
#define EJECTION_NEAR 6
#define EJECTION_TRIPS 8
/* From a trip with more tasks than this, ejections get rarer. */
#define EJECTION_TASKS 40.0

/* ---- Reshaping ---- */

/* The shares of the iterations that exchange tails or reverse a stretch, that move a route to
 * another fleet, and that place a route's facility visits anew. */
#define RECONNECT_SHARE 0.6
#define REASSIGN_SHARE 0.06
#define FACILITY_SHARE 0.1
/* The share of the iterations that move one facility visit to a random facility. */
#define RESITE_SHARE 0.05
/* The share of the iterations that try a cross exchange. */
#define CROSS_SHARE 0.2
/* The chance of switching a group of optional tasks on or off is this divided by the group's
 * size. */
#define OPTIONAL_SHARE 0.5
/* In a route with more tasks than this, the first three moves above get rarer. In a route with
 * fewer, the cross exchange does. */
#define LONG_ROUTE 40.0
/* A move joins the seed to one of its PARTNERS nearest tasks. It draws PARTNER_DRAWS of them, and
 * takes the one with the cheapest join. */
#define PARTNERS 10
#define PARTNER_DRAWS 6
/* An exchange of tails or a reversal, and a cross exchange, are tried up to so many times. */
#define RECONNECT_TRIES 2
#define CROSS_TRIES 3
/* The most tasks in a reversed stretch. */
#define LONGEST_REVERSAL 200
/* An exchange of tails may overload a trip by the demand of this many of its average tasks. */
#define TOLERATED_TASKS 3.0
/* A cross exchange swaps strings of up to CROSS_LENGTH tasks. The end of the second string is
 * sought among the CROSS_NEAR tasks nearest to the end of the first. */
#define CROSS_LENGTH 40
#define CROSS_NEAR 6
/* A cross exchange counts only this share of an overload's price, since the ruin that follows may
 * remove the overload. */
#define CROSS_LOAD 0.5
/* It is made only if its price is at most this many spacings above what would be accepted. */
#define CROSS_SLACK 0.5

/* ---- The giant tour ---- */

/* The most tasks in a piece: with links, without links, and under compactness. The last is small
 * because a tour wanders all over its piece. */
#define PIECE_TASKS 700.0
#define PIECE_STOPS 200.0
#define COMPACT_PIECE_TASKS 120.0
/* The tour gets TOUR_PER_TASK iterations for each task, but at most TOUR_SHARE of those left. */
#define TOUR_SHARE 0.3
#define TOUR_PER_TASK 2.0
/* The first plan fills a trip to about this share of its capacity, since the search can move little
 * between trips that are full. */
#define FIRST_FILL 0.96
/* The first and last temperatures of a piece's cooling. */
#define TOUR_HOT 0.3
#define TOUR_COLD 0.05

/* ---- Districts ---- */

/* The first and last temperatures of the main cooling. */
#define HOT 5.0
#define COLD 0.05
/* The first temperature of a cooling that should stay near its plan. */
#define GENTLE_HOT 0.4
/* With n < HOT_FROM iterations for each task, a cooling starts at HOT * (n /
 * HOT_FROM)^HOT_GROWTH. */
#define HOT_FROM 1000.0
#define HOT_GROWTH 0.5
/* A whole search with fewer iterations for a thread than SHORT_COOLING would end before its prices
 * of excess had found their level. They start as many times higher as it is too short, at most
 * SHORTEST_COOLING's worth, and their steps and the temperatures rise by the square root of that.
 */
#define SHORT_COOLING 60000.0
#define SHORTEST_COOLING 10000.0
/* The most tasks in a district's area. */
#define DISTRICT_TASKS 500
/* If the cooling has n iterations for each task, a round has ROUND_GROWTH * sqrt(n) for each task
 * of a district. That is lowered to allow LEAST_PASSES passes over the map, but never below
 * LEAST_ROUND. */
#define LEAST_ROUND 5.0
#define ROUND_GROWTH 2.0
#define LEAST_PASSES 6.0
/* Each step of repairing an infeasible district multiplies the prices of excess by this. */
#define REPAIR_RAISE 1.5
/* Where there are at least so many routes, with at most so many tasks on average, a district holds
 * dozens of them, and one or another always has excess unless the prices are higher. They aim at
 * this share of feasible iterations, and the cooling's first and last temperatures are multiplied
 * by these factors. */
#define SHORT_ROUTES_LEAST 24
#define SHORT_ROUTE_TASKS 50
#define SHORT_ROUTES_FEASIBLE_SHARE 0.998
#define SHORT_ROUTES_HOT 0.5
#define SHORT_ROUTES_COLD 0.75
/* Their districts also have fewer tasks, and this share of the usual iterations in a round. */
#define SHORT_ROUTES_DISTRICT_TASKS 300
#define SHORT_ROUTES_ROUND 0.6
/* During this first share of the cooling, chains of streets move only as a whole. */
#define COARSE_SHARE 0.6
/* While routes are being balanced, this share of the districts are centred on the longest route. */
#define GOAL_DISTRICT_SHARE 0.5
/* While routes are being removed, a route costs an extra SURPLUS_ROUTE_PRICE times the mean
 * overhead of a route, and a unit of time costs SURPLUS_TIME_COST times the mean cost per time. */
#define SURPLUS_ROUTE_PRICE 2.0
#define SURPLUS_TIME_COST 1.0

/* A re-plan begins with up to DISTURBED_PASSES passes over the disturbed tasks, each with its
 * DISTURBED_NEIGHBOURS nearest, in at most DISTURBED_SHARE of the cooling. It does so only if no
 * more than MOST_DISTURBED_SHARE of the tasks are disturbed. */
#define DISTURBED_PASSES 8
#define DISTURBED_NEIGHBOURS 20
#define DISTURBED_SHARE 0.9
#define MOST_DISTURBED_SHARE 0.1

/* ---- Time windows ---- */

/* These hold where most tasks have windows and routes are recombined. The nearest tasks then seldom
 * follow each other, so a plan freezes at this multiple of the usual temperature. A single
 * cooling's prices aim at this share of feasible iterations. */
#define WINDOWS_COLD 3.0
#define WINDOWS_FEASIBLE_SHARE 0.3

/* ---- Population ---- */

/* A population is bred if the run has at least this many iterations for each pair of tasks. */
#define EVOLVE_FROM 10.0
/* Its size is POPULATION_GROWTH times the square root of that number, up to a limit. */
#define POPULATION_GROWTH 2.3
#define LARGEST_POPULATION 30
/* Each founder, a member of the first generation, gets FOUNDER_PER_PAIR iterations for each pair of
 * tasks, and at least SHORTEST_FOUNDER. Together the founders get at most FOUNDING_SHARE of the
 * iterations left. */
#define FOUNDING_SHARE 0.4
#define FOUNDER_PER_PAIR 10.0
#define SHORTEST_FOUNDER 2000.0
/* The first and last temperatures of a founder's cooling. */
#define FOUNDER_HOT 2.0
#define FOUNDER_COLD 0.06
/* A child gets CHILD_PER_TASK iterations for each task, counting at most CHILD_TASKS tasks. */
#define CHILD_PER_TASK 16.0
#define CHILD_TASKS 200.0
/* The first and last temperatures of a child's cooling. */
#define CHILD_HOT 0.6
#define CHILD_COLD 0.05
/* Their steady prices aim at this share of feasible iterations. */
#define OFFSPRING_FEASIBLE_SHARE 0.45
/* OSCILLATING_SHARE of the founders and children begin with oscillating prices, for up to the share
 * OSCILLATING_MOST of their cooling. */
#define OSCILLATING_SHARE 0.15
#define OSCILLATING_MOST 0.8
/* A child takes at most DONATED_SHARE of the donor's routes, and at most MOST_DONATED routes. */
#define DONATED_SHARE 0.5
#define MOST_DONATED 12
/* The fit of a donor's route is multiplied by a random factor between this and this plus one. */
#define DONATION_FLOOR 0.5
/* At first, two plans compete for one place in the population if their distance is within this
 * share of the mean distance between the founders. */
#define REACH 0.5

/* ---- Recombining routes ---- */

/* It takes at least RECOMBINED_ROUTES routes, of at most RECOMBINED_ROUTE_TASKS tasks on average,
 * and RECOMBINED_PER_TASK iterations for each task. */
#define RECOMBINED_ROUTES 8
#define RECOMBINED_ROUTE_TASKS 60
#define RECOMBINED_PER_TASK 2000.0
/* From this share of the search on, a draft is sampled after every SAMPLING_PER_TASK iterations for
 * each of its tasks. */
#define COLLECTING_FROM 0.15
#define SAMPLING_PER_TASK 0.3
/* The share of the search before the first recombination, and between two. */
#define FIRST_RECOMBINATION 0.6
#define RECOMBINATION_PERIOD 0.17
/* A recombination may take so many steps for each iteration that a thread has made. */
#define RECOMBINATION_WORK 30.0
/* It chooses among so many routes for each task, those with the lowest reduced costs. */
#define CORE_PER_TASK 6

/* ---- Stopping ---- */

/* If the user limits neither time nor iterations, a search of n tasks ends after PATIENCE * n^2 +
 * LEAST_PATIENCE iterations without a gain. */
#define PATIENCE 300.0
#define LEAST_PATIENCE 20000

/* ---- Fitting every task into a tight fleet ---- */

/* With up to RESTART_TASKS tasks, each attempt starts again at the temperature RESTART_HOT, and has
 * RESTART_GROWTH times the iterations of the attempt before. */
#define RESTART_TASKS 100
#define RESTART_HOT 10.0
#define RESTART_GROWTH 1.2

/* ---- Balancing, for the objective longest_route ---- */

/* The first temperature of the cooling that balances the routes. */
#define BALANCING_HOT 1.0
/* For n tasks it has at most this times n^3 iterations, so that a handful of tasks leave most of a
 * short run to the attempts that follow. */
#define BALANCING_PER_TRIPLE 10.0
/* Routes pay for their time within a band below the longest route's duration. The band's width, as
 * a cost, is this many times the temperature. */
#define BALANCING_BAND 5.0
/* The first and last prices of time in that band, as multiples of the mean cost per time. */
#define FIRST_OVERRUN_PRICE 1.0
#define LAST_OVERRUN_PRICE 10.0
/* With more tasks than this, the cost is then lowered without a hot start, to keep the balance. */
#define BALANCED_TASKS 50

/* ---- The option balance ---- */

/* A route is uneven if its duration differs from the mean by more than this share. */
#define UNEVEN_FROM 0.08
/* This share of the districts are centred on an uneven route. */
#define UNEVEN_DISTRICT_SHARE 0.3
/* Every district gets up to this many routes that are too short, from anywhere on the map. */
#define SHORT_ROUTES_ADDED 3
/* This share of the iterations draw a route, and hand it part of a trip if it is shorter than the
 * seed's route by more than HAND_OVER_GAP of the mean. */
#define HAND_OVER_SHARE 0.2
#define HAND_OVER_GAP 0.1
