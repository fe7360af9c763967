/* The flags of the commands that work on a store. Each is also an ARCROUTE_* variable. */
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "base/faults.h"

typedef enum {
    FLAG_DB, /* every such command has this one */
    FLAG_ADOPT,
    FLAG_ONLY_METRICS,
    FLAG_STATUS,
    FLAG_OF_KEY,
    FLAG_LIMIT,
    FLAG_HOST, /* these are for serve and worker, */
    FLAG_PORT,
    FLAG_WORKERS,
    FLAG_MAX_WORKERS_PER_KEY,
    FLAG_MEMORY,
    FLAG_DB_CONNECTIONS,
    FLAG_LEASE,
    FLAG_MAX_ATTEMPTS,
    FLAG_MAX_TIME_LIMIT,
    FLAG_DRAIN,
    FLAG_LOG_FORMAT,
    FLAG_TLS_CERT,
    FLAG_TLS_KEY,
    FLAG_ALLOW_HOST,
    FLAG_ALLOW_OPEN, /* and these only for serve */
    FLAG_CORS_ORIGIN,
    FLAG_WEBHOOK_HOSTS,
    FLAG_RETENTION,
    FLAG_MAX_BODY,
    FLAG_MAX_DEPTH,
    FLAG_MAX_NODES,
    FLAG_MAX_TASKS,
    FLAG_MAX_MEMORY,
    FLAG_MAX_THREADS,
    FLAG_MAX_REPLICAS,
    FLAG_MAX_QUEUE,
    FLAG_MAX_RATE,
    FLAG_MAX_CONNECTIONS,
    FLAG_REQUEST_TIMEOUT,
    FLAG_TILES,
    FLAG_TILES_ATTRIBUTION,
    FLAG_COUNT,
} ServiceFlag;

enum { MAX_OPERANDS = 2 };

typedef struct {
    Arena arena;
    const char *texts[FLAG_COUNT]; /* NULL if it is not given and has no default */
    double numbers[FLAG_COUNT];
    bool given[FLAG_COUNT];
    const char *operands[MAX_OPERANDS];
    int operand_count;
} Settings;

typedef struct {
    const char *name, *operands, *description;
    int fewest_operands, most_operands;
    uint64_t flags;
    bool (*run)(const Settings *settings, Faults *faults);
} StoreCommand;

#define FLAG(name) ((uint64_t)1 << FLAG_##name)
#define FLAGS_FROM(first, past) (FLAG(past) - FLAG(first))

/* Answers --help and bad usage itself; else runs the command. Returns the exit code. */
int run_store_command(const StoreCommand *command, int argc, char **argv);
