#include "graph/timetable.h"

void timetable_begin(Timetable *timetable, const Fleet *fleet) {
    timetable->fleet = fleet;
    timetable->longest_step = 0;
    timetable->stage_count = 0;
    timetable->has_dropped_labels = false;
    timetable->label_count = 1;
    timetable->labels[0] = (TimetableLabel){fleet->open, fleet->close, .clock = fleet->open};
}

void timetable_begin_at(Timetable *timetable, const Fleet *fleet, Time start) {
    timetable_begin(timetable, fleet);
    timetable->labels[0] = (TimetableLabel){start, start, .clock = start};
}

/* ---- One label ---- */

/* Makes `elapsed` and `clock` the least that any of the starts gives, so that labels can be
 * compared. */
static void tighten(TimetableLabel *label) {
    label->elapsed = max_i64(label->elapsed, label->clock - label->latest);
    label->clock = max_i64(label->clock, label->earliest + label->elapsed);
}

static void spend(TimetableLabel *label, Time time) {
    label->elapsed += time;
    label->clock += time;
}

static void keep_window(TimetableLabel *label, TimeWindow window) {
    Time late = max_i64(label->clock - window.close, 0);
    spend(label, -late);
    label->warp += late;
    label->latest = min_i64(label->latest, window.close - label->elapsed);
    label->clock = max_i64(label->clock, window.open);
    tighten(label);
}

/* A break that may begin only in a short time has to wait for the end of a step. */
static Time length_of(const FleetBreak *rest, Time longest_step) {
    return rest->duration + max_i64(longest_step - max_i64(rest->latest - rest->earliest, 0), 0);
}

static void take_break(TimetableLabel *label, const Timetable *timetable, Time earliest_start) {
    const FleetBreak *rest = &timetable->fleet->breaks[label->break_count];
    label->earliest = earliest_start;
    label->elapsed = max_i64(label->elapsed, rest->earliest);
    tighten(label);
    spend(label, length_of(rest, timetable->longest_step));
    label->break_stages[label->break_count++] = timetable->stage_count;
}

/* Nothing is lost by putting a break off until it may begin. */
static bool may_need_break_by(const Fleet *fleet, const TimetableLabel *label, Time clock) {
    if (label->break_count == fleet->break_count)
        return false;
    const FleetBreak *rest = &fleet->breaks[label->break_count];
    return label->elapsed <= rest->latest &&
           clock - label->earliest > min_i64(rest->earliest, rest->latest);
}

static bool has_missed_break(const Fleet *fleet, const TimetableLabel *label) {
    return label->break_count < fleet->break_count &&
           label->elapsed > fleet->breaks[label->break_count].due;
}

/* ---- The labels of a stage ---- */

/* Less warp wins outright, which loses no timetable that has none. */
static bool beats(const TimetableLabel *a, const TimetableLabel *b) {
    if (a->break_count != b->break_count || a->warp != b->warp)
        return a->break_count == b->break_count && a->warp < b->warp;
    return a->elapsed <= b->elapsed && a->clock <= b->clock && a->earliest <= b->earliest &&
           a->latest >= b->latest;
}

/* The place of the label that has waited longest, of those with as many breaks as some other. */
static int least_promising(const Timetable *timetable) {
    const TimetableLabel *labels = timetable->labels;
    int alike[MAX_BREAKS + 1] = {0};
    for (int i = 0; i < timetable->label_count; i++)
        alike[labels[i].break_count]++;
    int worst = NONE;
    for (int i = 0; i < timetable->label_count; i++)
        if (alike[labels[i].break_count] > 1 &&
            (worst == NONE || labels[i].elapsed > labels[worst].elapsed))
            worst = i;
    return worst;
}

static void offer(Timetable *timetable, const TimetableLabel *label) {
    TimetableLabel *labels = timetable->labels;
    if (has_missed_break(timetable->fleet, label))
        return;
    for (int i = timetable->label_count - 1; i >= 0; i--) {
        if (beats(&labels[i], label))
            return;
        if (beats(label, &labels[i]))
            labels[i] = labels[--timetable->label_count];
    }
    bool is_full = timetable->label_count == MOST_TIMETABLE_LABELS;
    timetable->has_dropped_labels |= is_full;
    labels[is_full ? least_promising(timetable) : timetable->label_count++] = *label;
}

/* A later window is of use only if an earlier one rules out some starts. */
static void do_work(Timetable *timetable, TimetableLabel label, const Stage *stage) {
    spend(&label, stage->approach);
    for (int i = 0; i == 0 || i < stage->windows.count; i++) {
        if (i + 1 < stage->windows.count && label.clock > stage->windows.items[i].close)
            continue;
        TimetableLabel next = label;
        if (stage->windows.count > 0)
            keep_window(&next, stage->windows.items[i]);
        spend(&next, stage->work);
        offer(timetable, &next);
        if (next.latest == label.latest)
            return;
    }
}

/* A break must be able to begin in time if the vehicle stops at once, as `halted` does. It then in
 * fact drives on while it would otherwise wait. */
