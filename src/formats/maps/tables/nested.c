#include "formats/maps/tables/nested.h"

#include <errno.h>
#include <string.h>

#include "base/buffer.h"
#include "base/words.h"
#include "formats/json_guard.h"

#define TAG_COLUMNS "tags other_tags all_tags"
#define DIGITS "0123456789"

/* Two texts that are built side by side: a key and its value. */
typedef struct {
    Buffer key, value;
} Pair;

static void clear(Buffer *text) {
    text->size = 0;
    buffer_add(text, "", 0);
}

static void release(Table *table, Buffer *text) {
    table->arena->failed |= text->failed;
    buffer_free(text);
}

static void add_pair(Table *table, const Pair *pair) {
    if (pair->key.size && pair->value.size && !pair->key.failed)
        table_add_cell(table, table_column(table, pair->key.bytes), pair->value.bytes,
                       pair->value.size);
}

static bool skip(const char **at, const char *sign) {
    *at += strspn(*at, " ");
    bool found = strncmp(*at, sign, strlen(sign)) == 0;
    *at += found ? strlen(sign) : 0;
    return found;
}

/* Adds a text in single or double quotes, in which a backslash escapes. */
static bool take_quoted(const char **at, Buffer *text) {
    const char *next = *at + strspn(*at, " ");
    char quote = *next;
    if (quote != '"' && quote != '\'')
        return false;
    for (next++; *next && *next != quote; next++) {
        next += *next == '\\' && next[1];
        buffer_add(text, next, 1);
    }
    *at = next + (*next != '\0');
    return *next;
}

/* PostgreSQL's hstore, as ogr2ogr writes it: "oneway"=>"yes","lanes"=>"2". False if the text is
 * something else, or is cut off. */
static bool add_hstore(Table *table, const char *text) {
    Pair pair = {0};
    bool sound = true;
    do {
        clear(&pair.key);
        clear(&pair.value);
        sound = take_quoted(&text, &pair.key) && skip(&text, "=>") &&
                (skip(&text, "NULL") || take_quoted(&text, &pair.value));
        if (sound)
            add_pair(table, &pair);
    } while (sound && skip(&text, ","));
    release(table, &pair.key);
    release(table, &pair.value);
    return sound && !*text;
}

static bool take_bare_item(const char **at, Buffer *items) {
    size_t length = strspn(*at, DIGITS ".-");
    for (const char *word = "True\0False\0nan\0"; !length && *word; word += strlen(word) + 1)
        length = strncmp(*at, word, strlen(word)) == 0 ? strlen(word) : 0;
    buffer_add(items, *at, length);
    *at += length;
    return length > 0;
}

/* A list as Python or JSON writes it: ['residential', 'service']. */
static bool take_list(const char *text, Buffer *items) {
    bool sound = skip(&text, "[");
    for (bool first = true; sound && (first || skip(&text, ",")); first = false) {
        buffer_add(items, ";", !first);
        text += strspn(text, " ");
        sound =
            take_quoted(&text, items) || (take_bare_item(&text, items) && (!first || *text == ','));
    }
    return sound && skip(&text, "]") && !*text;
}

/* A list as GDAL writes it: (2:residential,service). */
static bool take_counted_list(const char *text, Buffer *items) {
    size_t digits = *text == '(' ? strspn(text + 1, DIGITS) : 0;
    if (!digits || text[1 + digits] != ':' || text[strlen(text) - 1] != ')')
        return false;
    for (text += digits + 2; text[1]; text++)
        buffer_add(items, *text == ',' ? ";" : text, 1);
    return true;
}

json_t *json_in_cell(Table *table, const char *text) {
    json_error_t error;
    errno = 0;
    json_t *json = json_parse(text, 0, &error);
    table->arena->failed |= !json && errno == ENOMEM;
    return json;
}

static bool unpack_json(Table *table, const Column *column, const json_t *value) {
    if (!json_is_object(value) || !word_in(column->heading, TAG_COLUMNS))
        return word_in(column->heading, OVERTURE_COLUMNS) &&
               add_overture_tags(table, column->heading, value);
    table_add_members(table, value);
    return true;
}

/* Returns whether the text was packed values, which are then all added. */
static bool unpack_text(Table *table, const Column *column, const char *text) {
    if (*text == '"' && word_in(column->heading, TAG_COLUMNS) && strstr(text, "=>")) {
        if (!add_hstore(table, text) && table->cut_tags++ == 0)
            table->first_cut_tags = table->row_count - 1;
        return true;
    }

    if ((*text != '{' && *text != '[') ||
        !word_in(column->heading, TAG_COLUMNS " " OVERTURE_COLUMNS))
        return false;
    json_t *json = json_in_cell(table, text);
    bool is_unpacked = json && unpack_json(table, column, json);
    json_decref(json);
    return is_unpacked;
}

void table_add_text(Table *table, Column *column, const char *text) {
    if (!column || unpack_text(table, column, text))
        return;
    Buffer items = {0};
    if (take_counted_list(text, &items) || take_list(text, &items))
        table_add_cell(table, column, items.bytes, items.size);
    else
        table_add_cell(table, column, text, strlen(text));
    release(table, &items);
}

static void write_json(Buffer *text, const json_t *value) {
    for (size_t i = 0; i < json_array_size(value); i++) {
        buffer_add(text, ";", i > 0);
        write_json(text, json_array_get(value, i));
    }
    if (json_is_boolean(value))
        buffer_add_text(text, json_is_true(value) ? "yes" : "no");
    else if (json_is_number(value))
        buffer_format(text, "%.15g", json_number_value(value));
    else if (json_is_string(value))
        buffer_add_text(text, json_string_value(value));
    else if (json_object_size(value))
        buffer_add_text(text, "{...}");
}

void table_add_json(Table *table, Column *column, const json_t *value) {
    if (json_is_string(value)) {
        table_add_text(table, column, json_string_value(value));
    } else if (column && !json_is_null(value) && !unpack_json(table, column, value)) {
        Buffer text = {0};
        write_json(&text, value);
        table_add_cell(table, column, text.bytes, text.size);
        release(table, &text);
    }
}

void table_add_members(Table *table, const json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)object, key, value) {
        table_add_json(table, table_column(table, key), value);
    }
}
