/* The days of a map: the cycle that the option `days` names, and when each task is served. */
#pragma once

#include "formats/builder.h"
#include "formats/maps/roads.h"

/* What a file or an option asks for. Both are 0 where nothing is said. */
typedef struct {
    int frequency; /* at least the number of `days` */
    Days days;     /* on which it must be served */
} Visits;

/* From "mon,wed", "mon-fri", 5 or a list to a list of different names. NULL for anything else, and
 * with errno set when memory runs out. */
json_t *days_from_json(const json_t *given);

/* From 2, "primary,secondary=5", {"primary": 5} or a list of those to a list of [classes, number],
 * in which the classes are empty for every task. NULL as above. */
json_t *frequencies_from_json(const json_t *given);

/* Gives the instance its cycle, and checks the option `frequency` against it. */
void set_cycle(Builder *builder, const MapOptions *options);

/* The instance's days in a cell such as "Tuesday", "Mo/Do" or "mon-fri"; 0 if it has others. */
Days days_in_text(const Instance *instance, const char *text);

/* The task's own visits, or else those of the option `frequency`. A stop has no road. */
Visits visits_or_usual(const MapOptions *options, const Road *road, Visits own);

/* Enough visits for both. */
Visits visits_for_both(Visits a, Visits b);

/* Sets the task's frequency or its patterns. */
void set_visits(Builder *builder, const Label *task, Need *need, Visits visits);
