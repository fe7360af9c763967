#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/formats.h"

enum { NEW_FILE_MODE = 0666 };

static bool report_write_error(const char *path, int error) {
    fprintf(stderr, "arcroute: cannot write %s: %s\n", path ? path : "to standard output",
            strerror(error));
    return false;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Opening /dev/stdout afresh would lose the position and the append mode that the shell set. */
static bool is_standard_output(const char *path) {
    struct stat file;
    struct stat standard;
    return !path || (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
                     same_file(&file, &standard));
}

/* Removes the file itself, also when the path is a symbolic link to it. */
static void remove_file(const char *path) {
    char *target = realpath(path, NULL);
    if (target)
        unlink(target);
    free(target);
}

bool output_check(const char *path, const char *const *inputs, int input_count) {
    if (is_standard_output(path))
        return true;
    struct stat file;
    if (stat(path, &file) != 0) {
        int probe = errno == ENOENT ? open(path, O_WRONLY | O_CREAT, NEW_FILE_MODE) : -1;
        if (probe < 0)
            return report_write_error(path, errno);
        close(probe);
        remove_file(path);
        return true;
    }
    if (S_ISDIR(file.st_mode))
        return report_write_error(path, EISDIR);
    for (int i = 0; i < input_count && S_ISREG(file.st_mode); i++) {
        struct stat input;
        if (stat(inputs[i], &input) == 0 && same_file(&file, &input)) {
            fprintf(stderr, "arcroute: the output would overwrite the input %s\n", inputs[i]);
            return false;
        }
    }
    return access(path, W_OK) == 0 || report_write_error(path, errno);
}

/* The functions that write return 0 or an errno. */

static int write_all(int descriptor, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, bytes + done, size - done);
        if (count < 0)
            return errno;
        done += (size_t)count;
    }
    return 0;
}

/* Writes in place, since renaming a new file over the old would cut off its hard links and whoever
 * holds it open. The bytes that get overwritten are kept, to be put back after a failure. */
static int overwrite(int descriptor, off_t old_size, const char *bytes, size_t size) {
    size_t overlap = (size_t)old_size < size ? (size_t)old_size : size;
    char *old = malloc(overlap + 1);
    if (!old)
        return ENOMEM;
    ssize_t kept = pread(descriptor, old, overlap, 0);
    int error = kept < 0 ? errno : write_all(descriptor, bytes, size);
    if (!error && ftruncate(descriptor, (off_t)size) != 0)
        error = errno;
    if (error && kept >= 0 && ftruncate(descriptor, old_size) == 0 &&
        lseek(descriptor, 0, SEEK_SET) == 0)
        write_all(descriptor, old, (size_t)kept);
    free(old);
    return error;
}

static int write_file(const char *path, const char *bytes, size_t size) {
    struct stat file = {0};
    bool existed = stat(path, &file) == 0;
    bool regular = !existed || S_ISREG(file.st_mode);
    int descriptor = open(path, regular ? O_RDWR | O_CREAT : O_WRONLY, NEW_FILE_MODE);
    if (descriptor < 0)
        return errno;
    int error = regular ? overwrite(descriptor, file.st_size, bytes, size)
                        : write_all(descriptor, bytes, size);
    if (close(descriptor) != 0 && !error)
        error = errno;
    if (error && !existed)
        remove_file(path);
    return error;
}

static bool output_bytes(const char *path, char *bytes, size_t size) {
    int error = is_standard_output(path) ? write_all(STDOUT_FILENO, bytes, size)
                                         : write_file(path, bytes, size);
    free(bytes);
    return !error || report_write_error(path, error);
}

bool output_text(const char *path, char *text) {
    return text ? output_bytes(path, text, strlen(text)) : report_write_error(path, ENOMEM);
}

bool output_delivered(const char *path, char *file, Format format) {
    return output_bytes(path, file, delivered_size(file, format));
}

bool output_can_take(const char *path, Format format, Faults *faults) {
    return format != FORMAT_GPKG || !is_standard_output(path) || !isatty(STDOUT_FILENO) ||
           fail_at(faults, STATUS_INVALID, "/format", 0,
                   "a GeoPackage is not for a terminal; give --output plan.gpkg");
}

bool output_json(const char *path, const json_t *json) {
    return output_text(path, json_to_text(json, NULL));
}

int output_flush(void) {
    return fflush(stdout) == 0 || report_write_error(NULL, errno) ? EXIT_SUCCESS : EXIT_FAILURE;
}
