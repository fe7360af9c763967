#include "base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/words.h"

/* The file's first or second number. A missing file, "max" and -1 all mean no limit. */
static double read_limit(const char *folder, const char *name, bool second) {
    char path[PATH_MAX + 40];
    char line[80] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    bool is_read = file && fgets(line, sizeof line, file);
    if (file)
        fclose(file);
    double value = is_read ? strtod(line + (second ? strcspn(line, " ") : 0), NULL) : 0;
    return value > 0 ? value : INFINITY;
}

/* fmin passes over the NAN that two missing files give. */
static void tighten(Quota *quota, const char *folder) {
    quota->cores = fmin(quota->cores, fmin(read_limit(folder, "cpu.max", false) /
                                               read_limit(folder, "cpu.max", true),
                                           read_limit(folder, "cpu.cfs_quota_us", false) /
                                               read_limit(folder, "cpu.cfs_period_us", false)));
    quota->memory = fmin(quota->memory, fmin(read_limit(folder, "memory.max", false),
                                             read_limit(folder, "memory.limit_in_bytes", false)));
}

/* A container may see its own cgroup at the top of the mount, under a path that is the host's. The
 * way up ends there too. */
static void tighten_upwards(Quota *quota, const char *mounts, const char *controllers, char *path) {
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
        char folder[PATH_MAX];
        *end = '\0';
        snprintf(folder, sizeof folder, "%s/%s%s", mounts, controllers, path);
        tighten(quota, folder);
    }
}

Quota cgroup_quota(const char *membership, const char *mounts) {
    Quota quota = {INFINITY, INFINITY};
    FILE *file = fopen(membership, "re");
    char line[1000];
    while (file && fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        if (rest &&
            (!*controllers || word_in("cpu", controllers) || word_in("memory", controllers)))
            tighten_upwards(&quota, mounts, controllers, trim_spaces(rest));
    }
    if (file)
        fclose(file);
    return quota;
}

static Quota own_quota(void) {
    return cgroup_quota("/proc/self/cgroup", "/sys/fs/cgroup");
}

int core_count(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return (int)fmax(fmin(count, ceil(own_quota().cores)), 1);
}

double memory_size(void) {
    return fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                own_quota().memory);
}
