#include "jobs/instance_cache.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "base/budget.h"

enum { MOST_ENTRIES = 32, BYTES_PER_ID = 130 };

typedef struct Entry {
    CachedInstance cached; /* first, so that a pointer to it is one to the entry */
    TAILQ_ENTRY(Entry) others;
    char job_id[JOB_ID_LENGTH + 1];
    double bytes;
    int borrowers;
    bool is_filling;
} Entry;

typedef TAILQ_HEAD(Entries, Entry) Entries;

struct InstanceCache {
    double capacity;
    pthread_mutex_t mutex;
    pthread_cond_t filled;
    Entries entries; /* the latest used comes first */
};

InstanceCache *instance_cache_new(double capacity) {
    InstanceCache *cache = malloc(sizeof *cache);
    if (!cache)
        return NULL;
    *cache = (InstanceCache){capacity, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    TAILQ_INIT(&cache->entries);
    return cache;
}

static void free_entries(Entries *entries) {
    double bytes = 0;
    for (Entry *entry = TAILQ_FIRST(entries), *next = NULL; entry; entry = next) {
        assert(entry->borrowers == 0);
        next = TAILQ_NEXT(entry, others);
        bytes += entry->bytes;
        instance_ids_free(&entry->cached.ids);
        instance_free(entry->cached.instance);
        free(entry);
    }
    release_freed_memory(bytes);
}

void instance_cache_free(InstanceCache *cache) {
    if (cache)
        free_entries(&cache->entries);
    free(cache);
}

static Entry *find_or_add(InstanceCache *cache, const Job *job) {
    Entry *entry = TAILQ_FIRST(&cache->entries);
    while (entry && strcmp(entry->job_id, job->id) != 0)
        entry = TAILQ_NEXT(entry, others);
    if (entry)
        TAILQ_REMOVE(&cache->entries, entry, others);
    else if ((entry = calloc(1, sizeof *entry)))
        memcpy(entry->job_id, job->id, sizeof entry->job_id);
    if (entry)
        TAILQ_INSERT_HEAD(&cache->entries, entry, others);
    return entry;
}

CachedInstance *instance_cache_borrow(InstanceCache *cache, const Job *job) {
    pthread_mutex_lock(&cache->mutex);
    Entry *entry = find_or_add(cache, job);
    if (entry) {
        entry->borrowers++;
        while (entry->is_filling)
            pthread_cond_wait(&cache->filled, &cache->mutex);
        entry->is_filling = !entry->cached.instance;
    }
    pthread_mutex_unlock(&cache->mutex);
    return entry ? &entry->cached : NULL;
}

bool instance_cache_fill(InstanceCache *cache, CachedInstance *cached, Instance *instance) {
    Entry *entry = (Entry *)cached;
    if (!instance)
        return false;
    InstanceIds ids = instance_ids(instance);
    if (!ids.is_whole) {
        instance_ids_free(&ids);
        instance_free(instance);
        return false;
    }
    double items = (double)instance->node_count + instance->link_count + instance->stop_count;
    pthread_mutex_lock(&cache->mutex);
    *cached = (CachedInstance){instance, ids};
    entry->bytes = (double)arena_size(&instance->arena) + BYTES_PER_ID * items;
    entry->is_filling = false;
    pthread_cond_broadcast(&cache->filled);
    pthread_mutex_unlock(&cache->mutex);
    return true;
}

static void evict(InstanceCache *cache, Entries *evicted) {
    double bytes = 0;
    int count = 0;
    for (Entry *entry = TAILQ_FIRST(&cache->entries), *next = NULL; entry; entry = next) {
        next = TAILQ_NEXT(entry, others);
        bool fits = count == 0 || (count < MOST_ENTRIES && bytes + entry->bytes <= cache->capacity);
        if (entry->borrowers > 0 || (fits && entry->cached.instance)) {
            bytes += entry->bytes;
            count++;
        } else {
            TAILQ_REMOVE(&cache->entries, entry, others);
            TAILQ_INSERT_HEAD(evicted, entry, others);
        }
    }
}

void instance_cache_return(InstanceCache *cache, CachedInstance *cached) {
    Entry *entry = (Entry *)cached;
    if (!entry)
        return;
    Entries evicted = TAILQ_HEAD_INITIALIZER(evicted);
    pthread_mutex_lock(&cache->mutex);
    entry->borrowers--;
    /* Only the thread that was to fill it can hold an empty entry. The next may now try. */
    if (!cached->instance) {
        entry->is_filling = false;
        pthread_cond_broadcast(&cache->filled);
    }
    evict(cache, &evicted);
    pthread_mutex_unlock(&cache->mutex);
    free_entries(&evicted);
}

void instance_cache_offer(InstanceCache *cache, const Job *job, Instance *instance) {
    CachedInstance *cached = instance_cache_borrow(cache, job);
    if (cached && !cached->instance)
        instance_cache_fill(cache, cached, instance);
    else
        instance_free(instance);
    instance_cache_return(cache, cached);
}
