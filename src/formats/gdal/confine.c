#include "formats/gdal/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/landlock.h>
#include <seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MAX_DESCRIPTORS = 64 };

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A stricter limit of the operator's stays. */
static bool lower_limit(int resource, rlim_t soft, rlim_t hard) {
    struct rlimit old;
    if (getrlimit(resource, &old) != 0)
        return false;
    struct rlimit limit = {soft < old.rlim_cur ? soft : old.rlim_cur,
                           hard < old.rlim_max ? hard : old.rlim_max};
    return setrlimit(resource, &limit) == 0;
}

static size_t address_space_in_use(void) {
    char text[32] = "";
    int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t size = read(file, text, sizeof text - 1);
    close(file);
    return size > 0 ? strtoull(text, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/* The memory is counted from what is mapped already: libraries, and the terabytes that a sanitizer
 * reserves. The first limit on time sends SIGXCPU, by which the parent knows the cause. */
static bool limit_resources(const Limits *limits) {
    size_t in_use = address_space_in_use();
    return in_use > 0 && lower_limit(RLIMIT_AS, in_use + limits->memory, in_use + limits->memory) &&
           lower_limit(RLIMIT_CPU, limits->seconds, limits->seconds + 1) &&
           lower_limit(RLIMIT_FSIZE, limits->memory, limits->memory) &&
           lower_limit(RLIMIT_NOFILE, MAX_DESCRIPTORS, MAX_DESCRIPTORS) &&
           lower_limit(RLIMIT_CORE, 0, 0);
}

/* Should the machine or the container run out of memory first, the service is to outlive us. */
static void offer_to_oom_killer(void) {
    int file = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (file >= 0) {
        dprintf(file, "1000");
        close(file);
    }
}

/* False if the kernel or the container has no Landlock. */
static bool restrict_files(char *const *folders) {
    /* These are all the rights of Landlock's first version. The filter denies the later ones. */
    struct landlock_ruleset_attr rights = {(LANDLOCK_ACCESS_FS_MAKE_SYM << 1) - 1};
    int rules = (int)syscall(SYS_landlock_create_ruleset, &rights, sizeof rights, 0);
    if (rules < 0)
        return false;
    for (; *folders; folders++) {
        struct landlock_path_beneath_attr rule = {LANDLOCK_ACCESS_FS_READ_FILE,
                                                  open(*folders, O_PATH | O_CLOEXEC)};
        if (rule.parent_fd < 0)
            continue;
        syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
        close(rule.parent_fd);
    }
    bool restricted = syscall(SYS_landlock_restrict_self, rules, 0) == 0;
    close(rules);
    return restricted;
}

static bool allow_plain_calls(scmp_filter_ctx filter) {
    static const char *const names[] = {
        "read",        "readv",         "pread64",      "write",        "writev",
        "lseek",       "ftruncate",     "fstat",        "newfstatat",   "brk",
        "mmap",        "munmap",        "mremap",       "mprotect",     "madvise",
        "futex",       "sched_yield",   "getpid",       "gettid",       "getrandom",
        "sysinfo",     "clock_gettime", "gettimeofday", "rt_sigaction", "rt_sigprocmask",
        "sigaltstack", "rt_sigreturn",  "exit",         "exit_group",   "restart_syscall",
    };
    bool added = true;
    for (size_t i = 0; i < COUNT(names); i++)
        added &= seccomp_rule_add(filter, SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(names[i]),
                                  0) == 0;
    return added;
}

static bool allow_if(scmp_filter_ctx filter, int call, struct scmp_arg_cmp condition) {
    return seccomp_rule_add_array(filter, SCMP_ACT_ALLOW, call, 1, &condition) == 0;
}

static bool allow_narrow_calls(scmp_filter_ctx filter, bool may_open) {
    /* SQLite locks PROJ's database. F_SETOWN, for one, would signal another process. */
    static const int commands[] = {F_GETFD, F_SETFD, F_GETFL, F_GETLK, F_SETLK};
    bool added = true;
    for (size_t i = 0; i < COUNT(commands); i++)
        added &= allow_if(filter, SCMP_SYS(fcntl), SCMP_A1(SCMP_CMP_EQ, commands[i]));
    /* The parent takes the closing of the socket for our end, and then waits for it. The kernel
     * reads only the lower half of the argument. */
    for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++)
        if (descriptor != CHILD_SOCKET)
            added &= allow_if(filter, SCMP_SYS(close),
                              SCMP_A0(SCMP_CMP_MASKED_EQ, UINT32_MAX, descriptor));
    if (may_open)
        added &= allow_if(filter, SCMP_SYS(openat),
                          SCMP_A2(SCMP_CMP_MASKED_EQ, O_ACCMODE | O_CREAT | O_TRUNC | O_PATH, 0));
    return added && allow_if(filter, SCMP_SYS(tgkill), SCMP_A0(SCMP_CMP_EQ, getpid())) &&
           allow_if(filter, SCMP_SYS(prlimit64), SCMP_A2(SCMP_CMP_EQ, 0));
}

/* Any other call fails, and does not kill: libraries try things that they can do without. */
static bool filter_calls(bool may_open) {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    if (!filter)
        return false;
    bool loaded = seccomp_attr_set(filter, SCMP_FLTATR_CTL_TSYNC, 1) == 0 &&
                  allow_plain_calls(filter) && allow_narrow_calls(filter, may_open) &&
                  seccomp_load(filter) == 0;
    seccomp_release(filter);
    return loaded;
}

bool confine(const Limits *limits, char *const *folders, Faults *faults) {
    offer_to_oom_killer();
    if (!limit_resources(limits) || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0)
        return fail(faults, STATUS_INTERNAL,
                    "GDAL is not run, because it cannot be given limits: %s", strerror(errno));
    return filter_calls(restrict_files(folders)) ||
           fail(faults, STATUS_INTERNAL,
                "GDAL is not run, because the system does not let seccomp confine it");
}
