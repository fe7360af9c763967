#include "formats/gis/zip.h"

#include <stdio.h>
#include <zip.h>

#include "base/words.h"
#include "formats/compression.h"
#include "formats/gis/worksheet.h"

enum { CHUNK = 1 << 14, MAX_ENTRIES = 10000, MAX_DEPTH = 2, LONGEST_PATH = 1000 };

typedef struct {
    Files *files;
    size_t max_size, unpacked;
    zip_int64_t entries;
    Faults *faults;
} Unpacker;

static bool unpack(Unpacker *unpacker, const char *path, Bytes bytes, int depth);

bool is_zip(Bytes file) {
    return starts_with(file, "PK\3\4", 4) || starts_with(file, "PK\5\6", 4);
}

static bool refuse(zip_error_t *error, Faults *faults) {
    int code = zip_error_code_zip(error);
    if (code == ZIP_ER_MEMORY)
        return fail_memory(faults);
    if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP)
        return fail(faults, STATUS_UNREADABLE, "the zip has a password; zip the files without one");
    if (code == ZIP_ER_COMPNOTSUPP)
        return fail(faults, STATUS_UNREADABLE,
                    "the zip is compressed by an unusual method; zip the files with Deflate");
    return fail(faults, STATUS_UNREADABLE, "the zip or workbook is cut off or damaged: %s",
                zip_error_strerror(error));
}

/* The sizes that a zip states may be false, so the bytes are counted as they come. */
static bool read_entry(Unpacker *unpacker, zip_t *zip, zip_int64_t index, Buffer *content) {
    zip_file_t *entry = zip_fopen_index(zip, (zip_uint64_t)index, 0);
    if (!entry)
        return refuse(zip_get_error(zip), unpacker->faults);
    char chunk[CHUNK];
    zip_int64_t count = 0;
    while (unpacker->unpacked <= unpacker->max_size &&
           (count = zip_fread(entry, chunk, sizeof chunk)) > 0) {
        unpacker->unpacked += (size_t)count;
        buffer_add(content, chunk, (size_t)count);
    }
    bool whole = count >= 0 || refuse(zip_file_get_error(entry), unpacker->faults);
    zip_fclose(entry);
    if (content->failed)
        return fail_memory(unpacker->faults);
    return whole && (unpacker->unpacked <= unpacker->max_size ||
                     fail_too_large(unpacker->max_size, unpacker->faults));
}

static GisFormat workbook_format(zip_t *zip) {
    if (zip_name_locate(zip, "xl/workbook.xml", 0) >= 0)
        return GIS_XLSX;
    bool is_open_document =
        zip_name_locate(zip, "content.xml", 0) >= 0 && zip_name_locate(zip, "mimetype", 0) >= 0;
    return is_open_document ? GIS_ODS : GIS_NONE;
}

static bool copy_entry(Unpacker *unpacker, zip_t *zip, zip_int64_t index, zip_t *copy) {
    const char *name = zip_get_name(zip, (zip_uint64_t)index, 0);
    if (!name || (!word_in(path_ending(name), "xml rels") && strcmp(name, "mimetype") != 0))
        return name || refuse(zip_get_error(zip), unpacker->faults);
    Buffer content = {0};
    if (!read_entry(unpacker, zip, index, &content)) {
        buffer_free(&content);
        return false;
    }
    if (content.size > 0 && strncmp(name, "xl/worksheets/", strlen("xl/worksheets/")) == 0) {
        unpacker->files->lacks_results |= worksheet_lacks_results(content.bytes);
        worksheet_drop_empty_cells(&content);
    }
    zip_source_t *source = zip_source_buffer(copy, content.bytes, content.size, true);
    zip_int64_t added = source ? zip_file_add(copy, name, source, ZIP_FL_OVERWRITE) : -1;
    if (!source)
        buffer_free(&content);
    else if (added < 0)
        zip_source_free(source);
    return (added >= 0 &&
            zip_set_file_compression(copy, (zip_uint64_t)added, ZIP_CM_STORE, 0) == 0) ||
           refuse(zip_get_error(copy), unpacker->faults);
}

static void read_source(zip_source_t *source, Buffer *content) {
    char chunk[CHUNK];
    content->failed = zip_source_open(source) != 0;
    for (zip_int64_t count = 1; !content->failed && count > 0;) {
        count = zip_source_read(source, chunk, sizeof chunk);
        content->failed = count < 0;
        buffer_add(content, chunk, count > 0 ? (size_t)count : 0);
    }
    zip_source_close(source);
}

