/* A city's solution has a million steps, so this writes text without building a tree. */
#include <math.h>
#include <string.h>

#include "formats/json_out.h"
#include "formats/json_text.h"
#include "formats/solution_json.h"
#include "model/day_totals.h"

/* `lead` is all that comes before the value: a separator and the key. */
static void put_text(Buffer *out, const char *lead, const char *text) {
    buffer_add_text(out, lead);
    json_write_string(out, text);
}

static void put_sum(Buffer *out, const char *lead, double sum) {
    buffer_add_text(out, lead);
    json_write_number(out, tidy_sum(sum));
}

static void put_known(Buffer *out, const char *lead, double sum) {
    if (isnan(sum))
        buffer_format(out, "%snull", lead);
    else
        put_sum(out, lead, sum);
}

static void put_load(Buffer *out, const char *lead, const Instance *instance, const double *load) {
    buffer_add_text(out, lead);
    put_sum(out, instance->dimensions > 1 ? "[" : "", load[0]);
    for (int dimension = 1; dimension < instance->dimensions; dimension++)
        put_sum(out, ", ", load[dimension]);
    buffer_add(out, "]", instance->dimensions > 1);
}

/* Starts a new line for a list item, after a comma unless it is the first. */
static void begin_item(Buffer *out, int index, const char *indent) {
    buffer_add(out, ",", index > 0);
    buffer_add_text(out, indent);
}

/* `rest` is the break that the step takes, or NULL. */
static void put_step(Buffer *out, const Instance *instance, const Step *step, const Break *rest) {
    put_text(out, "{\"type\": ", STEP_NAMES[step->type]);
    if (step->type == STEP_STOP)
        put_text(out, ", \"stop\": ", instance->stops[step->item].label.id);
    else if (step->type == STEP_FACILITY)
        put_text(out, ", \"facility\": ", instance->facilities[step->item].label.id);
    else if (step->item != NONE)
        put_text(out, ", \"link\": ", instance->links[step->item].label.id);
    bool moves = step->type == STEP_DRIVE || step->type == STEP_SERVE;
    put_text(out, moves ? ", \"from\": " : ", \"node\": ", instance->nodes[step->from].label.id);
    if (moves)
        put_text(out, ", \"to\": ", instance->nodes[step->to].label.id);
    if (moves && step->from == step->to && step->direction == BACKWARD)
        buffer_add_text(out, ", \"reversed\": true");
    put_sum(out, ", \"time\": ", step->time);
    if (rest)
        put_sum(out, ", \"duration\": ", rest->duration);
    put_load(out, ", \"load\": ", instance, step->load);
    buffer_add_text(out, "}");
}

#define TOP_KEY(name) ",\n  \"" name "\": "
#define ROUTE_KEY(name) ",\n      \"" name "\": "

static int count_breaks(const Route *route) {
    int count = 0;
    for (int i = 0; i < route->step_count; i++)
        count += route->steps[i].type == STEP_BREAK;
    return count;
}

static void put_steps(Buffer *out, const Instance *instance, const Route *route) {
    const Vehicle *vehicle = &instance->vehicles[route->vehicle];
    buffer_add_text(out, ROUTE_KEY("steps") "[");
    for (int i = 0, taken = 0; i < route->step_count; i++) {
        bool rests = route->steps[i].type == STEP_BREAK && taken < vehicle->break_count;
        begin_item(out, i, "\n        ");
        put_step(out, instance, &route->steps[i], rests ? &vehicle->breaks[taken++] : NULL);
    }
    buffer_add_text(out, "\n      ]");
}

/* A route that has not been named gets the id that a reader would give it. */
static void put_identity(Buffer *out, const Route *route, int position) {
    buffer_add_text(out, "{\n      \"id\": ");
    if (route->id)
        json_write_string(out, route->id);
    else
        buffer_format(out, "\"%d\"", position + 1);
    if (route->name)
        put_text(out, ROUTE_KEY("name"), route->name);
    if (route->locked)
        buffer_add_text(out, ROUTE_KEY("locked") "true");
}

