#include "formats/lines.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/efforts.h"

#define NO_BREAK_SPACE "\xC2\xA0"

void lines_open(Lines *lines, Builder *builder, const char *text) {
    *lines = (Lines){builder, builder->instance, .rest = text};
}

void lines_close(Lines *lines) {
    lines->builder->scratch.failed |= lines->buffer.failed;
    buffer_free(&lines->buffer);
}

static char *trim(char *text) {
    for (char *space = strstr(text, NO_BREAK_SPACE); space; space = strstr(space, NO_BREAK_SPACE))
        space[0] = space[1] = ' ';
    while (isspace((unsigned char)*text))
        text++;
    for (size_t length = strlen(text); length > 0 && isspace((unsigned char)text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static void find_key(Line *line) {
    size_t length = 0;
    const char *at = line->text;
    bool is_row = isdigit((unsigned char)at[at[0] == '-']) || at[0] == '(';
    for (; !is_row && *at && *at != ':'; at++)
        if (isalnum((unsigned char)*at) && length + 1 < sizeof line->key)
            line->key[length++] = (char)toupper((unsigned char)*at);
    line->key[length] = '\0';
    line->value = *at == ':' ? at + 1 + strspn(at + 1, " \t") : NULL;
}

bool lines_next(Lines *lines) {
    for (int number = lines->line.number + 1; *lines->rest; number++) {
        size_t length = strcspn(lines->rest, "\n");
        lines->buffer.size = 0;
        buffer_add(&lines->buffer, lines->rest, length);
        lines->rest += length + (lines->rest[length] == '\n');
        if (lines->buffer.failed)
            return false;
        char *text = length ? trim(lines->buffer.bytes) : NULL;
        if (text && *text) {
            lines->line = (Line){.number = number, .text = text};
            find_key(&lines->line);
            return true;
        }
    }
    return false;
}

bool lines_key_is(const Lines *lines, const char *keys) {
    size_t length = strlen(lines->line.key);
    for (; length && *keys; keys += strspn(keys, " ")) {
        size_t candidate = strcspn(keys, " ");
        if (candidate == length && strncmp(keys, lines->line.key, length) == 0)
            return true;
        keys += candidate;
    }
    return false;
}

__attribute__((format(printf, 4, 0))) static bool
report(Lines *lines, Status status, const char *ending, const char *format, va_list arguments) {
    char message[sizeof(((Fault *)NULL)->message)];
    vsnprintf(message, sizeof message, format, arguments);
    return fail_at(lines->builder->faults, status, NULL, lines->line.number, "%s%s", message,
                   ending);
}

bool lines_fail(Lines *lines, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(lines, STATUS_INVALID, "", format, arguments);
    va_end(arguments);
    return false;
}

bool lines_cut_off(Lines *lines, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(lines, STATUS_UNREADABLE, "; is the file cut off?", format, arguments);
    va_end(arguments);
    return false;
}

void lines_unknown(Lines *lines) {
    const char *text = lines->line.text;
    if (lines->has_begun && text[strspn(text, "-=*")] != '\0' && !lines_key_is(lines, "END EOF"))
        lines_fail(lines, "this line means nothing here: \"%.60s\"", text);
}

Words lines_words(Lines *lines) {
    Words words = {0};
    char *rest = NULL;
    char *text = lines->line.value ? lines->line.text + (lines->line.value - lines->line.text)
                                   : lines->line.text;
    for (char *word = strtok_r(text, " \t,()", &rest); word; word = strtok_r(NULL, " \t,()", &rest))
        if (words.count++ < MAX_WORDS)
            words.at[words.count - 1] = word;
    return words;
}

bool word_is_number(const char *word) {
    char *end = NULL;
    return word && word[strspn(word, "0123456789+-.eE")] == '\0' &&
           fabs(strtod(word, &end)) <= MAX_NUMBER && end > word && !*end;
}

double lines_coordinate(Lines *lines, const char *word, const char *what) {
    if (word_is_number(word))
        return strtod(word, NULL) + 0.0;
    if (word)
        return lines_fail(lines, "%s must be a number up to %g, not \"%.40s\"", what, MAX_NUMBER,
                          word);
    return lines_fail(lines, "%s is missing", what);
}

double lines_amount(Lines *lines, const char *word, const char *what) {
    double value = lines_coordinate(lines, word, what);
    return value >= 0 ? value
                      : lines_fail(lines, "%s must not be negative, but is %g", what, value);
}

NodeId lines_node_id(Lines *lines, const char *word) {
    double number = lines_coordinate(lines, word, "the node");
    if (number != floor(number))
        lines_fail(lines, "a node's number must be whole, but is %g", number);
    NodeId id;
    snprintf(id.text, sizeof id.text, "%.0f", number);
    return id;
}

int lines_node(Lines *lines, const char *word) {
    return builder_node(lines->builder, lines_node_id(lines, word).text);
}

static void read_header(Lines *lines, Header *header) {
    double value =
        lines_coordinate(lines, *lines->line.value ? lines->line.value : NULL, header->name);
    if (value < 0 && !header->may_be_negative)
        lines_fail(lines, "%s must not be negative, but is %g", header->name, value);
    if (header->given && header->value != value)
        lines_fail(lines, "%s is given twice, as %g and %g", header->name, header->value, value);
    header->value = value;
    header->given = true;
}

bool lines_header(Lines *lines, Header *headers, int count) {
    if (!lines->line.value)
        return false;
    bool known = lines_key_is(lines, "COMENTARIO COMMENT UPPERBOUND LOWERBOUND OPTIMALVALUE");
    if (lines_key_is(lines, "NAME NOMBRE")) {
        lines->instance->name = arena_text(&lines->instance->arena, lines->line.value);
        known = true;
    }
    for (int i = 0; !known && i < count; i++) {
        known = lines_key_is(lines, headers[i].keys);
        if (known)
            read_header(lines, &headers[i]);
    }
    lines->has_begun |= known;
    return known;
}

bool lines_require(Lines *lines, const Header *header) {
    return header->given || lines_cut_off(lines, "%s is not given", header->name);
}

void lines_check_count(Lines *lines, const Header *header, int rows) {
    if (header->given && rows < header->value)
        lines_cut_off(lines, "%s is %g, but only %d are listed", header->name, header->value, rows);
    else if (header->given && rows > header->value)
        lines_fail(lines, "%s is %g, but %d are listed", header->name, header->value, rows);
}

Link *lines_add_link(Lines *lines, const char *from, const char *to, bool oneway, double cost) {
    Link *link = builder_add_link(lines->builder, NULL);
    if (link) {
        GivenEfforts given = efforts_from_cost(cost);
        link->from = lines_node(lines, from);
        link->to = lines_node(lines, to);
        link->oneway = oneway;
        link_set_efforts(link, &given);
    }
    return link;
}

Stop *lines_add_stop(Lines *lines, const char *word) {
    NodeId id = lines_node_id(lines, word);
    if (builder_find(lines->builder, LIST_STOPS, id.text) != NONE)
        lines_fail(lines, "node %s has a demand twice", id.text);
    Stop *stop = builder_add_stop(lines->builder, id.text);
    if (stop)
        stop->node = builder_node(lines->builder, id.text);
    return stop;
}

int lines_known_node(Lines *lines, const char *word) {
    NodeId id = lines_node_id(lines, word);
    int node = builder_find(lines->builder, LIST_NODES, id.text);
    if (node == NONE)
        lines_fail(lines, "node %s is not in the network", id.text);
    return node;
}

Depot *lines_add_depot(Lines *lines, const char *word) {
    int node = lines_known_node(lines, word);
    const char *id = node == NONE ? NULL : lines->instance->nodes[node].label.id;
    if (id && builder_find(lines->builder, LIST_DEPOTS, id) != NONE)
        lines_fail(lines, "depot %s is given twice", id);
    Depot *depot = id ? builder_add_depot(lines->builder, id) : NULL;
    if (depot)
        depot->node = node;
    return depot;
}

void lines_add_node(Lines *lines, const char *word, const char *x, const char *y) {
    int index = lines_node(lines, word);
    if (index == NONE)
        return;
    Node *node = &lines->instance->nodes[index];
    if (node->located)
        lines_fail(lines, "node %s is listed twice", node->label.id);
    node->position.x = lines_coordinate(lines, x, "x");
    node->position.y = lines_coordinate(lines, y, "y");
    node->located = true;
    lines->instance->coordinates = COORDINATES_PLANE;
}
