/* Replies, and errors as RFC 9457 problems with a stable code. */
#pragma once

#include "api/exchange.h"

/* Takes over the response, which may be NULL. */
void reply_with(Exchange *exchange, unsigned status, const char *type,
                struct MHD_Response *response);

/* Each takes over what it is given, for which NULL means that memory ran out. */
void reply_text(Exchange *exchange, unsigned status, const char *type, char *text);
void reply_json(Exchange *exchange, unsigned status, json_t *json);

/* For a text that lasts as long as the program; a NULL type for no body. */
void reply_constant(Exchange *exchange, unsigned status, const char *type, const char *text);

/* After the reply is made. */
void reply_header(Exchange *exchange, const char *name, const char *value);

void reply_problem(Exchange *exchange, unsigned status, const char *code, const char *detail);
void reply_faults(Exchange *exchange, const Faults *faults);

/* Whether the result is STORE_OK; if not, this has replied. */
bool check_store_result(Exchange *exchange, StoreResult result);

void reply_stopping(Exchange *exchange);
