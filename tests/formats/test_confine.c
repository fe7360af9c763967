/* What a child could still do if a file took it over. Each test confines a process of its own. */
#include <criterion/criterion.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/gdal/confine.h"

enum { MEMORY = 64 << 20 };

static char folder[] = "/tmp/arcroute-confine-XXXXXX";

static void make_files(void) {
    cr_assert(mkdtemp(folder) && chdir(folder) == 0 && mkdir("grids", 0700) == 0);
    cr_assert(close(creat("secret", 0600)) == 0 && close(creat("grids/grid", 0600)) == 0);
}

static void remove_files(void) {
    cr_expect(!unlink("secret") && !unlink("grids/grid") && !rmdir("grids") && !rmdir(folder));
}

TestSuite(confine, .init = make_files, .fini = remove_files);

/* A check returns 0, or the line of the first thing that went otherwise. */
#define EXPECT(condition) \
    if (!(condition)) \
    return __LINE__

static void expect_when_confined(int (*check)(void)) {
    int *line = mmap(NULL, sizeof *line, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    *line = -1;
    pid_t child = fork();
    if (child == 0) {
        if (confine(&(Limits){MEMORY, 0, 10}, (char *[]){"grids", NULL}, &(Faults){0}))
            *line = check();
        _exit(0);
    }
    cr_assert_eq(waitpid(child, NULL, 0), child);
    cr_expect_eq(*line, 0, "line %d", *line);
    munmap(line, sizeof *line);
}

static bool has_landlock;

static int check_files(void) {
    EXPECT((open("grids/grid", O_RDONLY) >= 0) == has_landlock);
    EXPECT(open("secret", O_RDONLY) < 0);
    EXPECT(open("grids/../secret", O_RDONLY) < 0);
    EXPECT(open("secret", O_PATH) < 0);
    EXPECT(open(".", O_RDONLY | O_DIRECTORY) < 0);
    EXPECT(open("grids/grid", O_WRONLY) < 0);
    EXPECT(open("grids/grid", O_RDONLY | O_TRUNC) < 0);
    EXPECT(open("grids/new", O_RDONLY | O_CREAT, 0600) < 0);
    EXPECT(unlink("secret") < 0 && rename("secret", "grids/grid") < 0 && chmod("secret", 0) < 0);
    return 0;
}

Test(confine, only_the_given_folders_can_be_read_and_nothing_written) {
    has_landlock = syscall(SYS_landlock_create_ruleset, NULL, 0, 1) > 0;
    expect_when_confined(check_files);
}

static pid_t parent;

static int check_processes(void) {
    EXPECT(socket(AF_INET, SOCK_STREAM, 0) < 0 && socket(AF_UNIX, SOCK_STREAM, 0) < 0);
    EXPECT(syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) < 0);
    EXPECT(execl("/bin/false", "false", NULL) < 0);
    EXPECT(kill(parent, 0) < 0 && tgkill(parent, parent, 0) < 0);
    EXPECT(fcntl(STDIN_FILENO, F_SETOWN, parent) < 0 && errno == EPERM);
    EXPECT(close(CHILD_SOCKET) < 0 && errno == EPERM);
    return 0;
}

Test(confine, no_socket_no_process_and_no_signal) {
    parent = getpid();
    expect_when_confined(check_processes);
}

static bool can_map(size_t size) {
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
           MAP_FAILED;
}

static int check_memory(void) {
    EXPECT(setrlimit(RLIMIT_AS, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY}) < 0);
    EXPECT(can_map(MEMORY / 2));
    EXPECT(!can_map(MEMORY));
    return 0;
}

Test(confine, memory_is_limited_for_good) {
    expect_when_confined(check_memory);
}
