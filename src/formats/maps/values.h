/* Numbers, switches and roles as people write them in cells and properties. */
#pragma once

#include "formats/builder.h"

/* What a text shows of its writer's decimal mark. */
typedef enum { MARK_UNKNOWN, MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = 3 } Mark;

/* MARK_UNKNOWN for "12", and for "1,234", which is a thousand or is one. */
Mark decimal_mark_of(const char *text);

/* NAN if the text is no number. With the mark, thousands may be set apart by the other one; spaces
 * and apostrophes always do. Sets *ambiguous, and gives NAN, where only the mark could tell. */
double parse_number(const char *text, Mark mark, bool *ambiguous);

/* 1, 0, or NONE if it is neither yes nor no. */
int parse_switch(const char *text);

/* The list for "depot", "facility", "stop" and their likes; else NONE. */
int parse_role(const char *text);

/* A Service, or NONE. */
int parse_service(const char *text);
