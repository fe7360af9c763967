/* The flags that shape a solution's output. */
#pragma once

#include "cli/arguments.h"
#include "jobs/deliver.h"

extern const Flag DELIVERY_FLAGS[];

bool read_delivery(const Arguments *arguments, Delivery *delivery, Faults *faults);
