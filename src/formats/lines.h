/* What the readers of benchmark files share: lines, headers, words and numbers. */
#pragma once

#include "base/buffer.h"
#include "formats/builder.h"

enum { MAX_WORDS = 12 };

/* A line that is not blank, without the space around it. */
typedef struct {
    int number;
    char *text;
    char key[24];      /* what precedes any colon, in capitals and digits only: "#Required N" is
                          "REQUIREDN"; empty if the line begins with a number or a bracket */
    const char *value; /* after the colon; NULL without one */
} Line;

typedef struct {
    Builder *builder;
    Instance *instance;
    const char *rest; /* of the text */
    Line line;        /* the one at hand */
    Buffer buffer;
    bool has_begun; /* until this is set, unknown lines are taken as a title */
} Lines;

void lines_open(Lines *lines, Builder *builder, const char *text);
void lines_close(Lines *lines);

/* Moves to the next line; false at the end. */
bool lines_next(Lines *lines);

/* Whether the key of the line at hand is one of a space-separated list. */
bool lines_key_is(const Lines *lines, const char *keys);

/* Records a fault at the line at hand, and returns false. */
bool lines_fail(Lines *lines, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A fault that says what is missing, and that the file may be cut off. */
bool lines_cut_off(Lines *lines, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Records a fault for a line that the reader does not know, unless it is a title, a row of dashes
 * or an end marker. */
void lines_unknown(Lines *lines);

/* The line, split at spaces, commas and brackets. Words past MAX_WORDS are only counted. */
typedef struct {
    const char *at[MAX_WORDS];
    int count;
} Words;

Words lines_words(Lines *lines);
bool word_is_number(const char *word);

/* Each parses a number. If the word is NULL or invalid, it records a fault that names `what` and
 * returns 0. */
double lines_amount(Lines *lines, const char *word, const char *what); /* not negative */
double lines_coordinate(Lines *lines, const char *word, const char *what);

/* A node's number as an id, normalised so that "07" and "7" are the same node. */
typedef struct {
    char text[24];
} NodeId;

NodeId lines_node_id(Lines *lines, const char *word);

/* The node of that number, added if it is new; NONE when memory runs out. */
int lines_node(Lines *lines, const char *word);

/* The node of that number; NONE after a fault if there is none. */
int lines_known_node(Lines *lines, const char *word);

/* A number that the file gives as "KEY : value". */
typedef struct {
    const char *keys; /* space-separated */
    const char *name; /* for messages */
    bool may_be_negative;
    double value;
    bool given;
} Header;

/* Whether the line at hand is one of the headers, the name, or a remark; if so it is read. */
bool lines_header(Lines *lines, Header *headers, int count);

/* Whether the header is given; else a fault. */
bool lines_require(Lines *lines, const Header *header);

/* Records a fault if the header is given and its value differs from `rows`. */
void lines_check_count(Lines *lines, const Header *header, int rows);

/* Adds a link between the nodes whose numbers are `from` and `to`. Returns NULL when memory runs
 * out. */
Link *lines_add_link(Lines *lines, const char *from, const char *to, bool oneway, double cost);

/* Each adds a stop or a depot at the node whose number is `word`, with that node's id. Returns NULL
 * if it cannot be added. */
Stop *lines_add_stop(Lines *lines, const char *word);
Depot *lines_add_depot(Lines *lines, const char *word);

/* A node at the position that two words give. */
void lines_add_node(Lines *lines, const char *word, const char *x, const char *y);
