/* Instances and solutions from JSON text, in which ' stands for ". */
#pragma once

#include "formats/solution_json.h"
#include "jobs/solve.h"

/* Reads a request as the program does, with one thread by default. */
bool try_request(Request *request, const char *text, const json_t *settings, Faults *faults);

/* These fail the test on any fault. The caller frees the result. */
Instance *instance_from_text(const char *text);
Solution *solve_text(Request *request, const char *text, int iterations, uint64_t seed);

json_t *solution_to_json(const Instance *instance, const Solution *solution);

/* Solves, and returns the solution as JSON. It takes over the settings. */
json_t *answer_for(const char *text, json_t *settings);

/* Fails the test unless the member is a number. */
double number_in(const json_t *json, const char *key);

/* The whole number in an environment variable, by which a seeded test is lengthened or moved. */
uint64_t number_from_environment(const char *name, uint64_t otherwise);

/* Whether a fault has exactly this pointer, and these words in its message. */
bool has_fault(const Faults *faults, const char *pointer, const char *words);
