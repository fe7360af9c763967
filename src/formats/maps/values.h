/* Numbers, switches and roles as people write them in cells and properties. */
#pragma once

#include "formats/builder.h"

/* The decimal mark that a number is written with, as far as its text shows. */
typedef enum { MARK_UNKNOWN, MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = 3 } Mark;

/* Returns MARK_UNKNOWN for "12", and for "1,234", where the comma may be a decimal mark or a
 * thousands separator. */
Mark decimal_mark_of(const char *text);

/* Returns NAN if the text is not a number. Whichever of point and comma is not the decimal mark may
 * separate thousands, and so may spaces and apostrophes. If the value depends on a mark that is not
 * known, it sets *ambiguous and returns NAN. */
double parse_number(const char *text, Mark mark, bool *ambiguous);

/* 1, 0, or NONE if it is neither yes nor no. */
int parse_switch(const char *text);

/* The list for "depot", "facility", "stop" and their likes; else NONE. */
int parse_role(const char *text);

/* A Service, or NONE. */
int parse_service(const char *text);
