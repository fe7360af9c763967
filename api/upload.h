/* What a request sends: a file with its options in the query, or a form with a part for each. */
#pragma once

#include "api/exchange.h"

typedef struct {
    Document document;
    json_t *settings;
    json_t *solution; /* a form's part of that name, or NULL */
} Upload;

/* Returns true if the file is readable, even if the options have faults. Those in the query win
 * over those of a form. Call upload_free either way. */
bool upload_read(Upload *upload, Exchange *exchange, Faults *faults);
void upload_free(Upload *upload);
