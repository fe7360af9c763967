/* The instances of recent jobs, read and indexed. Every export needs its job's instance, and a
 * city's takes a hundred times as long to read as one route takes to write. */
#pragma once

#include "formats/instance_ids.h"
#include "store/store.h"

typedef struct InstanceCache InstanceCache;

typedef struct {
    Instance *instance;
    InstanceIds ids;
} CachedInstance;

/* It keeps up to so many bytes, and the latest instance whatever its size. NULL when memory runs
 * out. */
InstanceCache *instance_cache_new(double capacity);
void instance_cache_free(InstanceCache *cache);

/* Waits while another thread fills the job's entry. If the entry has no instance, this thread is
 * the one to fill it. NULL when memory runs out. */
CachedInstance *instance_cache_borrow(InstanceCache *cache, const Job *job);

/* Takes over the instance. Returns false if that is NULL, or memory runs out. */
bool instance_cache_fill(InstanceCache *cache, CachedInstance *cached, Instance *instance);

/* The entry may be NULL, and need not have been filled. */
void instance_cache_return(InstanceCache *cache, CachedInstance *cached);

/* Takes over an instance that is at hand anyway. */
void instance_cache_offer(InstanceCache *cache, const Job *job, Instance *instance);
