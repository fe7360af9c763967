/* The one set of defaults, chosen by measurement on the public instances. */
#pragma once

/* Temperatures, in units of the spacing between tasks. */
#define HOT 2.0
#define COLD 0.04

/* Prices move by up to this step at a time, until this share of iterations has no excess. */
#define PRICE_STEP 0.1
#define RESTLESS_PERIOD 10
#define RESTLESS_STEP 0.3
#define RESTLESS_FEASIBLE_SHARE 0.3
#define RESTLESS_SHARE 0.3
#define RESTLESS_MOST 0.8
#define PRICING_PERIOD 100
#define FEASIBLE_SHARE 0.7

/* Ruin. */
#define MEAN_REMOVED 12.0
#define LONGEST_STRING 14.0
#define SPLIT_SHARE 0.5 /* of strings, which keep a run of tasks in their middle */
#define LONGEST_KEPT 30
#define LONG_TRIP 40 /* may lose several strings at once */

/* Recreate. */
#define NEAR_TASKS 16 /* whose gaps are tried */
#define END_TRIPS 4   /* whose first and last gaps are tried too */
#define NEW_TRIP_TRIES 12
#define FAR_SHARE 0.02   /* of insertions with excess, which look further afield */
#define BLINK_PERIOD 100 /* one gap in so many is overlooked */
#define NEW_ROUTE_SHARE 0.01

/* Reshaping: each move's share of the iterations, for routes of up to LONG_ROUTE tasks. */
#define RECONNECT_SHARE 0.3
#define REASSIGN_SHARE 0.03
#define FACILITY_SHARE 0.1
#define RESITE_SHARE 0.05
#define LONG_ROUTE 40.0
#define PARTNERS 10 /* the nearest tasks that a task may be joined to */
#define PARTNER_TRIES 2
#define LONGEST_REVERSAL 200
#define TOLERATED_TASKS 3.0 /* of overload after an exchange of tails */

/* Districts. */
#define HOT_FROM 1000.0 /* iterations a task; with fewer, a cooling starts lower */
#define HOT_GROWTH 0.5
#define DISTRICT_TASKS 300.0
#define DISTRICT_ROUTES 10  /* at least */
#define FEWEST_ROUTES 3     /* when there would be too few districts for the threads */
#define ROUND_PER_TASK 20.0 /* iterations before the districts are drawn anew */
#define VOTE_FLOOR 0.2

/* Population. */
#define EVOLVE_FROM 5000.0 /* iterations a task */
#define POPULATION 8.0     /* at 10,000 iterations a task */
#define POPULATION_GROWTH 0.5
#define LARGEST_POPULATION 30
#define FOUNDING_SHARE 0.3
#define FOUNDER_PER_TASK 1000.0
#define FOUNDER_HOT 1.5
#define FOUNDER_COLD 0.05
#define CHILD_PER_TASK 50.0
#define CHILD_TASKS 200.0
#define CHILD_HOT 0.3
#define CHILD_COLD 0.03
#define DONATED_SHARE 0.5
#define MOST_DONATED 12
#define DONATION_FLOOR 0.5
#define REACH 0.5
#define PATIENCE 300.0 /* iterations without a gain, for each pair of tasks */
#define LEAST_PATIENCE 20000

/* Balancing, for the objective longest_route. */
#define BALANCING_HOT 1.0
#define BALANCING_BAND 5.0      /* below the longest route, in temperatures */
#define FIRST_STRETCH_PRICE 1.0 /* of time in that band, as a multiple of its usual cost */
#define LAST_STRETCH_PRICE 10.0
#define BALANCED_TASKS 50 /* above which the cost is then lowered without a hot start */
