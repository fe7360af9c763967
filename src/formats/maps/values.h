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

/* Whether the text stands for no value, as "n/a" and "NaN" do. */
bool is_no_value(const char *text);

/* Copies as much of the text as fits, with the full-width letters, digits and signs of East Asian
 * keyboards and the typographic minus as ASCII. Returns whether all of it did. */
bool copy_narrow(char *copy, size_t room, const char *text, size_t length);

/* A heading or a value in the form in which it is compared: in lower case, without accents, spaces
 * and signs, and cut to fit. A number keeps its sign and loses a fraction of zeros, and a text of
 * signs alone keeps them. */
typedef struct {
    char text[48];
} Code;

Code code_of(const char *text);
Code code_of_part(const char *part, size_t length);

/* Whether the text's code is in a list of codes. The text may be NULL. */
bool code_in(const char *text, const char *codes);

/* Whether the text's code has one of these within it. The text may be NULL. */
bool code_holds(const char *text, const char *parts);
