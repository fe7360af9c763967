/* Reads instances from any supported file. The format is recognised by content. */
#pragma once

#include <jansson.h>

#include "base/faults.h"
#include "formats/gis/files.h"
#include "formats/gis/layer_list.h"
#include "formats/maps/options.h"
#include "model/instance.h"

/* The limits and the encoding for reading a file. Except for max_size, a limit of 0 means no
 * limit. */
typedef struct {
    size_t max_size; /* after decompression; it also bounds the memory for parsed JSON */
    int max_depth;   /* of JSON */
    int max_nodes;   /* and no other list may be more than twice as long */
    int max_tasks;
    const char *encoding; /* of text that is not Unicode; NULL for Windows-1252 */
} Intake;

/* A file after unpacking and decoding. It is one of three things: JSON; UTF-8 text or the bytes of
 * a PBF file; or the files of GIS data sets and workbooks. */
typedef struct Document {
    json_t *json;
    char *text; /* ends in a NUL and has '\n' between lines */
    size_t size;
    Intake intake;
    bool encoding_is_guessed;
    Files files;
    char *unread;               /* the names of a zip's other data files, or NULL */
    struct Document *addresses; /* the file of that option, which is freed with this one; or NULL */
} Document;

#define GUESSED_ENCODING_WARNING \
    "The file is not UTF-8, and was read as Windows-1252. If names look wrong, give the option " \
    "encoding, such as windows-1250 or shift_jis."

bool document_take(Document *document, const void *bytes, size_t size, const Intake *intake,
                   Faults *faults);

/* The same with no other limit than the size. */
bool document_read(Document *document, const void *bytes, size_t size, size_t max_size,
                   Faults *faults);

/* The same for files that belong together, such as a shapefile's. The caller frees `files` either
 * way. */
bool document_take_files(Document *document, Files *files, const Intake *intake, Faults *faults);
void document_free(Document *document);

/* Takes over a document as the file of the option `addresses`, and frees it on failure. */
bool document_add_addresses(Document *document, Document *addresses, Faults *faults);

/* Whether it is a GIS file, a workbook or Esri JSON. GeoJSON and CSV are not counted. */
bool document_has_layers(const Document *document);

/* The layers of such a document, which must outlive them. `crs` and `names` are the options crs and
 * layer, or NULL. The caller calls layers_free either way. */
bool document_layers(const Document *document, const char *crs, const json_t *names, Layers *layers,
                     Faults *faults);

/* Options that change how a file is read. */
typedef struct {
    const char *depots; /* node ids, comma-separated, that replace the file's depots; or NULL */
    MapOptions map;
    json_t *report; /* see Builder */
} ReadOptions;

/* The valid instance in a document, or NULL with every fault; an option that is not for this kind
 * of file is a fault too. JSON may be a bare instance or hold one under "instance"; then pointers
 * start with "/instance" and its siblings are not looked at. */
Instance *instance_read(const Document *document, const ReadOptions *options, Faults *faults);

/* Instance JSON that reads back the same, with every id, node and link cost spelled out; NULL when
 * memory runs out. */
json_t *instance_to_json(const Instance *instance);

/* JSON as the program writes it: reals that read back the same, in as few digits as will do, and
 * the items of long lists on a line each. The caller frees it; NULL when memory runs out. */
char *json_to_text(const json_t *json, size_t *size);
