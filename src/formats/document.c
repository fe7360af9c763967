#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/compression.h"
#include "formats/decode.h"
#include "formats/formats.h"
#include "formats/gis/esri_json.h"
#include "formats/gis/gis.h"
#include "formats/gis/zip.h"
#include "formats/json_document.h"
#include "formats/maps/readers.h"

/* A zip without a data set is read by its one file of the first of these kinds that it has. JSON
 * and text are often only descriptions of the data. */
static const char *const ENDINGS[] = {
    "geojson geojsonl geojsons ndjson jsonl csv tsv osm pbf gz bz2 tab mif dxf dwg parquet", "json",
    "xml txt dat vrp"};

enum { MOST_NAMES_LISTED = 5 };

static bool decode(Document *document, Buffer *text, Bytes file, Faults *faults) {
    Encoding found = {document->intake.encoding};
    bool decoded = decode_text(text, file, &found, faults);
    document->encoding_is_guessed |= found.guessed;
    return decoded;
}

static bool keep_text(Document *document, Buffer *text, Faults *faults) {
    return (document->text = buffer_take(text, &document->size)) || fail_memory(faults);
}

static bool take_decoded(Document *document, Buffer *text, Faults *faults) {
    GisFormat format = gis_format_of_text(text->bytes);
    const char *json = find_json(text->bytes);
    if (format != GIS_NONE)
        return files_add(&document->files, "", text, format, faults);
    if (json)
        return (document->json = json_document(text->bytes, json, &document->intake, faults));
    if (text->bytes[strspn(text->bytes, " \t\n")] == '\0')
        return fail(faults, STATUS_UNREADABLE, "the file is empty");
    return keep_text(document, text, faults);
}

/* Takes a file that is neither compressed nor a zip. */
static bool take_single(Document *document, Bytes file, Faults *faults) {
    Buffer content = {0};
    GisFormat format = gis_format_of(file);
    bool taken = false;
    if (format != GIS_NONE || osm_pbf_recognises(file.bytes, file.size)) {
        buffer_add(&content, file.bytes, file.size);
        taken = format == GIS_NONE ? keep_text(document, &content, faults)
                                   : files_add(&document->files, "", &content, format, faults);
    } else {
        taken =
            decode(document, &content, file, faults) && take_decoded(document, &content, faults);
    }
    buffer_free(&content);
    return taken;
}

/* Lists the files, but for `chosen`, that are no data sets and have one of the endings. Returns how
 * many they are. */
static int list_files(Buffer *list, const Files *files, const char *endings, const File *chosen) {
    int count = 0;
    for (int i = 0; i < files->count; i++) {
        const File *file = &files->items[i];
        if (file != chosen && word_in(path_ending(file->path), endings) &&
            count++ < MOST_NAMES_LISTED)
            buffer_format(list, "%s%s", count > 1 ? ", " : "", file->path);
    }
    if (count > MOST_NAMES_LISTED)
        buffer_format(list, " and %d more", count - MOST_NAMES_LISTED);
    return count;
}

static bool note_unread(Document *document, const Files *files, const File *chosen,
                        Faults *faults) {
    Buffer list = {0};
    if (list_files(&list, files, ENDINGS[0], chosen) == 0)
        return true;
    return (document->unread = buffer_take(&list, NULL)) || fail_memory(faults);
}

static const File *only_file(const Files *files, Faults *faults) {
    for (size_t kind = 0; kind < sizeof ENDINGS / sizeof *ENDINGS; kind++) {
        Buffer list = {0};
        int count = list_files(&list, files, ENDINGS[kind], NULL);
        if (list.failed)
            fail_memory(faults);
        else if (count > 1)
            fail(faults, STATUS_UNREADABLE, "the zip holds %.280s; unpack it and send one of them",
                 list.bytes);
        bool is_refused = list.failed || count > 1;
        buffer_free(&list);
        if (is_refused)
            return NULL;
        for (int i = 0; i < files->count; i++)
            if (word_in(path_ending(files->items[i].path), ENDINGS[kind]))
                return &files->items[i];
    }
    if (files->count != 1)
        fail(faults, STATUS_UNREADABLE,
             "the zip holds no shapefile (.shp), nor any other map or sheet that arcroute reads");
    return files->count == 1 ? files->items : NULL;
}

static bool take_only_file(Document *document, const Files *files, Faults *faults) {
    const File *file = only_file(files, faults);
    if (!file)
        return false;
    Bytes bytes = bytes_of(&file->content);
    Buffer room = {0};
    bool taken = decompress(&bytes, &room, document->intake.max_size, faults) &&
                 take_single(document, bytes, faults) && note_unread(document, files, file, faults);
    buffer_free(&room);
    return taken;
}

static bool take_data_sets(Document *document, Files *files, Faults *faults) {
    for (File *file = files->items; file < files->items + files->count; file++) {
        if (file->format != GIS_KML && file->format != GIS_GML)
            continue;
        Buffer raw = file->content;
        file->content = (Buffer){0};
        bool decoded = decode(document, &file->content, bytes_of(&raw), faults);
        buffer_free(&raw);
        if (!decoded)
            return false;
    }
    document->files = *files;
    *files = (Files){0};
    return note_unread(document, &document->files, NULL, faults);
}

bool document_take_files(Document *document, Files *files, const Intake *intake, Faults *faults) {
    *document = (Document){.intake = *intake};
    bool taken = files->data_sets ? take_data_sets(document, files, faults)
                                  : take_only_file(document, files, faults);
    if (!taken)
        document_free(document);
    return taken;
}

bool document_take(Document *document, const void *bytes, size_t size, const Intake *intake,
                   Faults *faults) {
    *document = (Document){.intake = *intake};
    Bytes file = {bytes, size};
    Buffer room = {0};
    Files files = {0};
    bool taken = decompress(&file, &room, intake->max_size, faults);
    if (taken && is_zip(file))
        taken = zip_unpack(&files, file, intake->max_size, faults) &&
                document_take_files(document, &files, intake, faults);
    else if (taken)
        taken = take_single(document, file, faults);
    files_free(&files);
    buffer_free(&room);
    if (!taken)
        document_free(document);
    return taken;
}

bool document_read(Document *document, const void *bytes, size_t size, size_t max_size,
                   Faults *faults) {
    return document_take(document, bytes, size, &(Intake){max_size}, faults);
}

bool document_add_addresses(Document *document, Document *addresses, Faults *faults) {
    document->addresses = malloc(sizeof *addresses);
    if (!document->addresses) {
        document_free(addresses);
        return fail_memory(faults);
    }
    *document->addresses = *addresses;
    return true;
}

void document_free(Document *document) {
    if (document->addresses)
        document_free(document->addresses);
    free(document->addresses);
    json_decref(document->json);
    free(document->text);
    free(document->unread);
    files_free(&document->files);
    *document = (Document){0};
}

bool document_has_layers(const Document *document) {
    return document->files.count > 0 || esri_json_recognises(document->json);
}

bool document_layers(const Document *document, const char *crs, const json_t *names, Layers *layers,
                     Faults *faults) {
    *layers = (Layers){0};
    LayerOptions options = {crs, names, document->intake.encoding};
    if (!(document->json
              ? esri_json_read(document->json, &options, layers, faults)
              : gis_read(&document->files, document->intake.max_size, &options, layers, faults)))
        return false;
    return layers->count > 0 ||
           fail(faults, STATUS_UNREADABLE, "the file has no layer or sheet that can be read%s%s",
                layers->warning_count ? ". " : "",
                layers->warning_count ? layers->warnings[0] : "");
}
