#include "store/driver_links.h"

#include <stdio.h>

#include "base/log.h"
#include "store/parts.h"

#define LINK_COLUMNS "id, route, created_at, expires_at"

static bool read_link(Connection *connection, bool found, DriverLink *link) {
    if (!found)
        return false;
    *link = (DriverLink){"", (int)row_integer(connection, 1), row_real(connection, 2),
                         row_real(connection, 3)};
    snprintf(link->id, sizeof link->id, "%s", row_text(connection, 0));
    return true;
}

StoreResult store_add_driver_link(Store *store, const Job *job, int route, double seconds,
                                  DriverLink *link, Secret *token) {
    char id[sizeof link->id];
    random_id(id, sizeof id);
    *token = secret_new(LINK_PREFIX);
    Hash hash = secret_hash(token->text);
    BEGIN(store->writing, ACCESS_WRITE);
    if (!connection_query(connection, "SELECT 1 FROM jobs WHERE number = $1 {FOR UPDATE}", "i",
                          job->number))
        return finish(connection, false);
    connection_query(connection,
                     "DELETE FROM driver_links WHERE job = $1 AND expires_at <= unix_now()", "i",
                     job->number);
    bool added = connection_query(
        connection,
        "INSERT INTO driver_links (job, id, hash, route, created_at, expires_at)"
        " SELECT $1, $2, $3, $4, unix_now(), unix_now() + $5"
        " WHERE (SELECT count(*) FROM driver_links WHERE job = $1) < $6 RETURNING " LINK_COLUMNS,
        "issidi", job->number, id, hash.text, (int64_t)route, seconds, (int64_t)MAX_DRIVER_LINKS);
    StoreResult result = finish(connection, read_link(connection, added, link));
    return result == STORE_MISSING ? STORE_QUEUE_FULL : result;
}

StoreResult store_list_driver_links(Store *store, const Job *job, Buffer *links) {
    BEGIN(store->fetching, ACCESS_READ);
    DriverLink link;
    for (bool found =
             connection_query(connection,
                              "SELECT " LINK_COLUMNS " FROM driver_links"
                              " WHERE job = $1 AND expires_at > unix_now() ORDER BY number",
                              "i", job->number);
         read_link(connection, found, &link); found = connection_next(connection))
        buffer_add(links, &link, sizeof link);
    if (links->failed)
        connection_fail(connection, "out of memory");
    return finish(connection, true);
}

StoreResult store_revoke_driver_link(Store *store, const Job *job, const char *id) {
    BEGIN(store->writing, ACCESS_WRITE);
    return finish(connection,
                  connection_query(
                      connection, "DELETE FROM driver_links WHERE job = $1 AND id = $2 RETURNING 1",
                      "is", job->number, plain_id(id)));
}

StoreResult store_follow_driver_link(Store *store, const char *token, DriverLink *link, Job *job) {
    Hash hash = secret_hash(token);
    BEGIN(store->polling, ACCESS_READ);
    bool found = read_link(connection,
                           connection_query(connection,
                                            "SELECT " LINK_COLUMNS ", job FROM driver_links"
                                            " WHERE hash = $1 AND expires_at > unix_now()",
                                            "s", hash.text),
                           link) &&
                 connection_query(
                     connection,
                     "SELECT " JOB_COLUMNS " FROM jobs WHERE number = $1 AND NOT EXISTS"
                     " (SELECT 1 FROM keys WHERE keys.number = owner AND revoked_at IS NOT NULL)",
                     "i", row_integer(connection, 4));
    return finish(connection, read_job(connection, found, job));
}
