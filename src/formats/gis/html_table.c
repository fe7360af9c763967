#include "formats/gis/html_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/tags.h"

typedef struct {
    Buffer cells[2];
    int count; /* of the cells begun */
} Row;

static void add_code_point(Buffer *text, unsigned long code) {
    if (code == 0xA0 || code < ' ' || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        code = ' ';
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_add(text, &(unsigned char){leads[more] | code >> 6 * more}, 1);
    while (more-- > 0)
        buffer_add(text, &(unsigned char){0x80 | (code >> 6 * more & 0x3F)}, 1);
}

/* Returns the length of the entity at `at`, or 1 for an ampersand that begins none. */
static size_t add_entity(Buffer *text, const char *at) {
    static const struct {
        const char *name;
        char character;
    } named[] = {{"&amp;", '&'},  {"&lt;", '<'},    {"&gt;", '>'},
                 {"&quot;", '"'}, {"&apos;", '\''}, {"&nbsp;", ' '}};
    for (size_t i = 0; i < sizeof named / sizeof *named; i++)
        if (strncmp(at, named[i].name, strlen(named[i].name)) == 0) {
            buffer_add(text, &named[i].character, 1);
            return strlen(named[i].name);
        }
    char *end = NULL;
    bool is_hex = at[1] == '#' && (at[2] == 'x' || at[2] == 'X');
    unsigned long code = at[1] == '#' ? strtoul(at + 2 + is_hex, &end, is_hex ? 16 : 10) : 0;
    bool is_number = end && *end == ';';
    add_code_point(text, is_number ? code : '&');
    return is_number ? (size_t)(end + 1 - at) : 1;
}

static bool end_row(Row *row, Arena *arena, Buffer *tags) {
    bool is_pair =
        row->count == 2 && buffer_reserve(&row->cells[0], 0) && buffer_reserve(&row->cells[1], 0);
    if (is_pair) {
        const char *key = trim_spaces(row->cells[0].bytes);
        const char *value = trim_spaces(row->cells[1].bytes);
        if (*key && *value && strcmp(value, "<Null>") != 0)
            buffer_add(tags, &(Tag){arena_text(arena, key), arena_text(arena, value)}, sizeof(Tag));
    }
    arena->failed |= row->cells[0].failed || row->cells[1].failed;
    buffer_free(&row->cells[0]);
    buffer_free(&row->cells[1]);
    row->count = 0;
    return is_pair;
}

static bool is_element(const char *at, const char *names) {
    char name[8] = "";
    size_t length = strcspn(at + 1, " \t\n>");
    memcpy(name, at + 1, length < sizeof name ? length : 0);
    return word_in(name, names);
}

/* ArcGIS nests its table in a cell of another, so every start or end of a row ends the last. */
bool read_html_table(const char *html, Arena *arena, Buffer *tags) {
    Row row = {0};
    bool found = false;
    for (const char *at = html; *at;) {
        Buffer *cell = row.count == 1 || row.count == 2 ? &row.cells[row.count - 1] : NULL;
        if (*at == '<') {
            if (is_element(at, "tr /tr table /table"))
                found |= end_row(&row, arena, tags);
            row.count += is_element(at, "td th");
            at += strcspn(at, ">");
            at += *at != '\0';
        } else if (cell && *at == '&') {
            at += add_entity(cell, at);
        } else {
            size_t length = 1 + strcspn(at + 1, "<&");
            if (cell)
                buffer_add(cell, at, length);
            at += length;
        }
    }
    return end_row(&row, arena, tags) || found;
}
