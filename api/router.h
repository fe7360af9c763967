#pragma once

#include "api/exchange.h"

/* Replies to the exchange: by its handler, or with 404 or 405. */
void route(Exchange *exchange, const char *method, const char *path);
