/* Days by their names, for readers and for messages. */
#pragma once

#include "model/instance.h"

typedef struct {
    char text[300];
} DaysText;

/* The day with this name, or NONE. */
int day_find(const Instance *instance, const char *name);

/* The message for a name that day_find does not know, with a hint. */
DaysText day_unknown(const Instance *instance, const char *name);

/* Such as "mon, wed and fri". A long list is cut short. */
DaysText days_list(const Instance *instance, Days days);

/* For the end of a clause: " on mon and thu", or nothing in an instance without days. */
DaysText days_phrase(const Instance *instance, Days days);
