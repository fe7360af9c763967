#include "store/documents.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "store/parts.h"

enum { CHUNK_BYTES = 256 << 10 };

/* The seconds for which a document that is being written is safe from the sweep, counted from its
 * latest chunk. After a crash, its space comes back so much later. */
#define STAGING_LEASE 60.0

/* The seconds between chunks, in which other writers get their turn. */
#define CHUNK_PAUSE 0.0002

static const char *const PART_NAMES[] = {"instance", "settings", "warnings", "solution"};

static StoreResult open_document(Pool *pool, Staged *staged, size_t size) {
    bool keeps_outline = staged->outline && strlen(staged->outline) <= LARGEST_SMALL_DOCUMENT;
    BEGIN(pool, ACCESS_WRITE_LAZY);
    bool found = connection_query(connection,
                                  "INSERT INTO large_documents (kind, size, keep_until, outline)"
                                  " VALUES ($1, $2, unix_now() + $3, $4) RETURNING number",
                                  "sids", PART_NAMES[staged->part], (int64_t)size, STAGING_LEASE,
                                  keeps_outline ? staged->outline : NULL);
    int64_t number = found ? row_integer(connection, 0) : 0;
    StoreResult result = finish(connection, found);
    staged->number = result == STORE_OK ? number : 0;
    return result;
}

/* A document whose lease has run out may have lost chunks to the sweep. */
static void renew_document(Connection *connection, const Staged *staged) {
    if (!connection_query(connection,
                          "UPDATE large_documents SET keep_until = unix_now() + $2"
                          " WHERE number = $1 AND keep_until > unix_now() RETURNING 1",
                          "id", staged->number, STAGING_LEASE))
        connection_fail(connection, "a document took too long to write");
}

static StoreResult write_chunk(Pool *pool, const Staged *staged, const Ticket *ticket, size_t start,
                               const char *chunk) {
    BEGIN(pool, ACCESS_WRITE_LAZY);
    bool holds = !ticket || connection_query(connection,
                                             "UPDATE tickets SET lease_until = unix_now() + $4"
                                             " WHERE job = $1 AND replica = $2 AND token = $3"
                                             " RETURNING 1",
                                             "iiid", ticket->job, (int64_t)ticket->replica,
                                             ticket->token, ticket->lease);
    if (holds) {
        renew_document(connection, staged);
        connection_query(connection,
                         "INSERT INTO chunks (document, start, json) VALUES ($1, $2, $3)", "iis",
                         staged->number, (int64_t)start, chunk);
    }
    return finish(connection, holds);
}

/* A chunk ends between two characters, since PostgreSQL takes only whole UTF-8. */
static size_t chunk_length(const char *text, size_t left) {
    size_t length = left < CHUNK_BYTES ? left : CHUNK_BYTES;
    while (length > 1 && ((unsigned char)text[length] & 0xC0) == 0x80)
        length--;
    return length;
}

StoreResult stage_document(Store *store, Staged *staged, const Ticket *ticket) {
    size_t size = staged->json ? strlen(staged->json) : 0;
    if (size <= LARGEST_SMALL_DOCUMENT)
        return STORE_OK;
    Pool *pool = ticket ? workers_pool(store) : store->writing;
    char *chunk = malloc(CHUNK_BYTES + 1);
    StoreResult result = chunk ? open_document(pool, staged, size) : STORE_FAILED;
    for (size_t start = 0, length = 0; result == STORE_OK && start < size; start += length) {
        length = chunk_length(staged->json + start, size - start);
        memcpy(chunk, staged->json + start, length);
        chunk[length] = '\0';
        result = write_chunk(pool, staged, ticket, start, chunk);
        sleep_seconds(CHUNK_PAUSE);
    }
    free(chunk);
    return result;
}

void attach_document(Connection *connection, const Job *job, const Staged *staged) {
    const char *kind = PART_NAMES[staged->part];
    if (job->revision > 0)
        connection_query(connection,
                         "UPDATE large_documents SET job = NULL WHERE job = $1 AND kind = $2", "is",
                         job->number, kind);
    if (!staged->number) {
        connection_query(connection,
                         "INSERT INTO documents (job, kind, json) VALUES ($1, $2, $3)"
                         " ON CONFLICT (job, kind) DO UPDATE SET json = excluded.json",
                         "iss", job->number, kind, staged->json);
        return;
    }
    renew_document(connection, staged);
    connection_query(connection,
                     "UPDATE large_documents SET job = $2, keep_until = 0 WHERE number = $1", "ii",
                     staged->number, job->number);
    connection_query(connection, "DELETE FROM documents WHERE job = $1 AND kind = $2", "is",
                     job->number, kind);
}

