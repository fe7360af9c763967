#include "store/connection.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void connection_fail(Connection *connection, const char *message) {
    if (!connection->failed)
        snprintf(connection->error, sizeof connection->error, "%.*s", (int)strcspn(message, "\n"),
                 message);
    connection->failed = true;
}

void connection_fail_for_good(Connection *connection, const char *message) {
    connection->is_lasting |= !connection->failed;
    connection_fail(connection, message);
}

void connection_script(Connection *connection, const char *sql) {
    if (!connection->failed)
        connection->driver->script(connection, sql);
}

static void translate(const char *sql, bool for_postgres, char *out) {
    assert(strlen(sql) < LONGEST_STATEMENT);
    for (bool skips = false; *sql; sql++) {
        if (strchr("{}[]", *sql))
            skips = *sql == (for_postgres ? '[' : '{');
        else if (!skips)
            *out++ = *sql;
    }
    *out = '\0';
}

bool connection_query_values(Connection *connection, const char *sql, const Value *values,
                             int count) {
    if (connection->failed)
        return false;
    int slot = 0;
    while (connection->statements[slot] && connection->statements[slot] != sql)
        slot++;
    assert(slot + 1 < MAX_STATEMENTS);
    if (connection->statements[slot])
        return connection->driver->query(connection, slot, NULL, values, count);
    char own[LONGEST_STATEMENT];
    translate(sql, connection->driver->is_shared, own);
    connection->statements[slot] = sql; /* the driver clears it if it cannot be prepared */
    return connection->driver->query(connection, slot, own, values, count);
}

bool connection_query(Connection *connection, const char *sql, const char *kinds, ...) {
    Value values[MAX_VALUES];
    int count = 0;
    va_list arguments;
    va_start(arguments, kinds);
    for (; kinds[count]; count++) {
        Value *value = &values[count];
        *value = (Value){kinds[count]};
        if (value->kind == 'i')
            value->integer = va_arg(arguments, int64_t);
        else if (value->kind == 'd')
            value->is_null = isnan(value->real = va_arg(arguments, double));
        else
            value->is_null = !(value->text = va_arg(arguments, const char *));
    }
    va_end(arguments);
    return connection_query_values(connection, sql, values, count);
}

bool connection_next(Connection *connection) {
    return !connection->failed && connection->driver->next(connection);
}

int64_t row_integer(Connection *connection, int column) {
    return connection->driver->column(connection, column, 'i').integer;
}

double row_real(Connection *connection, int column) {
    Value value = connection->driver->column(connection, column, 'd');
    return value.is_null ? NAN : value.real;
}

const char *row_text(Connection *connection, int column) {
    const char *text = connection->driver->column(connection, column, 's').text;
    return text ? text : "";
}

bool refuse_newer_format(int version, int newest, Faults *faults) {
    return fail(faults, STATUS_INTERNAL,
                "the store has format %d from a newer version of arcroute; this one knows up to %d",
                version, newest);
}
