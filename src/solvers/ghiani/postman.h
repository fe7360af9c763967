/* A rural postman tour by Frederickson's heuristic, for two-way streets and one depot. */
#pragma once

#include "search/run.h"

/* Joins the components of the required network by a minimum spanning tree, matches the points of
 * odd degree, and writes the tasks' modes in the order of an Euler tour from the depot. Returns
 * false if the run is cut short, or its arena fails. */
bool postman_tour(Run *run, int *tour);
