/* What this process may use of the machine. In a container, its cgroup sets less than there is. */
#pragma once

typedef struct {
    double cores, memory; /* bytes; each is INFINITY if there is no limit */
} Quota;

/* The tightest limits of a cgroup and those above it, in version 1 or 2. `membership` is a file
 * like /proc/self/cgroup, and `mounts` a folder like /sys/fs/cgroup. */
Quota cgroup_quota(const char *membership, const char *mounts);

/* A part of a core counts as a whole one. */
int core_count(void);
double memory_size(void);
