#include "formats/json_repair.h"

#include <string.h>

/* RFC 8142 puts a record separator before each value. */
#define BLANKS " \t\n\x1E"

static size_t string_length(const char *text) {
    const char *at = text + 1;
    while (*(at += strcspn(at, "\"\\")) == '\\')
        at += at[1] ? 2 : 1;
    return (size_t)(at - text) + (*at != '\0');
}

/* A field of a fixed width may end in NULs, which no text of ours can hold. */
static void add_string(Buffer *list, const char *text, size_t length) {
    static const char nul[] = "\\u0000";
    enum { NUL_LENGTH = sizeof nul - 1 };
    size_t end = length - 1;
    while (end > NUL_LENGTH && text[end - NUL_LENGTH - 1] != '\\' &&
           memcmp(text + end - NUL_LENGTH, nul, NUL_LENGTH) == 0)
        end -= NUL_LENGTH;
    buffer_add(list, text, end);
    buffer_add(list, text + length - 1, 1);
}

static size_t nan_length(const char *text) {
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strncmp(text, words[i], strlen(words[i])) == 0)
            return strlen(words[i]);
    return 0;
}

static bool is_spare_comma(const char *at, int depth) {
    if (*at != ',')
        return false;
    char next = at[1 + strspn(at + 1, BLANKS)];
    return depth == 0 || next == ']' || next == '}';
}

Repairs json_repair(Buffer *list, const char *text) {
    Repairs repairs = {0};
    int depth = 0;
    buffer_add_text(list, "[");
    for (size_t length = 0; *text; text += length) {
        if ((length = nan_length(text))) {
            buffer_add_text(list, "null");
            repairs.has_nan = true;
            continue;
        }
        length = *text == '"' ? string_length(text) : 1;
        bool opens = *text == '{' || *text == '[';
        if (opens && depth == 0 && repairs.values++ > 0)
            buffer_add_text(list, ",");
        bool is_blank = is_spare_comma(text, depth) || (*text == '\x1E' && depth == 0);
        if (*text == '"')
            add_string(list, text, length);
        else
            buffer_add(list, is_blank ? " " : text, 1);
        depth += opens - (*text == '}' || *text == ']');
    }
    buffer_add_text(list, depth == 0 ? "]" : "");
    return repairs;
}
