/* Replies, and errors as RFC 9457 problems with a stable code. */
#pragma once

#include "api/exchange.h"

/* Takes over the response, which may be NULL. */
void reply_with(Exchange *exchange, unsigned status, const char *type,
                struct MHD_Response *response);

/* Each takes ownership of the bytes, text or JSON. Passing NULL means that memory ran out, and
 * replies with 503. */
void reply_bytes(Exchange *exchange, unsigned status, const char *type, char *bytes, size_t size);
void reply_text(Exchange *exchange, unsigned status, const char *type, char *text);
void reply_json(Exchange *exchange, unsigned status, json_t *json);

/* The text is not copied, so it must last as long as the program. Pass a NULL type for a reply
 * without a body. */
void reply_constant(Exchange *exchange, unsigned status, const char *type, const char *text);

/* Call it only after one of the other functions here has created the reply. */
void reply_header(Exchange *exchange, const char *name, const char *value);

void reply_problem(Exchange *exchange, unsigned status, const char *code, const char *detail);
void reply_faults(Exchange *exchange, const Faults *faults);

/* Returns whether the result is STORE_OK. If it is not, the matching error reply has been made. */
bool check_store_result(Exchange *exchange, StoreResult result);

void reply_stopping(Exchange *exchange);
void reply_busy(Exchange *exchange, const char *why);
void reply_unauthorized(Exchange *exchange, bool sent_key);
void reply_not_modified(Exchange *exchange);