/* If this fails, the document's lease runs out instead. */
void unstage_document(Store *store, const Staged *staged) {
    Connection *connection = staged->number ? pool_begin(store->writing, ACCESS_STATEMENT) : NULL;
    if (!connection)
        return;
    if (connection_query(connection,
                         "UPDATE large_documents SET keep_until = 0"
                         " WHERE number = $1 AND keep_until > 0 RETURNING 1",
                         "i", staged->number))
        store->may_shrink = true;
    pool_end_quietly(connection);
}

/* A small document may be of any size in a store that was upgraded. Its text is read only if it has
 * at most `most` bytes. */
static bool query_glance(Connection *connection, const Job *job, JobPart part, int64_t most,
                         Glance *glance) {
    bool found = connection_query(
        connection,
        "SELECT 0, octet_length(json), CASE WHEN octet_length(json) <= $3 THEN json END"
        " FROM documents WHERE job = $1 AND kind = $2 UNION ALL"
        " SELECT number, size, outline FROM large_documents WHERE job = $1 AND kind = $2",
        "isi", job->number, PART_NAMES[part], most);
    if (!found)
        return false;
    glance->number = row_integer(connection, 0);
    glance->size = (size_t)row_integer(connection, 1);
    buffer_add_text(glance->number ? &glance->outline : &glance->text, row_text(connection, 2));
    if (glance->text.failed || glance->outline.failed)
        connection_fail(connection, "out of memory");
    return true;
}

StoreResult store_glance(Store *store, const Job *job, JobPart part, Glance *glance) {
    *glance = (Glance){0};
    BEGIN(store->fetching, ACCESS_READ);
    return finish(connection, query_glance(connection, job, part, LARGEST_SMALL_DOCUMENT, glance));
}

void glance_free(Glance *glance) {
    buffer_free(&glance->text);
    buffer_free(&glance->outline);
}

/* Returns false if a chunk is missing. */
static bool read_chunks(Connection *connection, int64_t number, size_t begin, size_t end,
                        Buffer *json) {
    if (!buffer_reserve(json, end - begin))
        connection_fail(connection, "out of memory");
    while (begin < end) {
        if (!connection_query(connection,
                              "SELECT start, json FROM chunks WHERE document = $1 AND start <= $2"
                              " ORDER BY start DESC LIMIT 1",
                              "ii", number, (int64_t)begin))
            return false;
        size_t start = (size_t)row_integer(connection, 0);
        const char *chunk = row_text(connection, 1);
        size_t past = start + strlen(chunk) < end ? start + strlen(chunk) : end;
        if (past <= begin)
            return false;
        buffer_add(json, chunk + (begin - start), past - begin);
        begin = past;
    }
    return true;
}

StoreResult store_read_range(Store *store, const Glance *glance, size_t begin, size_t end,
                             Buffer *json) {
    assert(glance->number && begin <= end && end <= glance->size);
    BEGIN(store->fetching, ACCESS_READ);
    return finish(connection, read_chunks(connection, glance->number, begin, end, json));
}

/* The snapshot keeps the chunks in sight while a worker replaces the document. */
static StoreResult read_large(Store *store, const Job *job, JobPart part, Glance *glance) {
    BEGIN(store->fetching, ACCESS_SNAPSHOT);
    bool found = query_glance(connection, job, part, INT64_MAX, glance);
    if (found && glance->number &&
        !read_chunks(connection, glance->number, 0, glance->size, &glance->text))
        connection_fail_for_good(connection, "a part of a document is missing");
    return finish(connection, found);
}

StoreResult store_read(Store *store, const Job *job, JobPart part, Buffer *json) {
    Glance glance;
    StoreResult result = store_glance(store, job, part, &glance);
    if (result == STORE_OK && glance.text.size < glance.size) {
        glance_free(&glance);
        result = read_large(store, job, part, &glance);
    }
    *json = glance.text;
    buffer_free(&glance.outline);
    return result;
}
