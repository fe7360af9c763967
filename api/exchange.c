#include "api/exchange.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>

#include "formats/field.h"

bool exchange_is_abandoned(const Exchange *exchange) {
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CONNECTION_FD);
    return info && poll(&(struct pollfd){info->connect_fd, POLLRDHUP, 0}, 1, 0) > 0;
}

const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

const char *exchange_argument(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_GET_ARGUMENT_KIND, name);
}

static double read_number(const Exchange *exchange, const char *name, bool whole, double min,
                          double max, Faults *faults) {
    const char *text = exchange_argument(exchange, name);
    char *end = NULL;
    double value = text ? strtod(text, &end) : NAN;
    if (!text ||
        (end > text && !*end && value >= min && value <= max && (!whole || value == floor(value))))
        return value;
    fail_at(faults, STATUS_INVALID, pointer_to("", name).text, 0,
            "%s must be a %snumber from %.16g to %.16g, not \"%.40s\"", name, whole ? "whole " : "",
            min, max, text);
    return NAN;
}

double exchange_number(const Exchange *exchange, const char *name, double min, double max,
                       double fallback, Faults *faults) {
    double value = read_number(exchange, name, false, min, max, faults);
    return isnan(value) ? fallback : value;
}

int64_t exchange_integer(const Exchange *exchange, const char *name, int64_t min, int64_t max,
                         int64_t fallback, Faults *faults) {
    double value = read_number(exchange, name, true, (double)min, (double)max, faults);
    return isnan(value) ? fallback : (int64_t)value;
}

int exchange_choice(const Exchange *exchange, const char *name, const char *const *choices,
                    int fallback, Faults *faults) {
    const char *text = exchange_argument(exchange, name);
    json_t *json = text ? json_string_nocheck(text) : NULL;
    if (text && !json)
        fail_memory(faults);
    Field root = field_root(NULL, "", faults);
    int choice = field_choice(&(Field){json, faults, &root, name, 0}, choices, fallback);
    json_decref(json);
    return choice;
}
