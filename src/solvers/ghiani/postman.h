/* A rural postman tour by Frederickson's heuristic, for two-way streets and one depot. */
#pragma once

#include "search/run.h"

/* Joins the pieces of the required network by a shortest spanning tree, matches the points of odd
 * degree, and writes the tasks' modes in the order of an Euler tour from the depot. False if the
 * run is cut short, or its arena fails. */
bool postman_tour(Run *run, int *tour);
