/* The messages between the program and its GDAL child. Both are the same binary, so numbers are in
 * the machine's own layout.
 *
 * A request is its Limits, a Task, and then:
 *   TASK_TRANSFORM  the coordinate system, and the positions as bytes
 *   TASK_READ       the option crs; the names in the option layer; and the data sets, each a
 *                   GisFormat, a name, and files that are a name and bytes
 * A list begins with its length, and a text that is absent is empty. A reply is a run of records,
 * each led by its Record. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

#define CHILD_ARGUMENT "--gdal-child"

#define NEEDS_GDAL "this file or coordinate system needs GDAL"
#define WITHOUT_GDAL "or save the file as GeoJSON or CSV in WGS 84"

/* The child's end of the socket, on which it reads the request and writes the reply. */
enum { CHILD_SOCKET = 3 };

typedef struct {
    size_t memory; /* beyond what the libraries take when they are loaded */
    size_t reply;
    unsigned seconds; /* of the processor */
} Limits;

typedef enum { TASK_TRANSFORM, TASK_READ } Task;

typedef enum {
    RECORD_POSITIONS, /* bytes */
    RECORD_LAYER,     /* name, coordinate system, encoding, the columns' names; features follow */
    RECORD_FEATURE,   /* id; values: a column's place and a text; parts: a PartKind and positions */
    RECORD_SHEET,     /* name, coordinate system, encoding, CSV, number of rows */
    RECORD_SKIPPED,   /* name, coordinate system, number of features */
    RECORD_WARNING,   /* text */
    RECORD_FAULT,     /* Status, text; nothing follows */
    RECORD_END,
} Record;

void pack_number(Buffer *message, uint32_t number);
void pack_bytes(Buffer *message, const void *bytes, size_t size);
void pack_text(Buffer *message, const char *text); /* NULL is put as "" */

/* `failed` stays set once anything is missing or out of range, so a run of calls needs one check
 * after it. Until then they return 0, no bytes and "". */
typedef struct {
    const char *at;
    size_t left;
    bool failed;
} Cursor;

uint32_t take_number(Cursor *cursor, uint32_t most);

/* The length of a list whose items take at least four bytes each. */
int take_count(Cursor *cursor);

/* Both point into the message. The bytes are not aligned. */
const char *take_bytes(Cursor *cursor, size_t *size);
const char *take_text(Cursor *cursor);
