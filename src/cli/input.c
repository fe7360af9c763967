#include "cli/input.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/words.h"
#include "cli/commands.h"
#include "formats/compression.h"
#include "jobs/request.h"

#define MAX_INPUT_SIZE ((size_t)1 << 30)
#define READ_SIZE ((size_t)1 << 16)

/* Grows while reading, because the size of a pipe is unknown. The caller frees `content`, even on
 * failure. */
static bool read_stream(FILE *stream, Buffer *content, Faults *faults) {
    while (!feof(stream) && content->size < MAX_INPUT_SIZE) {
        if (!buffer_reserve(content, READ_SIZE))
            return fail_memory(faults);
        content->size += fread(content->bytes + content->size, 1, READ_SIZE, stream);
        if (ferror(stream))
            return fail(faults, STATUS_UNREADABLE, "cannot read: %s", strerror(errno));
    }
    return content->size < MAX_INPUT_SIZE ||
           fail(faults, STATUS_TOO_LARGE, "the file must be smaller than 1 GiB");
}

static bool read_file(const char *path, Buffer *content, Faults *faults) {
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        return fail(faults, STATUS_UNREADABLE, "cannot read: %s", strerror(errno));
    bool done = read_stream(stream, content, faults);
    if (stream != stdin)
        fclose(stream);
    return done;
}

static bool add_part(Files *files, const char *path, Faults *faults) {
    Buffer content = {0};
    Faults own = {0};
    bool added = read_file(path, &content, &own)
                     ? files_add(files, path_base(path), &content,
                                 gis_format_at(path, bytes_of(&content)), faults)
                     : fail(faults, own.status, "%s: %s", path_base(path), own.items[0].message);
    buffer_free(&content);
    return added && (files->unpacked < MAX_INPUT_SIZE || fail_too_large(MAX_INPUT_SIZE, faults));
}

/* Adds the files in a folder that are parts of the data set with that name. */
static bool add_parts(Files *files, const char *folder, const char *name, GisFormat format,
                      Faults *faults) {
    DIR *listing = opendir(folder);
    if (!listing)
        return fail(faults, STATUS_UNREADABLE, "cannot read: %s", strerror(errno));
    bool added = true;
    for (struct dirent *entry = NULL; added && (entry = readdir(listing));) {
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        if (is_part_of(&(File){entry->d_name, .format = GIS_NONE},
                       &(File){(char *)name, .format = format}))
            added = add_part(files, path, faults);
    }
    closedir(listing);
    return added &&
           (files->data_sets > 0 || fail(faults, STATUS_UNREADABLE, "there is no %s",
                                         format == GIS_SHAPEFILE ? ".shp of the same name beside it"
                                                                 : "geodatabase in this folder"));
}

/* A shapefile is several files of one name, and a geodatabase is a folder. Returns which of them
 * the path names, if either, and the folder in which its files are. */
static GisFormat format_in_parts(const char *path, char folder[PATH_MAX]) {
    struct stat file;
    if (stat(path, &file) != 0)
        return GIS_NONE;
    if (S_ISDIR(file.st_mode))
        return realpath(path, folder) && word_in(path_ending(folder), "gdb") ? GIS_GEODATABASE
                                                                             : GIS_NONE;
    snprintf(folder, PATH_MAX, "%.*s.", (int)(path_base(path) - path), path);
    return word_in(path_ending(path), SHAPEFILE_PARTS) ? GIS_SHAPEFILE : GIS_NONE;
}

/* While a program has a GeoPackage open, its latest changes are in a log beside it. */
static bool has_no_log(const char *path, Faults *faults) {
    char log_path[PATH_MAX];
    struct stat log;
    snprintf(log_path, sizeof log_path, "%s-wal", path);
    return stat(log_path, &log) != 0 || log.st_size == 0 ||
           fail(faults, STATUS_UNREADABLE,
                "its latest changes are still in %s; close it in the program that has it open",
                path_base(log_path));
}

bool input_read(const char *path, Document *document, Faults *faults) {
    return input_read_with(path, NULL, document, faults);
}

static bool read_document(const char *path, const json_t *settings, Document *document,
                          Faults *faults) {
    Intake intake = {MAX_INPUT_SIZE,
                     .encoding = json_string_value(json_object_get(settings, "encoding"))};
    char folder[PATH_MAX];
    GisFormat format = format_in_parts(path, folder);
    Files files = {0};
    Buffer content = {0};
    bool done = false;
    if (format != GIS_NONE)
        done = add_parts(&files, folder, format == GIS_SHAPEFILE ? path_base(path) : "", format,
                         faults) &&
               document_take_files(document, &files, &intake, faults);
    else
        done = read_file(path, &content, faults) &&
               (gis_format_of(bytes_of(&content)) != GIS_GEOPACKAGE || has_no_log(path, faults)) &&
               document_take(document, content.bytes, content.size, &intake, faults);
    files_free(&files);
    buffer_free(&content);
    return done;
}

const char *input_addresses_path(const json_t *settings) {
    const json_t *value = json_object_get(settings, "addresses");
    return means_osm_addresses(value) ? NULL : json_string_value(value);
}

bool input_read_with(const char *path, const json_t *settings, Document *document, Faults *faults) {
    const char *list = input_addresses_path(settings);
    Document addresses;
    Faults own = {0};
    if (!read_document(path, settings, document, faults))
        return false;
    bool done = !list || (read_document(list, settings, &addresses, &own)
                              ? document_add_addresses(document, &addresses, faults)
                              : fail_at(faults, own.status, "/addresses", 0, "%s: %s", list,
                                        own.items[0].message));
    if (!done)
        document_free(document);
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
