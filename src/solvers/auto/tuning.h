/* The one set of defaults, chosen by measurement on the public instances. Temperatures are in units
 * of the spacing between tasks. */
#pragma once

/* Prices of excess: see Adaptation. */
#define PRICING_PERIOD 100
#define PRICE_STEP 0.05
#define FEASIBLE_SHARE 0.7
#define OSCILLATING_PERIOD 10
#define OSCILLATING_STEP 0.3
#define OSCILLATING_FEASIBLE_SHARE 0.3
#define OVERLAP_TEMPERATURE 2.0 /* above which compactness counts for less */

/* Seeds. */
#define SEED_WINDOW 64 /* tasks */
#define SEED_PACE 2    /* iterations for each task that the window moves on */

/* Ruin. */
#define MEAN_REMOVED 9.0
#define LONGEST_STRING 10.0
#define SPLIT_SHARE 0.5 /* of strings, which keep a run of tasks in their middle */
#define LONGEST_KEPT 30
#define LONG_TRIP 40 /* may lose several strings at once */

/* Recreate. */
#define NEAR_TASKS 14 /* whose slots are tried */
#define NEAR_TASKS_WITH_WINDOWS 28
#define END_TRIPS 4    /* whose first and last slots are tried too, */
#define END_TASKS 64   /* in one iteration out of every tasks / END_TASKS */
#define EXCESS_TRIPS 8 /* the same, whenever the near slots mean excess */
#define NEW_TRIP_TRIES 12
#define FAR_SHARE 0.02   /* of insertions with excess, which look at every trip with room */
#define BLINK_PERIOD 100 /* one slot in so many is overlooked */
#define NEW_ROUTE_SHARE 0.01

/* Reshaping: each move's share of the iterations. Past LONG_ROUTE tasks the first three get rarer;
 * below it the cross exchange does. */
#define RECONNECT_SHARE 0.3
#define REASSIGN_SHARE 0.06
#define FACILITY_SHARE 0.1
#define RESITE_SHARE 0.05
#define CROSS_SHARE 0.2
#define OPTIONAL_SHARE 0.5 /* divided by the number of tasks that are switched */
#define LONG_ROUTE 40.0
#define PARTNERS 10 /* the nearest tasks that a task may be joined to */
#define PARTNER_TRIES 2
#define LONGEST_REVERSAL 200
#define TOLERATED_TASKS 3.0 /* of overload after an exchange of tails */
#define CROSS_LENGTH 40
#define CROSS_NEAR 6 /* tasks, among which the end of the other string is sought */
#define CROSS_LOAD \
    0.5 /* the share of an overload's price that counts; the ruin may shed the rest */

/* The giant tour. */
#define PIECE_TASKS 700.0 /* at most */
#define PIECE_STOPS 200.0 /* the same, without links */
#define COMPACT_PIECE_TASKS \
    120.0                 /* the same, under compactness; a tour wanders all over its piece */
#define TOUR_SHARE 0.3    /* of the iterations, at most, */
#define TOUR_PER_TASK 2.0 /* and so many for each task */
#define FIRST_FILL 0.96   /* of a trip; the search can move little between trips that are full */
#define TOUR_HOT 0.3
#define TOUR_COLD 0.05

/* Districts. */
#define HOT 4.0
#define COLD 0.04
#define HOT_FROM 1000.0    /* iterations a task; with fewer, a cooling starts lower, */
#define HOT_GROWTH 0.5     /* by this power */
#define DISTRICT_TASKS 500 /* in its area */
#define LEAST_ROUND 5.0    /* iterations a task in one round */
#define ROUND_GROWTH 2.0
#define LEAST_PASSES 6.0
#define REPAIR_RAISE 1.5 /* of the prices, in each step of a district that ends infeasible */
#define COARSE_SHARE 0.6 /* of the cooling, in which chains of streets move only as a whole */
#define GOAL_DISTRICT_SHARE 0.5
#define SURPLUS_ROUTE_PRICE 2.0 /* as a multiple of a route's overhead */
#define SURPLUS_TIME_COST 1.0   /* as a multiple of the usual cost for a unit of time */

/* Population. */
#define EVOLVE_FROM 30.0      /* iterations for each pair of tasks */
#define SMALLEST_POPULATION 4 /* it grows with the root of the iterations */
#define LARGEST_POPULATION 30
#define FOUNDING_SHARE 0.45   /* of the run, at most, */
#define FOUNDER_PER_PAIR 10.0 /* and so many iterations each */
#define FOUNDER_HOT 2.0
#define FOUNDER_COLD 0.05
#define CHILD_PER_TASK 70.0 /* iterations, */
#define CHILD_TASKS 200.0   /* for up to so many tasks */
#define CHILD_HOT 0.4
#define CHILD_COLD 0.04
#define OSCILLATING_SHARE 0.3 /* of offspring, which begin with oscillating prices, */
#define OSCILLATING_MOST 0.8  /* for up to this share of their cooling */
#define DONATED_SHARE 0.5     /* of the donor's routes, at most */
#define MOST_DONATED 12
#define DONATION_FLOOR 0.5 /* of the random factor on a route's fit */
#define REACH 0.5          /* of the founders' variety, within which members are rivals at first */

/* Without a time limit from the user, the iterations without a gain that end the search. */
#define PATIENCE 300.0       /* for each pair of tasks, */
#define LEAST_PATIENCE 20000 /* and so many more */

/* Fitting every task into a tight fleet. */
#define RESTART_TASKS 100 /* up to which each spell is a fresh start */
#define RESTART_HOT 10.0
#define RESTART_GROWTH 1.2 /* of a spell's iterations */

/* Balancing, for the objective longest_route. */
#define BALANCING_HOT 1.0
#define BALANCING_BAND 5.0      /* below the longest route, in temperatures */
#define FIRST_OVERRUN_PRICE 1.0 /* of time in that band, as a multiple of its usual cost */
#define LAST_OVERRUN_PRICE 10.0
#define BALANCED_TASKS 50 /* above which the cost is then lowered without a hot start */
