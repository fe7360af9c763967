/* The parts of a multipart/form-data body (RFC 7578). libmicrohttpd's own parser needs quotes
 * around a part's name, which .NET leaves out, and would copy every file. */
#pragma once

#include <stddef.h>

#include "base/faults.h"

enum { LONGEST_BOUNDARY = 70, LONGEST_PART_NAME = 100 };

typedef struct {
    char name[LONGEST_PART_NAME + 1];
    const char *bytes; /* within the body */
    size_t size;
} FormPart;

typedef struct {
    char delimiter[LONGEST_BOUNDARY + 5]; /* a line end, two dashes and the boundary */
    const char *rest, *end;               /* `rest` follows a delimiter */
} Multipart;

/* `content_type` may be NULL. */
bool is_multipart(const char *content_type);

/* Finds the first part. False with a fault. */
bool multipart_open(Multipart *form, const char *content_type, const char *body, size_t size,
                    Faults *faults);

/* False after the last part, and with a fault if the body is malformed. */
bool multipart_next(Multipart *form, FormPart *part, Faults *faults);
