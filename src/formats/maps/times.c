#include "formats/maps/times.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/clock_time.h"
#include "formats/json_out.h"

enum { LONGEST_WORD = 40 };

typedef struct {
    const char *row;
    json_t *numbers; /* NULL after anything that is wrong */
} Reader;

static double amount_or_nan(double number) {
    return number >= 0 && number <= MAX_NUMBER ? number + 0.0 : NAN;
}

static double parse_amount(const char *text) {
    char *end = NULL;
    double number = strtod(text, &end);
    return end == text || *end || text[strspn(text, "0123456789+-.eE")] ? NAN
                                                                        : amount_or_nan(number);
}

double parse_time(const char *text) {
    double seconds = 0;
    return clock_time_parse(text, &seconds) ? seconds : parse_amount(text);
}

static void add_number(Reader *reader, double number) {
    json_push(&reader->numbers, isnan(number) ? NULL : json_real(number));
}

static void add_word(Reader *reader, const char *text, size_t length) {
    char word[LONGEST_WORD] = "";
    if (length < sizeof word)
        snprintf(word, sizeof word, "%.*s", (int)length, text);
    bool is_time = reader->row[json_array_size(reader->numbers) % strlen(reader->row)] == 't';
    add_number(reader, is_time ? parse_time(word) : parse_amount(word));
}

/* At most one sign stands between two words, so that "10,-5" is not taken for 10 and 5. */
static void add_words(Reader *reader, const char *text) {
    const char *dividers = strcmp(reader->row, OVERTIME_ROW) == 0 ? " ,;" : " ,;-";
    for (bool more = true; more && reader->numbers;) {
        text += strspn(text, " ");
        size_t length = strcspn(text, dividers);
        add_word(reader, text, length);
        text += length + strspn(text + length, " ");
        more = *text != '\0';
        text += more && strchr(dividers, *text);
    }
}

static void add_values(Reader *reader, const json_t *given) {
    for (size_t i = 0; i < json_array_size(given); i++)
        add_values(reader, json_array_get(given, i));
    if (json_is_string(given))
        add_words(reader, json_string_value(given));
    else if (!json_is_array(given))
        add_number(reader, json_is_number(given) ? amount_or_nan(json_number_value(given)) : NAN);
}

json_t *rows_from_json(const json_t *given, const char *row) {
    Reader reader = {row, json_array()};
    add_values(&reader, given);
    size_t count = json_array_size(reader.numbers);
    size_t width = strlen(row);
    json_t *rows = count > 0 && count % width == 0 ? json_array() : NULL;
    for (size_t first = 0; rows && first < count; first += width) {
        json_t *values = json_array();
        for (size_t i = first; i < first + width; i++)
            json_push(&values, json_incref(json_array_get(reader.numbers, i)));
        json_push(&rows, values);
    }
    json_decref(reader.numbers);
    return rows;
}

const char *windows_from_rows(Builder *builder, const json_t *rows, Windows *windows) {
    Window given[MAX_WINDOWS];
    size_t count = json_array_size(rows);
    if (count > MAX_WINDOWS)
        return arena_format(&builder->scratch, "has %zu windows, and at most %d are allowed", count,
                            MAX_WINDOWS);
    for (size_t i = 0; i < count; i++) {
        given[i] = (Window){row_value(rows, i, 0), row_value(rows, i, 1)};
        if (given[i].close < given[i].open)
            return arena_format(&builder->scratch,
                                "ends at %.10g, before it begins at %.10g; past midnight, count "
                                "the hours on, as in 22:00-30:00",
                                given[i].close, given[i].open);
    }
    if (count > 0)
        *windows = builder_windows(builder, given, (int)count);
    return NULL;
}
