#include "formats/gdal/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/words.h"
#include "formats/gdal/gdal.h"

enum {
    MIB = 1 << 20,
    CHUNK = 1 << 16,
    BASE_MEMORY = 256 * MIB,
    MEMORY_PER_BYTE = 24,
    BASE_SECONDS = 10,
    SECONDS_PER_MIB = 1,
    /* A child that waits uses no processor time, so the clock bounds it too. The factor leaves room
     * for a machine that is busy solving. */
    CLOCK_FACTOR = 10,
    MAX_CHILDREN = 4,
    QUEUE_SECONDS = 120,
};

typedef enum { ENDING_CLOSED, ENDING_LATE, ENDING_TOO_LONG, ENDING_NO_MEMORY } Ending;

Limits limits_for(size_t size, size_t reply) {
    return (Limits){BASE_MEMORY + MEMORY_PER_BYTE * size, reply,
                    BASE_SECONDS + SECONDS_PER_MIB * (unsigned)(size / MIB)};
}

void begin_request(Buffer *request, const Limits *limits, Task task) {
    Limits copy;
    memset(&copy, 0, sizeof copy); /* Its padding must not carry our stack to the child. */
    copy.memory = limits->memory;
    copy.reply = limits->reply;
    copy.seconds = limits->seconds;
    pack_bytes(request, &copy, sizeof copy);
    pack_number(request, task);
}

bool gdal_is_child(int argc, char **argv) {
    return argc == 2 && strcmp(argv[1], CHILD_ARGUMENT) == 0;
}

/* The child gets only the variables that say where libraries and their data are. Ours hold the
 * store's password, and others would change what GDAL does. */
enum { ENVIRONMENT_ROOM = 8 };

static void choose_environment(char *chosen[ENVIRONMENT_ROOM]) {
    int count = 0;
#ifdef __SANITIZE_THREAD__
    /* GDAL takes its locks in varying order, which is harmless in the child's one thread. */
    chosen[count++] = "TSAN_OPTIONS=detect_deadlocks=0";
#endif
    for (char **entry = environ; *entry && count < ENVIRONMENT_ROOM - 1; entry++) {
        char name[32] = "";
        size_t length = strcspn(*entry, "=");
        memcpy(name, *entry, length < sizeof name ? length : 0);
        if (word_in(name, "ARCROUTE_GDAL_LIBRARY LD_LIBRARY_PATH PROJ_DATA PROJ_LIB"))
            chosen[count++] = *entry;
    }
    chosen[count] = NULL;
}

/* The next two return 0 or an errno. */

static int arrange_descriptors(posix_spawn_file_actions_t *actions, int socket) {
    int error = posix_spawn_file_actions_adddup2(actions, socket, CHILD_SOCKET);
    for (int standard = 0; !error && standard < CHILD_SOCKET; standard++)
        error = posix_spawn_file_actions_addopen(actions, standard, "/dev/null", O_RDWR, 0);
    return error ? error : posix_spawn_file_actions_addclosefrom_np(actions, CHILD_SOCKET + 1);
}

