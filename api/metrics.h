/* The HTTP counters that /metrics reports. */
#pragma once

#include "api/exchange.h"

typedef struct Metrics Metrics;

/* NULL when memory runs out. The caller frees it. */
Metrics *metrics_new(void);
void metrics_count_request(const Exchange *exchange, double seconds);
void metrics_count_connection(Metrics *metrics, int change);