static void put_route(Buffer *out, const Instance *instance, const Route *route, int position) {
    put_identity(out, route, position);
    if (instance->day_count)
        put_text(out, ROUTE_KEY("day"), instance->days[route->day]);
    put_text(out, ROUTE_KEY("vehicle"), instance->vehicles[route->vehicle].label.id);
    put_text(out, ROUTE_KEY("depot"), instance->depots[route->depot].label.id);
    put_sum(out, ROUTE_KEY("cost"), route->cost);
    put_sum(out, ROUTE_KEY("distance"), route->distance);
    put_sum(out, ROUTE_KEY("start_time"), route->start_time);
    put_sum(out, ROUTE_KEY("duration"), route->duration);
    put_sum(out, ROUTE_KEY("waiting"), route->waiting);
    put_sum(out, ROUTE_KEY("break_time"), route->break_time);
    put_sum(out, ROUTE_KEY("breaks"), count_breaks(route));
    put_sum(out, ROUTE_KEY("trips"), route->trips);
    put_load(out, ROUTE_KEY("load"), instance, route->load);
    put_steps(out, instance, route);
    buffer_add_text(out, "\n    }");
}

static void put_unserved(Buffer *out, const Instance *instance, const Unserved *entry) {
    if (entry->is_stop)
        put_text(out, "{\"stop\": ", instance->stops[entry->item].label.id);
    else
        put_text(out, "{\"link\": ", instance->links[entry->item].label.id);
    if (!entry->is_stop && instance->links[entry->item].service == SERVICE_BOTH)
        put_text(out, ", \"direction\": ", DIRECTION_NAMES[entry->direction]);
    put_text(out, ", \"reason\": ", reason_name(entry->reason));
    put_text(out, ", \"detail\": ", entry->detail ? entry->detail : "");
    buffer_add_text(out, "}");
}

/* Rounds to four significant digits, since the measures of territory are no more precise than
 * that. */
static double rounded(double value) {
    double unit = value > 0 ? pow(10, floor(log10(value)) - 3) : 1;
    return round(value / unit) * unit;
}

static void put_totals(Buffer *out, const Instance *instance, const Solution *solution) {
    double longest = 0;
    double shortest = solution->route_count ? INFINITY : 0;
    for (int i = 0; i < solution->route_count; i++) {
        longest = fmax(longest, solution->routes[i].duration);
        shortest = fmin(shortest, solution->routes[i].duration);
    }
    put_sum(out, "{\n  \"cost\": ", solution->cost);
    put_known(out, TOP_KEY("lower_bound"), solution->lower_bound);
    put_known(out, TOP_KEY("gap"), solution_gap(solution));
    buffer_format(out, TOP_KEY("optimal") "%s", solution_is_optimal(solution) ? "true" : "false");
    put_sum(out, TOP_KEY("service_cost"), solution->service_cost);
    put_sum(out, TOP_KEY("deadhead_cost"), solution->deadhead_cost);
    put_sum(out, TOP_KEY("facility_cost"), solution->facility_cost);
    put_sum(out, TOP_KEY("fixed_cost"), solution->fixed_cost);
    put_sum(out, TOP_KEY("penalty_cost"), solution->penalty_cost);
    put_sum(out, TOP_KEY("time_cost"), solution->time_cost);
    put_sum(out, TOP_KEY("overtime_cost"), solution->overtime_cost);
    put_sum(out, TOP_KEY("duration"), solution->duration);
    put_sum(out, TOP_KEY("longest_duration"), longest);
    put_sum(out, TOP_KEY("duration_spread"), tidy_sum(longest) - tidy_sum(shortest));
    if (instance->day_count)
        put_sum(out, TOP_KEY("day_spread"), day_spread(instance, solution));
    put_sum(out, TOP_KEY("overlap"), rounded(solution->overlap));
    put_sum(out, TOP_KEY("task_distance"), rounded(solution->task_distance));
    if (solution->replanned)
        put_sum(out, TOP_KEY("moved_tasks"), solution->moved_tasks);
    if (solution->replanned && instance->day_count)
        put_sum(out, TOP_KEY("changed_days"), solution->changed_days);
}