static void extend(Timetable *timetable, TimetableLabel halted, const Stage *stage) {
    const Fleet *fleet = timetable->fleet;
    Time last_opening =
        stage->windows.count ? stage->windows.items[stage->windows.count - 1].open : 0;
    TimetableLabel arrived = halted;
    spend(&arrived, stage->travel);
    do_work(timetable, arrived, stage);
    while (may_need_break_by(
        fleet, &halted, max_i64(arrived.clock + stage->approach, last_opening) + stage->work)) {
        Time earliest =
            max_i64(halted.earliest, halted.clock - fleet->breaks[halted.break_count].latest);
        take_break(&halted, timetable, earliest);
        take_break(&arrived, timetable, earliest);
        do_work(timetable, arrived, stage);
    }
}

void timetable_add(Timetable *timetable, Stage stage) {
    TimetableLabel before[MOST_TIMETABLE_LABELS];
    int count = timetable->label_count;
    for (int i = 0; i < count; i++)
        before[i] = timetable->labels[i];
    timetable->label_count = 0;
    for (int i = 0; i < count; i++)
        extend(timetable, before[i], &stage);
    timetable->stage_count++;
}

bool timetable_may_break_within(const Timetable *timetable, Time drive) {
    for (const TimetableLabel *label = timetable->labels;
         label < timetable->labels + timetable->label_count; label++)
        if (may_need_break_by(timetable->fleet, label, label->clock + drive))
            return true;
    return false;
}

static Schedule schedule_of_label(const TimetableLabel *label) {
    return (Schedule){label->elapsed + label->warp, label->warp, label->clock - label->elapsed,
                      label->latest};
}

static bool is_better(const Fleet *fleet, Schedule a, Schedule b) {
    Time gain = schedule_lateness(b, fleet) - schedule_lateness(a, fleet);
    if (gain != 0)
        return gain > 0;
    return a.duration != b.duration ? a.duration < b.duration : a.earliest < b.earliest;
}

Schedule timetable_finish(Timetable *timetable, Time travel) {
    const Fleet *fleet = timetable->fleet;
    timetable_add(timetable, (Stage){travel, .windows = {&(TimeWindow){0, fleet->close}, 1}});
    /* No label is left only if rounding has made the breaks impossible. */
    Schedule best = {0, LARGEST_LEG_TIME, fleet->open, fleet->open};
    for (int i = 0; i < timetable->label_count; i++) {
        TimetableLabel label = timetable->labels[i];

        if (i == 0 || is_better(fleet, schedule_of_label(&label), best)) {
            best = schedule_of_label(&label);
            timetable->labels[0] = label;
        }
    }
    return best;
}

/* ---- Whole routes ---- */

/* Narrows the starts to those that reach a window without waiting; false if none does. */
static bool fit_windows(Schedule *route, TimeWindows windows) {
    for (const TimeWindow *window = windows.items; window < windows.items + windows.count;
         window++) {
        Time earliest = max_i64(route->earliest, window->open - route->duration);
        Time latest = min_i64(route->latest, window->close - route->duration);
        if (earliest <= latest) {
            route->earliest = earliest;
            route->latest = latest;
            return true;
        }
    }
    return false;
}

/* Tries the timetable that takes each break as early as it can and never waits. If that works, none
 * is shorter. */
static bool runs_without_waiting(const Fleet *fleet, Time longest_step, const Stage *stages,
                                 int count, Schedule *route) {
    Time total = 0;
    for (int i = 0; i < count; i++)
        total += stages[i].travel + stages[i].approach + stages[i].work;
    const FleetBreak *rest = fleet->breaks;
    const FleetBreak *end = rest;
    for (; end < rest + fleet->break_count && total > end->due; end++)
        total += length_of(end, longest_step);

    *route = (Schedule){0, 0, fleet->open, fleet->close - total};
    for (const Stage *stage = stages; stage < stages + count; stage++) {
        Time free_from = route->duration;
        route->duration += stage->travel;
        for (; rest < end && route->duration >= rest->earliest; rest++) {
            if (free_from > rest->latest)
                return false;
            free_from = max_i64(free_from, rest->earliest) + length_of(rest, longest_step);
            route->duration += length_of(rest, longest_step);
        }
        route->duration += stage->approach;
        if (stage->windows.count > 0 && !fit_windows(route, stage->windows))
            return false;
        route->duration += stage->work;
    }
    return rest == end && route->earliest <= route->latest;
}

Schedule timetable_of_stages(const Fleet *fleet, Time longest_step, const Stage *stages,
                             int count) {
    Schedule route;
    if (runs_without_waiting(fleet, longest_step, stages, count, &route))
        return route;
    Timetable timetable;
    timetable_begin(&timetable, fleet);
    timetable.longest_step = longest_step;
    for (int i = 0; i + 1 < count; i++)
        timetable_add(&timetable, stages[i]);
    return timetable_finish(&timetable, stages[count - 1].travel);
}

Time timetable_breaks_due(const Fleet *fleet, Time duration) {
    Time sum = 0;
    for (int i = 0; i < fleet->break_count && duration > fleet->breaks[i].due; i++)
        sum += fleet->breaks[i].duration;
    return sum;
}