/* GDAL wants a workbook as a zip. It gets one of our own, without compression, so that it finds no
 * more in it than was counted here. */
static bool add_workbook(Unpacker *unpacker, zip_t *zip, const char *path) {
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *copy = source ? zip_open_from_source(source, ZIP_TRUNCATE, NULL) : NULL;
    if (!copy) {
        zip_source_free(source);
        return fail_memory(unpacker->faults);
    }
    zip_source_keep(source);
    bool copied = true;
    for (zip_int64_t i = 0; copied && i < zip_get_num_entries(zip, 0); i++)
        copied = copy_entry(unpacker, zip, i, copy);
    copied = copied && (zip_close(copy) == 0 || refuse(zip_get_error(copy), unpacker->faults));
    Buffer content = {0};
    if (copied)
        read_source(source, &content);
    else
        zip_discard(copy);
    zip_source_free(source);
    return copied &&
           files_add(unpacker->files, path, &content, workbook_format(zip), unpacker->faults);
}

/* Folders, and what macOS, Windows and Office leave beside people's files. */
static bool is_litter(const char *path) {
    const char *base = path_base(path);
    return !*base || *base == '.' || strstr(path, "__MACOSX/") || strncmp(base, "~$", 2) == 0 ||
           word_in(base, "Thumbs.db desktop.ini");
}

static bool add_entry(Unpacker *unpacker, zip_t *zip, zip_int64_t index, const char *folder,
                      int depth) {
    const char *name = zip_get_name(zip, (zip_uint64_t)index, 0);
    if (!name)
        return refuse(zip_get_error(zip), unpacker->faults);
    char path[LONGEST_PATH];
    if (snprintf(path, sizeof path, "%s%s%s", folder, *folder ? "/" : "", name) >= LONGEST_PATH)
        return fail(unpacker->faults, STATUS_UNREADABLE, "the zip has a path that is too long");
    for (char *at = path; (at = strchr(at, '\\'));)
        *at = '/';
    if (is_litter(path))
        return true;
    Buffer content = {0};
    bool added = read_entry(unpacker, zip, index, &content);
    if (added && depth < MAX_DEPTH && is_zip(bytes_of(&content)) &&
        word_in(path_ending(path), "zip kmz xlsx xlsm ods"))
        added = unpack(unpacker, path, bytes_of(&content), depth + 1);
    else if (added)
        added = files_add(unpacker->files, path, &content, gis_format_at(path, bytes_of(&content)),
                          unpacker->faults);
    buffer_free(&content);
    return added;
}

static bool add_entries(Unpacker *unpacker, zip_t *zip, const char *path, int depth) {
    zip_int64_t count = zip_get_num_entries(zip, 0);
    if ((unpacker->entries += count) > MAX_ENTRIES)
        return fail(unpacker->faults, STATUS_TOO_LARGE,
                    "the zip holds more than %d files; zip the ones that are needed", MAX_ENTRIES);
    if (workbook_format(zip) != GIS_NONE)
        return add_workbook(unpacker, zip, path);
    if (zip_name_locate(zip, "xl/workbook.bin", 0) >= 0)
        return fail(unpacker->faults, STATUS_UNREADABLE,
                    "the workbook is in Excel's binary format; save it as .xlsx or CSV");
    for (zip_int64_t i = 0; i < count; i++)
        if (!add_entry(unpacker, zip, i, path, depth))
            return false;
    return true;
}

static bool unpack(Unpacker *unpacker, const char *path, Bytes bytes, int depth) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes.bytes, bytes.size, 0, &error);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    bool unpacked =
        zip ? add_entries(unpacker, zip, path, depth) : refuse(&error, unpacker->faults);
    if (zip)
        zip_discard(zip);
    else
        zip_source_free(source);
    zip_error_fini(&error);
    return unpacked;
}

bool zip_unpack(Files *files, Bytes zip, size_t max_size, Faults *faults) {
    Unpacker unpacker = {files, max_size, .faults = faults};
    bool unpacked = unpack(&unpacker, "", zip, 0);
    files->unpacked = unpacker.unpacked;
    return unpacked;
}