static void put_days(Buffer *out, const Instance *instance, const Solution *solution) {
    buffer_add_text(out, TOP_KEY("days") "[");
    for (int day = 0; day < instance->day_count; day++) {
        DayTotals totals = day_totals(solution, day);
        begin_item(out, day, "\n    ");
        put_text(out, "{\"name\": ", instance->days[day]);
        put_sum(out, ", \"routes\": ", totals.routes);
        put_sum(out, ", \"cost\": ", totals.cost);
        put_sum(out, ", \"duration\": ", totals.duration);
        put_sum(out, ", \"distance\": ", totals.distance);
        put_load(out, ", \"load\": ", instance, totals.load);
        buffer_add_text(out, "}");
    }
    buffer_add_text(out, "\n  ]");
}

char *solution_to_text(const Instance *instance, const Solution *solution) {
    Buffer out = {0};
    put_totals(&out, instance, solution);
    buffer_format(&out, TOP_KEY("complete") "%s" TOP_KEY("final") "%s",
                  solution->complete ? "true" : "false", solution->final ? "true" : "false");
    put_text(&out, TOP_KEY("solver"), solution->solver ? solution->solver : "");
    put_sum(&out, TOP_KEY("seed"), (double)solution->seed);
    put_sum(&out, TOP_KEY("iterations"), (double)solution->iterations);
    if (instance->attribution)
        put_text(&out, TOP_KEY("attribution"), instance->attribution);
    if (instance->day_count)
        put_days(&out, instance, solution);
    buffer_add_text(&out, TOP_KEY("routes") "[");
    for (int i = 0; i < solution->route_count; i++) {
        begin_item(&out, i, "\n    ");
        put_route(&out, instance, &solution->routes[i], i);
    }
    buffer_format(&out, "%s]" TOP_KEY("unserved") "[", solution->route_count ? "\n  " : "");
    for (int i = 0; i < solution->unserved_count; i++) {
        begin_item(&out, i, "\n    ");
        put_unserved(&out, instance, &solution->unserved[i]);
    }
    buffer_format(&out, "%s]" TOP_KEY("warnings") "[", solution->unserved_count ? "\n  " : "");
    for (int i = 0; i < solution->warning_count; i++)
        put_text(&out, i ? ", " : "", solution->warnings[i]);
    buffer_add_text(&out, "]\n}\n");
    return buffer_take(&out, NULL);
}

/* Searching for the key is safe because no text from the user comes before it. */
void solution_text_set_final(Buffer *text, bool final) {
    static const char key[] = TOP_KEY("final");
    const char *word = final ? "true" : "false";
    if (!buffer_reserve(text, 1) || !strstr(text->bytes, key))
        return;
    char *value = strstr(text->bytes, key) + sizeof key - 1;
    size_t old = strcspn(value, ",");
    size_t length = strlen(word);
    memmove(value + length, value + old, strlen(value + old) + 1);
    for (size_t i = 0; i < length; i++)
        value[i] = word[i];
    text->size = text->size - old + length;
}

json_t *faults_to_json(const Faults *faults) {
    json_t *list = json_array();
    for (const Fault *fault = faults->items; fault < faults->items + faults->count; fault++)
        json_push(&list, fault->line > 0
                             ? json_pack("{si ss}", "line", fault->line, "message", fault->message)
                             : json_pack("{ss ss ss*}", "pointer", fault->pointer, "message",
                                         fault->message, "code", fault->code));
    return list;
}