/* /proc/self/exe is this very binary, even after an upgrade has replaced its file. */
static int spawn(pid_t *child, int socket) {
    char *environment[ENVIRONMENT_ROOM];
    choose_environment(environment);
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSID);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = arrange_descriptors(&actions, socket);
    if (!error)
        error = posix_spawn(child, "/proc/self/exe", &actions, &attributes,
                            (char *[]){"arcroute", CHILD_ARGUMENT, NULL}, environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool is_ready(int socket, short event, double deadline) {
    while (clock_seconds() < deadline)
        if (poll(&(struct pollfd){socket, event, 0}, 1, 1000) > 0)
            return true;
    return false;
}

static bool may_retry(void) {
    return errno == EAGAIN || errno == EINTR;
}

/* A child that stops listening has died or has a fault to tell, and the reply shows which. */
static void send_request(int socket, const Buffer *request, double deadline) {
    for (size_t sent = 0; sent < request->size && is_ready(socket, POLLOUT, deadline);) {
        ssize_t count =
            send(socket, request->bytes + sent, request->size - sent, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (count < 0 && !may_retry())
            break;
        sent += count > 0 ? (size_t)count : 0;
    }
    shutdown(socket, SHUT_WR);
}

static Ending receive_reply(int socket, Buffer *reply, size_t most, double deadline) {
    while (is_ready(socket, POLLIN, deadline)) {
        if (!buffer_reserve(reply, CHUNK))
            return ENDING_NO_MEMORY;
        ssize_t count = recv(socket, reply->bytes + reply->size, CHUNK, MSG_DONTWAIT);
        if (count == 0 || (count < 0 && !may_retry()))
            return ENDING_CLOSED;
        reply->size += count > 0 ? (size_t)count : 0;
        if (reply->size > most)
            return ENDING_TOO_LONG;
    }
    return ENDING_LATE;
}

/* Returns the signal that ended the child, or 0. The child may not close its socket, so the end of
 * the reply means that it is exiting. */
static int reap(pid_t child, Ending ending) {
    if (ending != ENDING_CLOSED)
        kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFEXITED(status))
        return WEXITSTATUS(status) == 0 ? 0 : SIGABRT;
    return WTERMSIG(status);
}

static bool judge(Ending ending, int signal, const Limits *limits, Faults *faults) {
    if (ending == ENDING_NO_MEMORY)
        return fail_memory(faults);
    if (ending == ENDING_TOO_LONG)
        return fail(faults, STATUS_TOO_LARGE,
                    "the file's features take more than the limit of %zu bytes; the option layer "
                    "reads fewer",
                    limits->reply);
    if (ending == ENDING_LATE || signal == SIGXCPU)
        return fail(faults, STATUS_TOO_LARGE,
                    "GDAL was stopped at the limit of %u seconds for a file of this size; save the "
                    "layer to a file of its own",
                    limits->seconds);
    return signal == 0 ||
           fail(faults, STATUS_UNREADABLE,
                "GDAL stopped (%s): the file is damaged, or takes more than the limit of %zu MiB "
                "of memory for its size",
                sigdescr_np(signal) ? sigdescr_np(signal) : "killed", limits->memory / MIB);
}

static bool cannot_start(int error, Faults *faults) {
    bool passes = error == ENOMEM || error == EAGAIN || error == EMFILE || error == ENFILE;
    return fail(faults, passes ? STATUS_NO_MEMORY : STATUS_INTERNAL,
                "cannot start a process for GDAL from /proc/self/exe: %s", strerrordesc_np(error));
}

static bool run_child(const Buffer *request, const Limits *limits, Buffer *reply, Faults *faults) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(errno, faults);
    pid_t child = 0;
    int error = spawn(&child, ends[1]);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return cannot_start(error, faults);
    }
    double deadline = clock_seconds() + (double)CLOCK_FACTOR * limits->seconds;
    send_request(ends[0], request, deadline);
    Ending ending = receive_reply(ends[0], reply, limits->reply, deadline);
    close(ends[0]);
    return judge(ending, reap(child, ending), limits, faults);
}

/* Small uploads can make GDAL take all that it may, so the children are few at a time. */
static sem_t free_places;

static void count_places(void) {
    sem_init(&free_places, 0, MAX_CHILDREN);
}

static bool take_place(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, count_places);
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += QUEUE_SECONDS;
    while (sem_timedwait(&free_places, &until) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool ask_child(const Buffer *request, const Limits *limits, Buffer *reply, Faults *faults) {
    if (request->failed)
        return fail_memory(faults);
    if (!take_place())
        return fail(faults, STATUS_NO_MEMORY, "too many GIS files are being read; try again later");
    bool answered = run_child(request, limits, reply, faults);
    sem_post(&free_places);
    return answered;
}
