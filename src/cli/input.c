#include "cli/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "jobs/request.h"

#define MAX_INPUT_SIZE ((size_t)1 << 30)
#define FIRST_READ_SIZE ((size_t)1 << 16)

/* Grows `*bytes` while reading, because the size of a pipe is unknown. The caller frees it, even on
 * failure. */
static bool read_stream(FILE *stream, char **bytes, size_t *size, Faults *faults) {
    for (size_t capacity = FIRST_READ_SIZE; capacity <= MAX_INPUT_SIZE; capacity *= 2) {
        char *grown = realloc(*bytes, capacity);
        if (!grown)
            return fail_memory(faults);
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, stream);
        if (ferror(stream))
            return fail(faults, STATUS_UNREADABLE, "cannot read: %s", strerror(errno));
        if (*size < capacity)
            return true;
    }
    return fail(faults, STATUS_TOO_LARGE, "the file must be smaller than 1 GiB");
}

bool input_read(const char *path, Document *document, Faults *faults) {
    return input_read_with(path, NULL, document, faults);
}

bool input_read_with(const char *path, const json_t *settings, Document *document, Faults *faults) {
    const char *encoding = json_string_value(json_object_get(settings, "encoding"));
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        return fail(faults, STATUS_UNREADABLE, "cannot read: %s", strerror(errno));
    char *bytes = NULL;
    size_t size = 0;
    bool done = read_stream(stream, &bytes, &size, faults) &&
                document_take(document, bytes, size,
                              &(Intake){MAX_INPUT_SIZE, .encoding = encoding}, faults);
    free(bytes);
    if (stream != stdin)
        fclose(stream);
    return done;
}

Instance *input_instance(const char *path, const json_t *settings, Faults *faults) {
    Document document = {0};
    if (!input_read_with(path, settings, &document, faults))
        return NULL;
    Instance *instance = request_read_instance(&document, settings, faults);
    document_free(&document);
    return instance;
}

void report_fault(const char *path, const char *pointer, int line, const char *message) {
    const char *name = strcmp(path, "-") == 0 ? "<stdin>" : path;
    if (line > 0)
        fprintf(stderr, "%s:%d: %s\n", name, line, message);
    else if (pointer && *pointer)
        fprintf(stderr, "%s: %s: %s\n", name, pointer, message);
    else
        fprintf(stderr, "%s: %s\n", name, message);
}

int report_faults(const char *path, const Faults *faults) {
    for (int i = 0; i < faults->count; i++)
        report_fault(path, faults->items[i].pointer, faults->items[i].line,
                     faults->items[i].message);
    if (faults->dropped > 0)
        fprintf(stderr, "... and %d more\n", faults->dropped);
    return exit_code_for(faults->status);
}

int exit_code_for(Status status) {
    return status >= STATUS_UNREADABLE && status <= STATUS_TOO_LARGE ? EXIT_BAD_INPUT
                                                                     : EXIT_FAILURE;
}

void report_warnings(const char *const *warnings, int count) {
    for (int i = 0; i < count; i++) {
        /* Warnings quote users' ids, so each goes through fail(), which makes text safe for a
         * terminal. */
        Faults cleaned = {0};
        fail(&cleaned, STATUS_OK, "%s", warnings[i]);
        fprintf(stderr, "arcroute: warning: %s\n", cleaned.items[0].message);
    }
}
