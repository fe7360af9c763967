/* When a route does what, under the rules that a Schedule cannot hold: breaks, several windows, and
 * opening hours. The route is gone through stage by stage. Each choice of windows, and of places
 * for the breaks, is a label, which holds for a range of start times; only those that no other
 * beats are kept. */
#pragma once

#include "graph/schedule.h"

/* Some travel, during which a break may begin at any moment, and then some work, which none
 * interrupts. A break may also begin just before the travel, and just after it. */
typedef struct {
    Time travel;
    Time approach; /* the part of the work before it waits for a window */
    Time work;     /* the rest */
    TimeWindows windows;
} Stage;

/* A route that starts at s, from `earliest` to `latest`, gets this far at the later of `clock` and
 * s + `elapsed`. As in a Schedule, a late vehicle is set back, and that counts as warp. */
typedef struct {
    Time earliest, latest;
    Time elapsed, clock;
    Time warp;
    int break_count;
    int break_stages[MAX_BREAKS];
} TimetableLabel;

enum { MOST_TIMETABLE_LABELS = 16 };

typedef struct {
    const Fleet *fleet;
    Time longest_step; /* that a break may have to wait for in the middle of some travel */
    int stage_count;
    bool has_dropped_labels; /* for lack of room; then a better timetable may exist */
    int label_count;
    TimetableLabel labels[MOST_TIMETABLE_LABELS];
} Timetable;

void timetable_begin(Timetable *timetable, const Fleet *fleet);

/* The same for a route whose start is fixed. Then no label is ever dropped. */
void timetable_begin_at(Timetable *timetable, const Fleet *fleet, Time start);

void timetable_add(Timetable *timetable, Stage stage);

/* Whether it could matter to interrupt a drive of this length that comes next. */
bool timetable_may_break_within(const Timetable *timetable, Time drive);

/* Ends the route after some last travel. Returns its least late schedule, and of those the
 * shortest, and leaves that one's label as the first. */
Schedule timetable_finish(Timetable *timetable, Time travel);

/* The same for a whole route at once; the last stage has only travel. This is far quicker for a
 * route that need not wait. */
Schedule timetable_of_stages(const Fleet *fleet, Time longest_step, const Stage *stages, int count);

/* How long the breaks are that a route of this duration must take. */
Time timetable_breaks_due(const Fleet *fleet, Time duration);
