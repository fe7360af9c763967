/* What a job will take, judged before it runs, so that a node admits only the jobs that fit. */
#pragma once

#include "jobs/request.h"

/* About the most bytes that one replica takes. */
double estimate_memory(const Request *request);

/* About how many steps a plan has. Small trucks or a distant tip make it far larger than the
 * instance. */
double estimate_steps(const Instance *instance);
